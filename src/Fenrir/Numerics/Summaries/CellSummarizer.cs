namespace Fenrir;

/// <summary>Sums up the draws of one quantity after another. One thread's workspace.</summary>
internal sealed class CellSummarizer
{
    private readonly QuantileSelector selector;
    private readonly DrawSorter sorter;
    private readonly DrawFolder folder;

    // Null for independent draws, which need no ranks.
    private readonly SplitChains? chains;
    private readonly RankScorer? ranks;

    public CellSummarizer(DrawShape shape)
    {
        selector = new QuantileSelector(shape.Count);
        sorter = new DrawSorter(shape.Count);
        folder = new DrawFolder(shape.Count);
        chains = shape.Independent ? null : new SplitChains(shape.Count, shape.Chains);
        ranks = chains is null ? null : new RankScorer(chains);
    }

    [MethodImpl(Jit.Inline)]
    public static (double Mean, double Sd, double Least, double Most) FiniteMoments(ReadOnlySpan<double> draws)
    {
        var moments = Moments.Of(draws);
        return double.IsFinite(moments.Sd) ? moments : throw Breakdown.At("a summary of the draws");
    }

    [MethodImpl(Jit.Hot)]
    public Statistics Summarize(ReadOnlySpan<double> draws)
    {
        int count = draws.Length;
        (double mean, double sd, double least, double most) = FiniteMoments(draws);
        if (least == most)
        {
            return Statistics.OfConstant(least, count);
        }

        if (chains is null)
        {
            return Statistics.OfIndependent(mean, sd, selector.Select(draws, mean, sd, least), count);
        }

        sorter.Sort(draws, least, most);
        return SummarizeSorted(draws, mean, sd);
    }

    [MethodImpl(Jit.Hot)]
    private Statistics SummarizeSorted(ReadOnlySpan<double> draws, double mean, double sd)
    {
        double lower = sorter.Quantile(0.025);
        double median = sorter.Quantile(0.5);
        double upper = sorter.Quantile(0.975);
        double lowTailEss = EffectiveSize(draws, sorter.Quantile(0.05));
        double highTailEss = EffectiveSize(draws, sorter.Quantile(0.95));
        double error = sd / Math.Sqrt(EffectiveSize(draws, threshold: null));

        // Ranking overwrites the sorted draws, so it comes last.
        folder.Fold(sorter, median);
        ranks!.Load(folder.Sorted, folder.Order);
        double spreadRhat = chains!.Centre();
        ranks.Load(sorter.Sorted, sorter.Order);
        double rhat = Math.Max(chains.Centre(), spreadRhat);
        double ess = chains.EffectiveSize();
        return new(mean, sd, lower, median, upper, ess, Math.Min(lowTailEss, highTailEss), rhat, error);
    }

    private double EffectiveSize(ReadOnlySpan<double> draws, double? threshold)
    {
        chains!.Load(draws, threshold);
        chains.Centre();
        return chains.EffectiveSize();
    }
}
