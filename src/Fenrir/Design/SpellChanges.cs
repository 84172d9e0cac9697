using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fenrir;

/// <summary>
/// How the series' raw centred log-ratios change while they keep a label, by t tests over the series: docs/designs.md,
/// "An effect that changes".
/// </summary>
internal sealed class SpellChanges
{
    /// <summary>The chance that a change is called clear where there is none.</summary>
    public const double FalseAlarm = 0.01;

    private const double PseudoCount = 0.5;

    /// <summary>Series that are exactly alike still differ by rounding.</summary>
    private const double LeastVariance = 1e-12;

    /// <summary>
    /// The slope and then the rise of each category, for each series that has the label at two times.
    /// </summary>
    private readonly RunningStatistics[] changes;

    public SpellChanges(Spells spells, string label, int categories)
    {
        changes = [.. Enumerable.Range(0, 2 * categories).Select(_ => new RunningStatistics())];
        double[] own = new double[changes.Length];
        foreach (IGrouping<string, (CountRow Row, double Steps)> series in spells.Samples(label).GroupBy(SeriesOf))
        {
            if (series.DistinctBy(sample => sample.Steps).Count() > 1)
            {
                Measure([.. series], own);
                for (int i = 0; i < own.Length; i++)
                {
                    changes[i].Push(own[i]);
                }
            }
        }
    }

    /// <summary>
    /// The p-value of the hypothesis that no category changes otherwise than under another label, or than not at all.
    /// </summary>
    public double PAgainst(SpellChanges? other) =>
        changes.Length * changes.Select((change, i) => WelchTail(change, other?.changes[i] ?? new())).Min();

    private static string SeriesOf((CountRow Row, double Steps) sample) => sample.Row.Occasion.Series;

    /// <summary>
    /// The slope finds a steady change, and the mean's rise above the first time finds one that is soon over.
    /// </summary>
    private static void Measure((CountRow Row, double Steps)[] samples, Span<double> target)
    {
        double meanSteps = samples.Average(sample => sample.Steps);
        double squares = samples.Sum(sample => (sample.Steps - meanSteps) * (sample.Steps - meanSteps));
        double first = samples.Min(sample => sample.Steps);
        int atFirst = samples.Count(sample => sample.Steps == first);
        target.Clear();
        foreach ((CountRow row, double steps) in samples)
        {
            double[] centred = [.. row.Counts.Select(count => Math.Log(count + PseudoCount))];
            Elementwise.Shift(-Elementwise.Sum(centred) / centred.Length, centred, centred);
            double inRise = (1.0 / samples.Length) - (steps == first ? 1.0 / atFirst : 0);
            Elementwise.AddScaled(target[..centred.Length], (steps - meanSteps) / squares, centred);
            Elementwise.AddScaled(target[centred.Length..], inRise, centred);
        }
    }

    /// <summary>A side with no values is exactly 0, and one with a single value shows nothing.</summary>
    private static double WelchTail(RunningStatistics one, RunningStatistics other)
    {
        RunningStatistics[] sides = Array.FindAll([one, other], side => side.Count > 0);
        if (sides.Length == 0 || Array.Exists(sides, side => side.Count == 1))
        {
            return 1;
        }

        static double VarianceOfMean(RunningStatistics side) => (side.Variance + LeastVariance) / side.Count;
        double variance = sides.Sum(VarianceOfMean);
        double freedom = variance * variance / sides.Sum(side => Math.Pow(VarianceOfMean(side), 2) / (side.Count - 1));
        double gap = sides[0].Mean - sides[1..].Sum(side => side.Mean);
        return 2 * StudentT.CDF(0, Math.Sqrt(variance), freedom, -Math.Abs(gap));
    }
}
