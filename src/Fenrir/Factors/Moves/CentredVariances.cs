namespace Fenrir;

/// <summary>
/// Steps of the variances of a block's shocks that hold every log rate, with the states integrated out. The non-centred
/// steps move a long absence with its variances, and under a slope it soon runs into its zeros. These leave it be.
/// </summary>
internal sealed unsafe class CentredVariances<T>
    where T : unmanaged, IPack<T>
{
    private const double FirstWidth = 0.3;

    private readonly FactorState<T> state;
    private readonly LayerBlock<T> block;
    private readonly Hierarchy<T> hierarchy;
    private readonly int[] places;
    private readonly Sheet<T> widths;
    private readonly T* proposed;

    public CentredVariances(FactorState<T> state, LayerBlock<T> block)
    {
        this.state = state;
        this.block = block;
        hierarchy = new(state);
        places = [.. block.Steps.Layer.ShockGroups.Distinct()];
        widths = state.Counts.NewSheet(places.Length, FirstWidth);
        proposed = block.NewBuffer(state.Plan.Volatility + 1);
    }

    /// <summary>On the block that is loaded. It leaves that block's noises stale.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(ref RandomSource random, double rate)
    {
        T* current = block.LogVariances;
        block.WriteSignals(block.Work);
        T density = places.Length > 0 ? LogDensity(current) : default;
        for (int i = 0; i < places.Length; i++)
        {
            ref T width = ref widths[block.Index][i];
            PackProducts<T>.Copy(current, proposed, state.LogVariances.Length);
            proposed[places[i]] += TunedStep.Propose(ref random, width);
            T logRatio = LogDensity(proposed) - density;
            T threshold = PackRandom<T>.Threshold(ref random);
            current[places[i]] = T.IfLess(threshold, logRatio, proposed[places[i]], current[places[i]]);
            density += T.IfLess(threshold, logRatio, logRatio, default);
            width = TunedStep.Next(width, logRatio, rate);
        }
    }

    private T LogDensity(T* logVariances) =>
        block.LogDensityOfSignals(logVariances) + hierarchy.LogPriorOf(logVariances, state.Hyperparameters);
}
