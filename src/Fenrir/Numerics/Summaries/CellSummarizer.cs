using System.Numerics;
using MathNet.Numerics;

namespace Fenrir;

/// <summary>Sums up the draws of one quantity after another. One thread's workspace.</summary>
internal sealed class CellSummarizer
{
    private readonly DrawSorter sorter;
    private readonly SplitChains? chains;
    private readonly QuantileSelector selector;
    private readonly double[] distances;
    private readonly double[] deviations;
    private readonly double[] scores;
    private readonly int[] foldedOrder;

    public CellSummarizer(DrawShape shape)
    {
        sorter = new(shape.Count);
        selector = new(shape.Count);
        deviations = new double[shape.Count];
        foldedOrder = new int[shape.Count];
        distances = new double[shape.Count];
        chains = shape.Independent ? null : new SplitChains(shape.Count, shape.Chains);

        // The normal score of every rank, and of the half ranks that ties take.
        scores = new double[2 * (chains?.Count ?? 0)];
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] =
                -Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * ((0.5 * i) + 0.625) / ((0.5 * scores.Length) + 0.25));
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
        double low = sorter.Quantile(0.025);
        double median = sorter.Quantile(0.5);
        double high = sorter.Quantile(0.975);
        double tail = Math.Min(
            EffectiveSize(draws, sorter.Quantile(0.05)),
            EffectiveSize(draws, sorter.Quantile(0.95))
        );
        Fold(median);
        Score(sorter.Sorted, sorter.Order);
        double rhat = chains.Centre();
        double bulk = chains.EffectiveSize();
        Score(deviations, foldedOrder);
        return new(
            mean,
            sd,
            low,
            median,
            high,
            bulk,
            tail,
            Math.Max(rhat, chains.Centre()),
            sd / Math.Sqrt(EffectiveSize(draws, null))
        );
    }

    private double EffectiveSize(ReadOnlySpan<double> draws, double? threshold)
    {
        chains!.Load(draws, threshold);
        chains.Centre();
        return chains.EffectiveSize();
    }

    /// <summary>Orders the distances from the median, by merging the two sides of the sorted draws from both ends at once.</summary>
    [MethodImpl(Jit.Hot)]
    private unsafe void Fold(double median)
    {
        int count = distances.Length;
        Elementwise.Distance(median, sorter.Sorted, distances);
        fixed (
            double* unordered = distances,
                ordered = deviations
        )
        fixed (
            int* order = sorter.Order,
                folded = foldedOrder
        )
        {
            // Which side is next is a coin toss, so it is chosen by arithmetic on the bits, which order as the distances do.
            long* from = (long*)unordered;
            long* to = (long*)ordered;
            nint low = 0;
            nint high = count - 1;
            nint left = (count / 2) - 1;
            nint right = count / 2;
            for (nint inner = 0, outer = count - 1; inner <= outer; inner++, outer--)
            {
                nint takeLow = (nint)((from[high] - from[low]) >> 63);
                nint next = high + ((low - high) & takeLow);
                to[outer] = from[next];
                folded[outer] = order[next];
                low = low - takeLow;
                high = high - 1 - takeLow;
                if (inner < outer)
                {
                    nint takeRight = (nint)((from[right] - from[left]) >> 63);
                    next = left + ((right - left) & takeRight);
                    to[inner] = from[next];
                    folded[inner] = order[next];
                    left = left - 1 - takeRight;
                    right = right - takeRight;
                }
            }
        }
    }

    /// <summary>Gives each draw the normal score of its rank. Ties, as rejected proposals make, share their mean rank. The inputs are overwritten.</summary>
    [MethodImpl(Jit.Hot)]
    private unsafe void Score(double[] sorted, int[] order)
    {
        fixed (
            double* x = sorted,
                values = chains!.Values,
                table = scores
        )
        fixed (
            int* index = order,
                places = chains.Places
        )
        {
            int count = sorted.Length;
            if (chains.Count < count)
            {
                count = 0;
                for (int i = 0; i < sorted.Length; i++)
                {
                    x[count] = x[i];
                    index[count] = index[i];
                    count += places[index[i]] >= 0 ? 1 : 0;
                }
            }

            for (nint i = 0; i < count; i++)
            {
                values[places[index[i]]] = table[2 * i];
            }

            for (int first = 0, last; first < count - 1; first = last + 1)
            {
                while (
                    first < count - 1 - Vector<double>.Count
                    && !Vector.EqualsAny(Vector.Load(x + first), Vector.Load(x + first + 1))
                )
                {
                    first += Vector<double>.Count;
                }

                for (last = first; last < count - 1 && x[last + 1] == x[first]; )
                {
                    last++;
                }

                for (int i = first; i <= last && last > first; i++)
                {
                    values[places[index[i]]] = table[first + last];
                }
            }
        }
    }
}
