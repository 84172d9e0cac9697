namespace Fenrir;

/// <summary>
/// Multiplies how far a category's zeros lie below a rate of ½, its loadings and its own sds, all by one number. A
/// category that is seen only in a few bursts fits about as well at any such scale, and the Gaussian model is too
/// narrow to follow it. Its level then wanders slowly over tens of units, and every centred log-ratio with it.
/// </summary>
internal sealed unsafe class AbsenceScale<T>
    where T : unmanaged, IPack<T>
{
    private const double FirstWidth = 0.2;

    /// <summary>A try is worth its cost where some category of the block takes steps this wide.</summary>
    private const double WidthForTry = 0.1;
    private const int MostTries = 8;

    private readonly FactorState<T> state;
    private readonly LayerBlock<T> block;
    private readonly Hierarchy<T> hierarchy;
    private readonly int[] places;
    private readonly Sheet<T> widths;
    private readonly T* logVariances;
    private readonly T* loadings;
    private readonly T* signals;

    /// <summary>The part of the signals that is scaled.</summary>
    private readonly T* scaled;

    public AbsenceScale(FactorState<T> state, LayerBlock<T> block)
    {
        this.state = state;
        this.block = block;
        hierarchy = new(state);
        places = [state.Plan.Volatility, .. block.Steps.Layer.SectionGroups.Distinct()];
        widths = state.Counts.NewSheet(1, FirstWidth);
        logVariances = block.NewBuffer(state.Plan.Volatility + 1);
        loadings = block.NewBuffer(block.Columns);
        signals = block.NewBuffer(block.Count);
        scaled = block.NewBuffer(block.Count);
    }

    /// <summary>They grow with the square of the widest step, as what they gain does.</summary>
    public int WorthwhileTries()
    {
        double widest = 0;
        for (int lane = 0; lane < T.Count; lane++)
        {
            widest = Math.Max(widest, T.Get(widths[block.Index], lane) / WidthForTry);
        }

        return (int)Math.Min(widest * widest, MostTries);
    }

    /// <summary>
    /// On the block that is loaded, with its states integrated out. It leaves that block's noises stale.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Run(ref RandomSource random, int tries, double rate)
    {
        if (tries == 0)
        {
            return;
        }

        int firstFactor = state.Plan.FirstFactor;
        PackProducts<T>.Copy(block.Coefficients + firstFactor, loadings + firstFactor, state.Plan.Factors);
        block.WriteSignals(signals);
        for (int t = 0; t < block.Count; t++)
        {
            scaled[t] = IfZero(t, block.Deviations[t]);
        }

        block.AddColumns(loadings, -1, scaled);

        ref T width = ref widths[block.Index][0];
        T logGrowth = default;
        T density = LogDensity(logGrowth);
        for (int i = 0; i < tries; i++)
        {
            T proposed = logGrowth + TunedStep.Propose(ref random, width);
            T logRatio = LogDensity(proposed) - density;
            T threshold = PackRandom<T>.Threshold(ref random);
            logGrowth = T.IfLess(threshold, logRatio, proposed, logGrowth);
            density += T.IfLess(threshold, logRatio, logRatio, default);
            width = TunedStep.Next(width, logRatio, rate);
        }

        Apply(logGrowth);
    }

    [MethodImpl(Jit.Inline)]
    private T IfZero(int t, T value) => T.IfLess(block.Weights[t], T.Of(1), value, default);

    /// <summary>With the Jacobian. That of the loadings cancels the change in their prior.</summary>
    [MethodImpl(Jit.Hot)]
    private T LogDensity(T logGrowth)
    {
        T excess = PackMath<T>.Exp(logGrowth) - T.Of(1);
        T ofZeros = default;
        for (int t = 0; t < block.Count; t++)
        {
            block.Work[t] = T.Fma(excess, scaled[t], signals[t]);
            T deviation = T.Fma(excess, block.Deviations[t], block.Deviations[t]);
            ofZeros += IfZero(t, T.Fma(-block.Weights[t], PackMath<T>.Exp(deviation), logGrowth));
        }

        PackProducts<T>.Copy(block.LogVariances, logVariances, state.LogVariances.Length);
        Grow(logVariances, logGrowth);
        return ofZeros
            + block.LogDensityOfSignals(logVariances)
            + hierarchy.LogPriorOf(logVariances, state.Hyperparameters);
    }

    [MethodImpl(Jit.Hot)]
    private void Apply(T logGrowth)
    {
        T excess = PackMath<T>.Exp(logGrowth) - T.Of(1);
        for (int t = 0; t < block.Count; t++)
        {
            block.Deviations[t] += IfZero(t, excess * block.Deviations[t]);
        }

        PackProducts<T>.AddScaled(block.Coefficients, excess, loadings, block.Columns);
        Grow(block.LogVariances, logGrowth);
    }

    [MethodImpl(Jit.Inline)]
    private void Grow(T* target, T logGrowth)
    {
        foreach (int place in places)
        {
            target[place] += logGrowth + logGrowth;
        }
    }
}
