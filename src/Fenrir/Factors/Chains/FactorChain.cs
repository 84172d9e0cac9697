namespace Fenrir;

/// <summary>A chain of the factor model: its start, its warm-up, and what is kept of it.</summary>
internal sealed unsafe class FactorChain<T> : IChain
    where T : unmanaged, IPack<T>
{
    /// <summary>The sd, on the unbounded scale, of the parameters at the start.</summary>
    private const double StartSpread = 0.5;

    /// <summary>How much lower the log variances of the steps start in a dispersed chain.</summary>
    private const double Dispersal = 8;

    /// <summary>Before this iteration, a category's step says little of how hard it is.</summary>
    private const int FirstSorted = 20;

    private readonly FactorState<T> state;
    private readonly FactorSweep<T> sweep;
    private readonly FactorDraw draw;
    private RandomSource random;
    private long iterations;

    public FactorChain(CountBlocks<T> counts, FactorAnalysis analysis, RandomSource random, double targetAcceptance)
    {
        this.random = random;
        state = new(counts);
        Start(analysis);
        sweep = new(state, targetAcceptance);
        draw = new(state.Plan);
    }

    public ReadOnlySpan<double> Parameters => state.Hyperparameters.Parameters;

    public FactorPlan Plan => state.Plan;

    public Hyperparameters Hyperparameters => state.Hyperparameters;

    /// <summary>
    /// A quick cycle can pass for drift or for noise. The usual start finds the first mode, and this one the second.
    /// No move crosses between them, since every γ and κ would have to change at once. A wide table is left alone,
    /// because such a start spoils its factors.
    /// </summary>
    public void Disperse()
    {
        foreach (
            VarianceGroup group in Plan.Groups.Where(group =>
                Plan.IsNarrow && group is { IsRatio: true, Prior.IsLearned: true }
            )
        )
        {
            state.Hyperparameters.OfFactors[group.Place] -= Dispersal;
            state.Hyperparameters.OfCategories[group.Place] -= Dispersal;
            state.AddToAll(state.LogVariances, group.Place, -Dispersal);
        }
    }

    public void Resume(WarmStart start, int draw)
    {
        new FactorResumption<T>(state, start).Run(draw);
        sweep.TakeUpDampings();
    }

    public void Advance(WarmupStage stage)
    {
        if (stage.EndsWarmup)
        {
            sweep.Own.Trajectory.Tally = default;
        }

        // A wild sample is taken for an outlier before it may be taken for two jumps.
        bool mayJump = stage.Iteration >= stage.Warmup / 6;
        sweep.Run(ref random, stage.IsWarmup ? 1 / Math.Sqrt(stage.Iteration + 4) : 0, mayJump);
        iterations++;
        if (stage.IsWarmup)
        {
            state.Approximation.Add(state.Deviations);
            if (state.Approximation.Seen >= 2 + (stage.Iteration / 4))
            {
                state.Approximation.Refit();

                // A block takes as many leaps as its hardest categories need, so like goes with like.
                if (stage.Iteration >= FirstSorted && state.Blocks > 1)
                {
                    state.Counts.SortBy(sweep.Own.Trajectory.Steps);
                }
            }
        }
    }

    public void Pack(Span<float> target)
    {
        FactorPlan plan = state.Plan;
        state.Publish();
        for (int block = 0; block < state.Blocks; block++)
        {
            WriteLanes(block, state.LogVariances[block], draw.LogVariances.Span);
            WriteLanes(block, state.Coefficients[block], draw.Coefficients.Span);
            WriteDeviations(block);
        }

        for (int path = 0; path < sweep.Paths.Length; path++)
        {
            sweep.Paths[path].Join();
            for (int block = 0; block < state.Blocks; block++)
            {
                WriteLanes(
                    block,
                    sweep.Paths[path].Signals[block],
                    draw.SharedSignals.RowRange(path * plan.Samples, plan.Samples)
                );
            }

            sweep.Paths[path].Split();
        }

        state.Offsets.AsSpan(0, plan.Samples).CopyTo(draw.Offsets);
        state.Gammas.AsSpan(0, plan.Samples).CopyTo(draw.Gammas);
        state.Kappas.AsSpan(0, plan.Samples).CopyTo(draw.Kappas);
        for (int factor = 0; factor < plan.Factors; factor++)
        {
            state.FactorPath(factor).CopyTo(draw.FactorPath(factor));
        }

        state.Shifts.CopyTo(draw.Shifts);
        draw.Hyperparameters.CopyFrom(state.Hyperparameters);
        draw.Write(target);
    }

    public ChainReport Report(int number)
    {
        (long count, double steps, long leaps, double acceptances) = sweep.Own.Trajectory.Tally;
        double meanLeaps = (double)leaps / count;
        return new(
            number,
            StepSize: steps / count,
            Length: meanLeaps * steps / count,
            Acceptance: acceptances / count,
            Gradients: (long)(iterations * (meanLeaps + 1))
        );
    }

    private void Start(FactorAnalysis analysis)
    {
        FactorPlan plan = state.Plan;
        foreach (int place in plan.Parameters.Learned)
        {
            state.Hyperparameters.OfCategories[place] += StartSpread * NormalSampler.Next(ref random);
        }

        foreach (VarianceGroup group in plan.Groups)
        {
            state.AddToAll(state.LogVariances, group.Place, state.Hyperparameters.LogVariance(group));
        }

        analysis.Offsets.CopyTo(state.Offsets);
        Matrix scores = analysis.Scores(ref random);
        for (int factor = 0; factor < plan.Factors; factor++)
        {
            for (int t = 0; t < plan.Samples; t++)
            {
                state.FactorPath(factor)[t] = scores[t, factor] + (0.01 * NormalSampler.Next(ref random));
            }
        }
    }

    /// <summary>Writes a pack for each row to its categories' own columns.</summary>
    [MethodImpl(Jit.Hot)]
    private void WriteLanes(int block, T* packs, MatrixSpan target)
    {
        ReadOnlySpan<int> categories = state.Counts.CategoriesOf(block);
        for (int row = 0; row < target.Rows; row++)
        {
            Span<double> values = target.Row(row);
            for (int lane = 0; lane < categories.Length; lane++)
            {
                values[categories[lane]] = T.Get(packs + row, lane);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void WriteDeviations(int block)
    {
        for (int t = 0; t < state.Plan.Samples; t++)
        {
            T scaled =
                state.Deviations[block][t]
                * T.Sqrt(T.Max(state.Counts.Weights[block][t], T.Of(FactorDraw.PseudoCount)));
            WriteLanes(block, &scaled, draw.Deviations.RowRange(t, 1));
        }
    }
}
