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

    internal static Draws AgainstMedian(Draws centred) => centred.MapMany(centred.Columns, LessMedian);

    /// <summary>
    /// The procedure of Benjamini and Hochberg on two-sided tail probabilities, which also bounds wrong signs.
    /// Averaging the posterior's own sign errors would not: its normal prior knows nothing of effects that are exactly
    /// 0.
    /// </summary>
    internal static ImmutableArray<ChangedCategory> Find(Draws changes, double rate, EffectWidening? widening)
    {
        Require.That(rate is > 0 and < 1, rate, Setting.FalseSignRate, "between 0 and 1");

        Summary summary = changes.Summarize();
        Matrix draws = changes.Read(0);
        (Estimate Estimate, double Tail)[] ranked =
        [
            .. summary
                .Estimates()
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

        var listed = new Stack<ChangedCategory>();
        double least = 1;
        for (int rank = ranked.Length; rank > 0; rank--)
        {
            least = Math.Min(least, ranked[rank - 1].Tail * ranked.Length / rank);
            if (least <= rate)
            {
                listed.Push(new ChangedCategory(ranked[rank - 1].Estimate, least));
            }
        }

        return [.. listed];
    }

    /// <summary>
    /// Where few categories change, the median is one that does not, while the mean follows those that do.
    /// </summary>
    private static double[] LessMedian(double[] effects)
    {
        double median = effects.Median();
        return Array.ConvertAll(effects, effect => effect - median);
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
