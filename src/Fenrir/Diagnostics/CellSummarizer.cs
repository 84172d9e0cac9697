using MathNet.Numerics;

namespace Fenrir;

/// <summary>Sums up the draws of one quantity after another. One thread's workspace.</summary>
internal sealed class CellSummarizer
{
    private readonly DrawSorter sorter;
    private readonly SplitChains? chains;
    private readonly QuantileSelector selector;
    private readonly double[] deviations, scores;
    private readonly int[] foldedOrder;

    public CellSummarizer(DrawShape shape)
    {
        (sorter, selector, deviations, foldedOrder) = (new(shape.Count), new(shape.Count), new double[shape.Count], new int[shape.Count]);
        chains = shape.Independent ? null : new SplitChains(shape.Count, shape.Chains);

        // The normal score of every rank, and of the half ranks that ties take.
        scores = new double[2 * (chains?.Count ?? 0)];
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = -Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * ((0.5 * i) + 0.625) / ((0.5 * scores.Length) + 0.25));
        }
    }

    [MethodImpl(Jit.Hot)]
    public Statistics Summarize(ReadOnlySpan<double> draws)
    {
        int count = draws.Length;
        (double mean, double sd, double least, double most) = Moments.Of(draws);
        if (!double.IsFinite(sd))
        {
            throw Breakdown.At("a summary of the draws");
        }

        if (least == most)
        {
            return new(least, 0, least, least, least, count, count, 1, 0);
        }

        if (chains is null)
        {
            (double lower, double middle, double upper) = selector.Select(draws, mean, sd, least);
            return new(mean, sd, lower, middle, upper, count, count, 1, sd / Math.Sqrt(count));
        }

        sorter.Sort(draws, least, most);
        Score(sorter.Sorted, sorter.Order);
        double rhat = chains.Centre(), bulk = chains.EffectiveSize(), median = sorter.Quantile(0.5);
        Fold(median);
        Score(deviations, foldedOrder);
        rhat = Math.Max(rhat, chains.Centre());
        double tail = Math.Min(EffectiveSize(draws, sorter.Quantile(0.05)), EffectiveSize(draws, sorter.Quantile(0.95)));
        return new(mean, sd, sorter.Quantile(0.025), median, sorter.Quantile(0.975), bulk, tail, rhat, sd / Math.Sqrt(EffectiveSize(draws, null)));
    }

    private double EffectiveSize(ReadOnlySpan<double> draws, double? threshold)
    {
        chains!.Load(draws, threshold);
        chains.Centre();
        return chains.EffectiveSize();
    }

    /// <summary>Orders the distances from the median, by merging the two sides of the sorted draws from the outside in.</summary>
    [MethodImpl(Jit.Hot)]
    private unsafe void Fold(double median)
    {
        fixed (double* sorted = sorter.Sorted, distances = deviations)
        fixed (int* order = sorter.Order, folded = foldedOrder)
        {
            for (nint low = 0, high = deviations.Length - 1, place = high; place >= 0; place--)
            {
                // Which side is next is a coin toss, so it is chosen by arithmetic instead of a branch.
                nint takeLow = median - sorted[low] > sorted[high] - median ? 1 : 0, next = high + ((low - high) & -takeLow);
                distances[place] = Math.Abs(sorted[next] - median);
                folded[place] = order[next];
                low += takeLow;
                high += takeLow - 1;
            }
        }
    }

    /// <summary>Gives each draw the normal score of its rank. Ties, as rejected proposals make, share their mean rank.</summary>
    [MethodImpl(Jit.Hot)]
    private void Score(double[] sorted, int[] order)
    {
        Span<double> values = chains!.Values;
        int[] places = chains.Places;
        for (int first = 0, rank = 0, end; first < sorted.Length; first = end)
        {
            int tied = 0;
            for (end = first; end < sorted.Length && sorted[end] == sorted[first]; end++)
            {
                tied += places[order[end]] >= 0 ? 1 : 0;
            }

            for (int i = first; i < end; i++)
            {
                if (places[order[i]] is >= 0 and var place)
                {
                    values[place] = scores[(2 * rank) + tied - 1];
                }
            }

            rank += tied;
        }
    }
}
