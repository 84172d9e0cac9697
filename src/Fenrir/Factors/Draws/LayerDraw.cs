namespace Fenrir;

/// <summary>One layer's states for one block. Its residuals are in the order of the whole schedule.</summary>
internal sealed unsafe class LayerDraw<T>
    where T : unmanaged, IPack<T>
{
    private readonly LayerSteps steps;
    private readonly PackSmoother<T> smoother;
    private readonly int[] groups;
    private readonly Sheet<T> noises;
    private readonly Sheet<T> values;
    private readonly Sheet<T> spreads;
    private readonly Sheet<T> work;

    public LayerDraw(StateLayer layer)
    {
        Layer = layer;
        steps = new(layer);
        smoother = new(steps.Packed, 0);
        groups = layer.SectionGroups;
        noises = new(steps.Packed.NoiseLength);
        values = new(steps.Packed.Count);
        spreads = new(steps.Packed.Count);
        work = new(steps.Packed.Count);
        States = new((steps.Packed.Count + layer.Runs.Length) * layer.States);
    }

    public StateLayer Layer { get; }

    /// <summary>Q packs for each run's start, and for each of its steps.</summary>
    public Sheet<T> States { get; }

    public void SetSteps(ReadOnlySpan<double> parameters, ReadOnlySpan<double> gammas, ReadOnlySpan<double> kappas)
    {
        if (Layer.Dampings.Length > 0)
        {
            steps.SetDampings(parameters);
        }

        steps.SetScales(gammas, kappas);
    }

    /// <inheritdoc cref="LayerSteps.SetShifts"/>
    public void SetShifts(ReadOnlySpan<double> scales) => steps.SetShifts(scales);

    /// <summary>Takes the shifts among the <see cref="States"/> from the units of those scales to their own.</summary>
    public void RescaleShifts(ReadOnlySpan<double> scales)
    {
        for (int i = 0; i < scales.Length; i++)
        {
            (int shift, int run) = Math.DivRem(i, Layer.Runs.Length);
            for (int point = steps.Packed.RunStart(run) + run; point <= steps.Packed.RunEnds[run] + run; point++)
            {
                States.First[(point * Layer.States) + Layer.Shifts[shift]] *= T.Of(scales[i]);
            }
        }
    }

    /// <summary>Draws the states given residuals that are its signal plus ε, and leaves ε in those.</summary>
    [MethodImpl(Jit.Hot)]
    public void DrawGiven(ref RandomSource random, T* logVariances, T* residuals, T* extraVariances)
    {
        for (int step = 0; step < Layer.WholeSteps.Length; step++)
        {
            values.First[step] = residuals[Layer.WholeSteps[step]];
            spreads.First[step] = extraVariances[Layer.WholeSteps[step]];
        }

        FactorState<T>.WriteSds(logVariances, groups, smoother.Sds);
        smoother.DrawNoisesGiven(ref random, values.First, spreads.First, noises.First, work.First);
        Subtract(residuals);
    }

    public void DrawFromPrior(ref RandomSource random, T* logVariances)
    {
        FactorState<T>.WriteSds(logVariances, groups, smoother.Sds);
        for (int section = 0; section < steps.Packed.NoiseSection; section++)
        {
            PackRandom<T>.Normals(
                ref random,
                noises.First + steps.Packed.SectionStart(section),
                steps.Packed.SectionLength(section)
            );
        }
    }

    public void SetStart(int run, int state, T value) =>
        noises.First[steps.Packed.SectionStart(state) + run] = value / smoother.Sds[state];

    /// <summary>Makes the states from the noises, and takes their signal from the residuals.</summary>
    [MethodImpl(Jit.Hot)]
    public void Subtract(T* residuals)
    {
        smoother.Sds[steps.Packed.NoiseSection] = default;
        smoother.Simulate(noises.First, work.First, States.First);
        TurnSeasons();
        for (int step = 0; step < Layer.WholeSteps.Length; step++)
        {
            residuals[Layer.WholeSteps[step]] -= work.First[step];
        }
    }

    /// <summary>Writes them among the whole model's, which have a row for each point and state.</summary>
    [MethodImpl(Jit.Hot)]
    public void WriteStates(Matrix target, int block)
    {
        int[] states = Layer.Process.WholeStates;
        fixed (double* column = &target[0, block * T.Count])
        {
            for (int point = 0; point < Layer.Points.Length; point++)
            {
                for (int i = 0; i < states.Length; i++)
                {
                    nint row = ((nint)point * Layer.Whole.States) + states[i];
                    T.Store(column + (row * target.Stride), States.First[(Layer.Points[point] * states.Length) + i]);
                }
            }
        }
    }

    /// <summary>Gives each harmonic the phase that the smoother keeps in F.</summary>
    [MethodImpl(Jit.Hot)]
    private void TurnSeasons()
    {
        int[] pairs = Layer.Phases.Pairs;
        for (int run = 0, step = 0; run < Layer.Runs.Length && pairs.Length > 0; run++)
        {
            for (; step < steps.Packed.RunEnds[run]; step++)
            {
                for (int pair = 0; pair < pairs.Length; pair++)
                {
                    (double sin, double cos) = Layer.Phases[step, pair];
                    T* own = States.First + ((step + run + 1) * Layer.States) + pairs[pair];
                    (own[0], own[1]) = (
                        T.Fma(T.Of(cos), own[0], T.Of(sin) * own[1]),
                        T.Fma(T.Of(cos), own[1], T.Of(-sin) * own[0])
                    );
                }
            }
        }
    }
}
