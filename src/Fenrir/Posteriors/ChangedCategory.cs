using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fenrir;

/// <summary>A category that an <see cref="Effect"/> moves against the median category.</summary>
/// <param name="Estimate">The category, and the change in its log-ratio against the median category.</param>
/// <param name="FalseSignRate">The least rate at which it would still be listed.</param>
public sealed record ChangedCategory(Estimate Estimate, double FalseSignRate)
{
    /// <summary>
    /// Where groups are compared over time: the first time at which the difference is clear. The estimate is then its
    /// mean from that time to <see cref="To"/>. Null for a constant effect.
    /// </summary>
    public TimePoint? From { get; init; }

    /// <summary>The last time of that stretch.</summary>
    public TimePoint? To { get; init; }

    /// <inheritdoc/>
    public override string ToString() => From is null ? Estimate.ToString() : $"{Estimate} from {From} to {To}";

    /// <summary>
    /// Every category, surest first, by the procedure of Benjamini and Hochberg on two-sided tail probabilities, which
    /// also bounds wrong signs. Averaging the posterior's own sign errors would not: its normal prior knows nothing of
    /// effects that are exactly 0.
    /// </summary>
    internal static ChangedCategory[] Rank(Draws centred, EffectWidening? widening)
    {
        Draws changes = AgainstMedian(centred);
        using BorrowedMatrix read = changes.Read(0);
        Matrix draws = read.Values;
        (Estimate Estimate, double Tail)[] ranked =
        [
            .. changes
                .EstimatesOf(0, draws, [.. Enumerable.Range(0, changes.Columns.Length)])
                .Select(
                    (estimate, column) =>
                        (
                            estimate,
                            Tail: Math.Max(
                                TwoSidedTail(estimate.Mean, estimate.Sd, draws.Row(column)),
                                widening?.TailOf(column, estimate) ?? 0
                            )
                        )
                )
                .OrderBy(category => category.Tail),
        ];

        double[] rates = RatesOf(Array.ConvertAll(ranked, category => category.Tail));
        return [.. ranked.Zip(rates, (category, rate) => new ChangedCategory(category.Estimate, rate))];
    }

    /// <summary>For each tail, the least rate at which that procedure lists it.</summary>
    internal static double[] RatesOf(double[] tails)
    {
        int[] ranked = [.. Enumerable.Range(0, tails.Length).OrderBy(place => tails[place])];
        double[] rates = new double[tails.Length];
        double least = 1;
        for (int rank = tails.Length; rank > 0; rank--)
        {
            least = Math.Min(least, tails[ranked[rank - 1]] * tails.Length / rank);
            rates[ranked[rank - 1]] = least;
        }

        return rates;
    }

    internal static Draws AgainstMedian(Draws centred) => centred.MapMany(centred.Columns, LessMedian);

    /// <summary>
    /// Where few categories change, the median is one that does not, while the mean follows those that do.
    /// </summary>
    private static double[] LessMedian(double[] effects)
    {
        double median = effects.Median();
        Elementwise.Shift(-median, effects, effects);
        return effects;
    }

    /// <summary>
    /// Draws cannot show a tail thinner than one of them, so the normal's is taken where it is larger.
    /// </summary>
    internal static double TwoSidedTail(double mean, double sd, ReadOnlySpan<double> draws)
    {
        int opposed = 0;
        foreach (double draw in draws)
        {
            opposed += draw * mean > 0 ? 0 : 1;
        }

        double normalTail = sd > 0 ? Normal.CDF(0, 1, -Math.Abs(mean) / sd) : 0;
        return 2 * Math.Max(normalTail, (double)opposed / draws.Length);
    }
}
