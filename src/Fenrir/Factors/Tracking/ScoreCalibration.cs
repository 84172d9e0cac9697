using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Fenrir;

/// <summary>
/// Where the scores of ordinary samples lie. The model's tails are heavy on purpose, and on a table whose own are light
/// no sample would ever be surprising. So a p-value goes by the scores of the fitted samples, and then of those
/// tracked.
/// </summary>
/// <param name="Centre">Their mean.</param>
/// <param name="Doubt">The variance of that estimate.</param>
/// <param name="Variance">That of the normal whose excesses over it have the same mean cube as theirs.</param>
/// <param name="Freedom">The number of samples behind that.</param>
internal readonly record struct ScoreCalibration(double Centre, double Doubt, double Variance, double Freedom)
{
    public const int Length = 4;

    /// <summary>A score counts for no more than so many sd, so that a wild sample hides no later one.</summary>
    private const double Reach = 3;

    /// <summary>About the number of samples that it remembers.</summary>
    private const double Memory = 400;

    /// <summary>The model's own N(0, 1) counts as this many samples.</summary>
    private const double ModelWeight = 6;

    /// <summary>By about this much, squared, the scores of samples that a fit has seen are too low.</summary>
    private const double Optimism = 0.01;

    /// <summary>Keeps identical samples from making any other one impossible.</summary>
    private const double LeastVariance = 1e-4;

    private const double NormalQuartile = 0.6745;

    /// <summary>The mean of |z|³.</summary>
    private const double NormalCube = 1.5958;

    public static ScoreCalibration OfModel => Of([]);

    public static ScoreCalibration Of(IReadOnlyCollection<double> scores)
    {
        (double centre, double variance) = (0, 1);
        if (scores.Count > 1)
        {
            double median = scores.Median();
            double reach = Reach * scores.Select(score => Math.Abs(score - median)).Median() / NormalQuartile;
            centre = scores.Average(score => Math.Clamp(score, median - reach, median + reach));
            IEnumerable<double> excesses = scores
                .Select(score => Math.Min(score - centre, reach))
                .Where(excess => excess > 0);
            variance = Math.Max(
                LeastVariance,
                Math.Pow(excesses.DefaultIfEmpty().Average(excess => excess * excess * excess) / NormalCube, 2.0 / 3)
            );
        }

        double trust = scores.Count / (scores.Count + ModelWeight);
        variance = Math.Pow(variance, trust);
        return new(
            trust * centre,
            Optimism + (variance / (scores.Count + ModelWeight)),
            variance,
            Math.Min(Memory, scores.Count + (4 * ModelWeight)) / 2
        );
    }

    public double[] ToNumbers() => [Centre, Doubt, Variance, Freedom];

    /// <summary>The upper tail of Student's t, by Wallace's normal approximation.</summary>
    [MethodImpl(Jit.Hot)]
    public double PValueOf(double score)
    {
        double gap = score - Centre;
        double size = Math.Sqrt((Freedom - 0.5) * Math.Log(1 + (gap * gap / ((Variance + Doubt) * Freedom))));
        return 0.5 * SpecialFunctions.Erfc(Math.CopySign(size, gap) / Constants.Sqrt2);
    }

    [MethodImpl(Jit.Hot)]
    public ScoreCalibration After(double score)
    {
        double total = Variance + Doubt;
        double gap = Math.Clamp(score - Centre, -Reach * Math.Sqrt(total), Reach * Math.Sqrt(total));
        double size = gap / Math.Sqrt(total);
        double freedom = gap > 0 ? Math.Min(Memory / 2, Freedom + 1) : Freedom;
        return new(
            Centre + (gap * Doubt / total),
            Variance * ((Doubt / total) + (1 / (Memory * Memory))),
            gap > 0
                ? Math.Max(
                    LeastVariance,
                    Variance * (1 + (2 * ((size * size * size / NormalCube) - 1) / (3 * freedom)))
                )
                : Variance,
            freedom
        );
    }
}
