namespace Fenrir;

/// <summary>
/// A chain in single precision, which starts again in double if a typical variance becomes so small that the rounding
/// of a log rate would pass for noise. Deep counts with no noise beyond that of counting lead there.
/// </summary>
internal sealed class PrecisionGuard<T>(FactorChain<T> single, Func<IChain> startInDouble) : IChain
    where T : unmanaged, IPack<T>
{
    /// <summary>This is an sd of a thousandth, and a log rate is rounded to about a millionth.</summary>
    private const double LeastLogVariance = -14;

    private IChain chain = single;
    private WarmupStage? lastOfWarmup;
    private (WarmStart Start, int Draw)? resumption;

    public ReadOnlySpan<double> Parameters => chain.Parameters;

    public void Resume(WarmStart start, int draw)
    {
        resumption = (start, draw);
        chain.Resume(start, draw);
    }

    public void Advance(WarmupStage stage)
    {
        chain.Advance(stage);
        lastOfWarmup = stage.IsWarmup ? stage : lastOfWarmup;
        if (chain is FactorChain<T> { LeastLogVariance: < LeastLogVariance })
        {
            chain = startInDouble();
            if (resumption is var (start, draw))
            {
                chain.Resume(start, draw);
            }
            for (int iteration = 0; lastOfWarmup is { } last && iteration <= last.Iteration; iteration++)
            {
                chain.Advance(last with { Iteration = iteration });
            }
        }
    }

    public void Pack(Span<float> target) => chain.Pack(target);

    public ChainReport Report(int number) => chain.Report(number);
}
