namespace Fenrir;

/// <summary>A block of categories or factors: its variances, and three readings of its level at one sample.</summary>
internal struct WalkUnit<T>
    where T : unmanaged, IPack<T>
{
    public T Noise;
    public T Walk;
    public T Start;

    /// <summary>1 in each lane that is neither category nor factor, whose variances are all 0.</summary>
    public T Padding;

    // From the samples before, of the level one step earlier.
    public T Mean;
    public T Variance;

    /// <summary>From this sample.</summary>
    public T Seen;

    // From the samples after, of the level one step later.
    public T Later;
    public T LaterVariance;
}

/// <summary>
/// Goes through the samples in order, with what those before and after each say of the level that may jump. All the
/// other states are held (Gerlach, Carter and Kohn, 2000).
/// </summary>
internal sealed unsafe class WalkPseudoObservations<T>
    where T : unmanaged, IPack<T>
{
    private readonly FactorState<T> state;
    private readonly VarianceGroup start;
    private readonly int startSection;
    private readonly int walkSection;
    private readonly Sheet<WalkUnit<T>> units;
    private readonly Sheet<Cell> cells;

    public WalkPseudoObservations(FactorState<T> state)
    {
        this.state = state;
        StateLayer layer = state.Plan.Layers.Own;
        startSection = layer.Shocks[state.Steps.JumpEntry].Row;
        walkSection = layer.States + layer.JumpCoordinate;
        start = state.Plan.GroupAt(layer.SectionGroups[startSection]);
        Walk = state.Plan.GroupAt(layer.SectionGroups[walkSection]);
        units = new(state.Noises.Rows);
        cells = new(state.Plan.Samples, state.Noises.Rows);
    }

    public VarianceGroup Walk { get; }

    /// <summary>The categories' blocks, and then the factors'.</summary>
    public Span<WalkUnit<T>> Units => units.Row(0);

    /// <summary>The chain's noises must be drawn.</summary>
    public void Load()
    {
        for (int block = 0; block < units.Length; block++)
        {
            Load(block);
        }
    }

    /// <summary>Gives the units their readings at a sample.</summary>
    [MethodImpl(Jit.Hot)]
    public void Reach(int t, bool isLast)
    {
        Cell* here = cells[t];
        Cell* next = cells[isLast ? t : t + 1];
        for (int block = 0; block < units.Length; block++)
        {
            WalkUnit<T>* unit = units.First + block;
            unit->Seen = here[block].Seen;
            unit->Later = next[block].Later;
            unit->LaterVariance = next[block].LaterVariance;
        }
    }

    /// <summary>Takes each filter past a sample.</summary>
    [MethodImpl(Jit.Hot)]
    public void Advance(int t)
    {
        T gamma = T.Of(NoiseScale(t));
        T kappa = T.Of(state.Kappas[t] * state.Plan.Gaps[t]);
        for (int block = 0; block < units.Length; block++)
        {
            WalkUnit<T>* unit = units.First + block;
            T noise = T.Fma(gamma, unit->Noise, unit->Padding);
            T before = T.Fma(kappa, unit->Walk, unit->Variance);
            T gain = before / (before + noise);
            unit->Mean = T.Fma(gain, unit->Seen - unit->Mean, unit->Mean);
            unit->Variance = gain * noise;
        }
    }

    /// <summary>
    /// Writes the walk plus the noise at each sample. A lane that is neither category nor factor has 0.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Load(int block)
    {
        bool isFactor = block >= state.Blocks;
        T mask = isFactor ? PackMath<T>.Mask(block - state.Blocks, state.Plan.Factors) : state.Counts.MaskOf(block);
        T VarianceOf(VarianceGroup group) =>
            mask
            * (
                isFactor
                    ? T.Of(state.Hyperparameters.FactorVariance(group))
                    : PackMath<T>.Exp(state.LogVariances[block][group.Place])
            );

        ref WalkUnit<T> unit = ref units.First[block];
        (unit.Noise, unit.Walk, unit.Start) = (VarianceOf(state.Plan.Groups[0]), VarianceOf(Walk), VarianceOf(start));
        unit.Padding = T.Of(1) - mask;
        PackSteps steps = state.Steps.Packed;
        T* starts = state.Noises[block] + steps.SectionStart(startSection);
        T* shocks = state.Noises[block] + steps.SectionStart(walkSection);
        T* noises = state.Noises[block] + state.NoiseStart;
        T walkSd = T.Sqrt(unit.Walk);
        for (int run = 0, t = 0; run < steps.RunEnds.Length; run++)
        {
            T level = T.Sqrt(unit.Start) * starts[run];
            for (; t < steps.RunEnds[run]; t++)
            {
                level = T.Fma(walkSd * T.Of(steps.Shocks[t][state.Steps.JumpEntry]), shocks[t], level);
                cells[t][block].Seen = T.IfLess(default, mask, level + noises[t], default);
            }
        }
    }

    /// <summary>Starts a series, and finds what each sample and those after it say of its level.</summary>
    [MethodImpl(Jit.Hot)]
    public void Begin(int first, int last)
    {
        foreach (ref WalkUnit<T> unit in units.Row(0))
        {
            (unit.Mean, unit.Variance) = (default, unit.Start);
        }

        for (int t = last; t > first; t--)
        {
            T gamma = T.Of(NoiseScale(t));
            T kappa = T.Of(t == last ? 0 : state.Kappas[t + 1] * state.Plan.Gaps[t + 1]);
            Cell* here = cells[t];
            Cell* next = cells[Math.Min(t + 1, last)];
            for (int block = 0; block < units.Length; block++)
            {
                WalkUnit<T>* unit = units.First + block;
                T noise = T.Fma(gamma, unit->Noise, unit->Padding);
                T after = T.Fma(kappa, unit->Walk, next[block].LaterVariance);
                T gain = t == last ? default : noise / (noise + after);
                here[block].Later = T.Fma(gain, next[block].Later - here[block].Seen, here[block].Seen);
                here[block].LaterVariance = t == last ? noise : gain * after;
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private double NoiseScale(int t) => state.Gammas[t] * state.Plan.Design.Schedule.Gammas[t];

    private struct Cell
    {
        public T Seen;
        public T Later;
        public T LaterVariance;
    }
}
