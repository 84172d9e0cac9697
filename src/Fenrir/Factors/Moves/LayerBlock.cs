namespace Fenrir;

/// <summary>
/// One block of categories as a layer sees it: in the order of that layer's steps, with all else held. Its Gaussian
/// model is the layer's prior with the approximation of the likelihood.
/// </summary>
internal sealed unsafe class LayerBlock<T>
    where T : unmanaged, IPack<T>
{
    private readonly FactorState<T> state;
    private readonly SharedPath<T>[] paths;
    private readonly SharedPath<T>? moving;
    private readonly int[] samples;
    private readonly int[] groups;
    private readonly List<Sheet<T>> buffers = [];

    /// <param name="state">The chain.</param>
    /// <param name="paths">All its shared paths.</param>
    /// <param name="moving">The one that is to move, or null for the series' own states and the regression.</param>
    public LayerBlock(FactorState<T> state, SharedPath<T>[] paths, SharedPath<T>? moving)
    {
        this.state = state;
        this.paths = paths;
        this.moving = moving;
        Steps = moving?.Steps ?? state.Steps;
        Noises = moving?.Noises ?? state.Noises;
        Held = new(state, moving is null ? paths : []);
        samples = Steps.Layer.WholeSteps;
        Count = samples.Length;
        Columns = moving is null ? state.Plan.Columns : 0;
        groups = [.. Steps.Layer.SectionGroups, .. state.Plan.ColumnGroups.Take(Columns)];
        Smoother = new(Steps.Packed, Columns);
        Weights = NewBuffer(Count);
        Precisions = NewBuffer(Count);
        Spreads = NewBuffer(Count);
        Pseudo = NewBuffer(Count);
        Targets = NewBuffer(Count);
        Deviations = NewBuffer(Count);
        Predictive = NewBuffer(Count);
        Work = NewBuffer(Count);
    }

    public LayerSteps Steps { get; }

    /// <summary>None for a shared layer.</summary>
    public HeldShocks<T> Held { get; }

    /// <summary>The layer's noises, for all blocks.</summary>
    public Sheet<T> Noises { get; }

    public PackSmoother<T> Smoother { get; }

    /// <summary>The block that is loaded.</summary>
    public int Index { get; private set; }

    public int Count { get; }

    /// <summary>Those of the regression, or none.</summary>
    public int Columns { get; }

    /// <summary>m.</summary>
    public T* Weights { get; }

    /// <summary>h.</summary>
    public T* Precisions { get; }

    /// <summary>1 / h.</summary>
    public T* Spreads { get; }

    /// <summary>p.</summary>
    public T* Pseudo { get; }

    /// <summary>The smoother's y: p as a log rate, less all that is held.</summary>
    public T* Targets { get; }

    /// <summary>δ.</summary>
    public T* Deviations { get; }

    /// <summary>
    /// A y from the Gaussian model that is independent of where the chain is. A trajectory leaves one.
    /// </summary>
    public T* Predictive { get; }

    /// <summary>A pack for each step, for any move to use.</summary>
    public T* Work { get; }

    public T* Coefficients => state.Coefficients[Index];

    public T* LogVariances => state.LogVariances[Index];

    /// <summary>Room that lasts as long as this does.</summary>
    public T* NewBuffer(int length)
    {
        buffers.Add(new(length));
        return buffers[^1].First;
    }

    [MethodImpl(Jit.Hot)]
    public void Load(int block)
    {
        Index = block;
        T* weights = state.Counts.Weights[block];
        T* precisions = state.Approximation.Precisions[block];
        T* pseudo = state.Approximation.Pseudo[block];
        T* deviations = state.Deviations[block];
        T* logCounts = state.Counts.LogCounts[block];
        T* noise = state.Noises[block] + state.NoiseStart;
        for (int step = 0; step < Count; step++)
        {
            int t = samples[step];
            Weights[step] = weights[t];
            Precisions[step] = precisions[t];
            Spreads[step] = T.Of(1) / precisions[t];
            Pseudo[step] = pseudo[t];
            Deviations[step] = deviations[t];
            Targets[step] =
                pseudo[t]
                + (
                    moving is null
                        ? logCounts[t] - T.Of(state.Offsets[t])
                        : moving.Signals[block][t] + noise[t] - deviations[t]
                );
        }

        for (int path = 0; moving is null && path < paths.Length; path++)
        {
            PackProducts<T>.AddScaled(Targets, T.Of(-1), paths[path].Signals[block], Count);
        }
    }

    public void SetSds(T* logVariances) => FactorState<T>.WriteSds(logVariances, groups, Smoother.Sds);

    /// <summary>
    /// Prepares the smoother for some variances, and returns the log density of the targets under them.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public T Evidence(T* logVariances)
    {
        SetSds(logVariances);
        T logDeterminant = Smoother.Factor(Spreads, state.Table, Columns);
        Smoother.Regress(Targets);
        return T.Fma(T.Of(-0.5), logDeterminant + Smoother.Misfit(), Held.LogDensity(Index, logVariances));
    }

    /// <summary>
    /// That of the signals in <see cref="Work"/> under some variances, with the states integrated out.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public T LogDensityOfSignals(T* logVariances)
    {
        SetSds(logVariances);
        T logDeterminant = Smoother.Factor(Smoother.Exact);
        Smoother.Regress(Work);
        return T.Of(-0.5) * (logDeterminant + Smoother.Misfit());
    }

    /// <summary>Writes the layer's signal plus ε, as the log rates and the coefficients give them.</summary>
    [MethodImpl(Jit.Hot)]
    public void WriteSignals(T* signals)
    {
        for (int t = 0; t < Count; t++)
        {
            signals[t] = Targets[t] + (Deviations[t] - Pseudo[t]);
        }

        AddColumns(Coefficients, -1, signals);
    }

    public void AddColumns(T* coefficients, double sign, T* values) =>
        PackProducts<T>.AddCombination(state.Table, Count, Columns, coefficients, sign, values);

    /// <summary>What the Gaussian model leaves of minus the log likelihood.</summary>
    [MethodImpl(Jit.Hot)]
    public T Remainder(T* deviations)
    {
        T sum = default;
        for (int t = 0; t < Count; t++)
        {
            T tail = PackMath<T>.ExpTail(deviations[t]);
            sum += CountBlocks<T>.Remainder(Weights[t], deviations[t], tail, Precisions[t], Pseudo[t]);
        }

        return sum;
    }

    /// <summary>Takes a proposal in each lane whose log ratio passes its threshold.</summary>
    [MethodImpl(Jit.Hot)]
    public void Choose(T threshold, T logRatio, T* deviations, T* coefficients)
    {
        for (int t = 0; t < Count; t++)
        {
            Deviations[t] = T.IfLess(threshold, logRatio, deviations[t], Deviations[t]);
        }

        for (int k = 0; k < Columns; k++)
        {
            Coefficients[k] = T.IfLess(threshold, logRatio, coefficients[k], Coefficients[k]);
        }
    }

    /// <summary>Gives the chain a block's δ.</summary>
    [MethodImpl(Jit.Hot)]
    public void Store(int block, T* deviations)
    {
        T* target = state.Deviations[block];

        // A shared layer finds its targets from δ less ε, which must be the same when the block is loaded again.
        T* noise = state.Noises[block] + state.NoiseStart;
        for (int step = 0; moving is not null && step < Count; step++)
        {
            noise[samples[step]] += deviations[step] - target[samples[step]];
        }

        for (int step = 0; step < Count; step++)
        {
            target[samples[step]] = deviations[step];
        }
    }
}
