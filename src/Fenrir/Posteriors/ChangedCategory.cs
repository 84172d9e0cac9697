using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fenrir;

/// <summary>A category that an <see cref="Effect"/> moves against the median category.</summary>
/// <param name="Estimate">The category, and the change in its log-ratio against the median category.</param>
/// <param name="FalseSignRate">The least rate at which it would still be listed.</param>
public sealed record ChangedCategory(Estimate Estimate, double FalseSignRate)
{
    /// <inheritdoc/>
    public override string ToString() => Estimate.ToString();

    /// <summary>
    /// Every category, surest first, by the procedure of Benjamini and Hochberg on two-sided tail probabilities, which
    /// also bounds wrong signs. Averaging the posterior's own sign errors would not: its normal prior knows nothing of
    /// effects that are exactly 0.
    /// </summary>
    internal static ChangedCategory[] Rank(Draws centred, EffectWidening? widening)
    {
        Draws changes = centred.MapMany(centred.Columns, LessMedian);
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
                                TwoSidedTail(estimate, draws.Row(column)),
                                widening?.TailOf(column, estimate) ?? 0
                            )
                        )
                )
                .OrderBy(category => category.Tail),
        ];

        var all = new ChangedCategory[ranked.Length];
        double least = 1;
        for (int rank = ranked.Length; rank > 0; rank--)
        {
            least = Math.Min(least, ranked[rank - 1].Tail * ranked.Length / rank);
            all[rank - 1] = new ChangedCategory(ranked[rank - 1].Estimate, least);
        }

        return all;
    }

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
    private static double TwoSidedTail(Estimate estimate, ReadOnlySpan<double> draws)
    {
        int opposed = 0;
        foreach (double draw in draws)
        {
            opposed += draw * estimate.Mean > 0 ? 0 : 1;
        }

        double normalTail = estimate.Sd > 0 ? Normal.CDF(0, 1, -Math.Abs(estimate.Mean) / estimate.Sd) : 0;
        return 2 * Math.Max(normalTail, (double)opposed / draws.Length);
    }
}
