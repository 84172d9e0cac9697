namespace Fenrir;

/// <summary>The factors under their own prior, with a factor in each lane and their states integrated out.</summary>
internal sealed unsafe class FactorSmoother<T>
    where T : unmanaged, IPack<T>
{
    private const double FirstWidth = 0.3;

    private readonly FactorState<T> state;
    private readonly Hierarchy<T> hierarchy;
    private readonly PackSmoother<T> smoother;
    private readonly VarianceGroup[] sectionGroups;
    private readonly FactorPseudoObservations<T> readings;
    private readonly Sheet<T> paths;
    private readonly Sheet<T> work;
    private readonly double[] widths;

    public FactorSmoother(FactorState<T> state)
    {
        this.state = state;
        hierarchy = new(state);
        smoother = new(state.Steps.Packed, state.Plan.Factors > 0 ? state.Plan.Columns : 0);
        sectionGroups = Array.ConvertAll(state.Plan.Layers.Own.SectionGroups, state.Plan.GroupAt);
        readings = new(state);
        paths = new(state.FactorBlocks, state.Plan.Samples);
        work = new(state.Plan.Samples);
        widths = [.. Enumerable.Repeat(FirstWidth, state.Plan.Parameters.Count)];
    }

    /// <summary>The change in the log density of the factors' paths, if their states took other steps.</summary>
    public double LogRatio(PackSteps proposed)
    {
        ReadPaths();
        return LogDensity(state.Hyperparameters, proposed, paths, null)
            - LogDensity(state.Hyperparameters, state.Steps.Packed, paths, null);
    }

    /// <summary>
    /// Steps each of the factors' variances with their paths integrated out, and then draws those paths and their part
    /// of the chain's noises. The chain's columns must be published, and the categories' ε drawn.
    /// </summary>
    public void Run(ref RandomSource random, double rate)
    {
        if (state.FactorBlocks > 0)
        {
            readings.Take();
            MoveVariances(ref random, rate);
            DrawPaths(ref random);
        }
    }

    /// <summary>That of its own steps in one of the factors' variances.</summary>
    public double WidthOf(int place) => widths[place];

    /// <summary>Draws the factors' standard noises given their paths.</summary>
    public void DrawNoises(ref RandomSource random)
    {
        ReadPaths();
        Prepare(state.Hyperparameters, state.Steps.Packed);
        for (int block = 0; block < state.FactorBlocks; block++)
        {
            smoother.DrawNoisesGiven(
                ref random,
                paths[block],
                smoother.Exact,
                state.Noises[state.Blocks + block],
                work.First
            );
        }
    }

    /// <summary>Takes the paths from some variances to others, with those noises held, and publishes them.</summary>
    [MethodImpl(Jit.Hot)]
    public void Follow(Hyperparameters from, Hyperparameters to)
    {
        smoother.Steps = state.Steps.Packed;
        for (int section = 0; section < sectionGroups.Length; section++)
        {
            VarianceGroup group = sectionGroups[section];
            smoother.Sds[section] = T.Of(Math.Sqrt(to.FactorVariance(group)) - Math.Sqrt(from.FactorVariance(group)));
        }
        for (int block = 0; block < state.FactorBlocks; block++)
        {
            smoother.Simulate(state.Noises[state.Blocks + block], paths[block]);
        }

        for (int factor = 0; factor < state.Plan.Factors; factor++)
        {
            Span<double> path = state.FactorPath(factor);
            for (int t = 0; t < path.Length; t++)
            {
                path[t] += FactorState<T>.Read(paths, factor, t);
            }
        }

        state.Publish();
    }

    /// <summary>Writes X'PX for the published columns X, where P is the precision of a factor's path.</summary>
    public void WriteInformation(Matrix target)
    {
        Prepare(state.Hyperparameters, state.Steps.Packed);
        Sheet<T> lower = smoother.Information(smoother.Exact, state.Table, state.Plan.Columns);
        for (int i = 0; i < target.Rows; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                target[i, j] = target[j, i] = T.Get(lower[i] + j, 0);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void ReadPaths()
    {
        for (int factor = 0; factor < state.Plan.Factors; factor++)
        {
            ReadOnlySpan<double> path = state.FactorPath(factor);
            for (int t = 0; t < path.Length; t++)
            {
                T.Set(paths[factor / T.Count] + t, factor % T.Count, path[t]);
            }
        }
    }

    private double LogDensity(Hyperparameters hyperparameters, PackSteps steps, Sheet<T> values, Sheet<T>? errors)
    {
        Prepare(hyperparameters, steps);
        double sum = 0;
        for (int block = 0; block < state.FactorBlocks; block++)
        {
            T logDeterminant = smoother.Factor(errors is null ? smoother.Exact : errors[block]);
            smoother.Regress(values[block]);
            sum += T.Sum(PackMath<T>.Mask(block, state.Plan.Factors) * (logDeterminant + smoother.Misfit()));
        }

        return -0.5 * sum;
    }

    private void MoveVariances(ref RandomSource random, double rate)
    {
        double current = LogDensity(state.Hyperparameters, state.Steps.Packed, readings.Values, readings.Variances);
        foreach (VarianceGroup group in state.Plan.Groups)
        {
            if (group.FactorPrior is not { IsLearned: true })
            {
                continue;
            }

            hierarchy.Begin().ShiftOfFactors(group.Place, TunedStep.Propose(ref random, widths[group.Place]));
            double proposed = LogDensity(hierarchy.Proposed, state.Steps.Packed, readings.Values, readings.Variances);
            if (TunedStep.Decide(ref random, proposed - current + hierarchy.LogRatio(), ref widths[group.Place], rate))
            {
                hierarchy.Accept();
                current = proposed;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void DrawPaths(ref RandomSource random)
    {
        PackSteps steps = state.Steps.Packed;
        Prepare(state.Hyperparameters, steps);
        for (int block = 0; block < state.FactorBlocks; block++)
        {
            // The smoother's own draw of the readings must have errors too.
            T* values = paths[block];
            PackRandom<T>.Normals(ref random, values, steps.Count);
            for (int t = 0; t < steps.Count; t++)
            {
                values[t] = T.Fma(values[t], T.Sqrt(readings.Variances[block][t]), readings.Values[block][t]);
            }

            smoother.DrawNoisesGiven(
                ref random,
                values,
                readings.Variances[block],
                state.Noises[state.Blocks + block],
                work.First
            );
        }

        readings.TurnBack();
        for (int block = 0; block < state.FactorBlocks; block++)
        {
            T* noises = state.Noises[state.Blocks + block];
            smoother.Simulate(noises, paths[block]);
            noises += state.NoiseStart;
            for (int t = 0; t < steps.Count; t++)
            {
                noises[t] *= smoother.Sds[steps.NoiseSection] * T.Of(steps.NoiseScales.First[t]);
            }
        }

        readings.Replace(paths);
    }

    private void Prepare(Hyperparameters hyperparameters, PackSteps steps)
    {
        smoother.Steps = steps;
        for (int section = 0; section < sectionGroups.Length; section++)
        {
            smoother.Sds[section] = T.Of(Math.Sqrt(hyperparameters.FactorVariance(sectionGroups[section])));
        }
    }
}
