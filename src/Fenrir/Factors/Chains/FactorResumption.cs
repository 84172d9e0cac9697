namespace Fenrir;

/// <summary>
/// Puts a new chain where one of an earlier fit ended, with the Gaussian approximation that its last draws give. What
/// that fit lacks keeps its cold start.
/// </summary>
internal sealed unsafe class FactorResumption<T>(FactorState<T> state, WarmStart start)
    where T : unmanaged, IPack<T>
{
    /// <summary>About as many as the last window of a cold warm-up has.</summary>
    private const int DrawsForApproximation = 48;

    private readonly FactorPlan plan = state.Plan;
    private readonly FactorPlan before = new(start.Earlier.Design);

    /// <summary>The categories must still be in the table's order.</summary>
    public void Run(int last)
    {
        var draw = new FactorDraw(before);
        Sheet<T> isKnown = KnownCells();
        int count = Math.Min(DrawsForApproximation, start.Earlier.DrawsPerChain);
        for (int index = last - count + 1; index <= last; index++)
        {
            using DrawLease kept = start.Earlier.Kept.Stored(start.Earlier).Read(index);
            draw.Read(kept.Values);
            TakeDeviations(draw, isKnown);
            state.Approximation.Add(state.Deviations);
        }

        state.Approximation.Settle(isKnown);
        TakeTypicals(draw, last);
        TakeCategories(draw);
        TakeSamples(draw);
    }

    private Sheet<T> KnownCells()
    {
        Sheet<T> isKnown = state.Counts.NewCells();
        for (int t = 0; t < plan.Samples; t++)
        {
            for (int d = 0; d < plan.Categories; d++)
            {
                FactorState<T>.Write(isKnown, d, t, start.Knows(t, d) ? 1 : 0);
            }
        }

        return isKnown;
    }

    [MethodImpl(Jit.Hot)]
    private void TakeDeviations(FactorDraw draw, Sheet<T> isKnown)
    {
        for (int t = 0; t < plan.Samples; t++)
        {
            ReadOnlySpan<double> scaled = draw.Deviations.Row(Math.Max(0, start.Samples[t]));
            for (int block = 0; block < state.Blocks; block++)
            {
                T pack = default;
                ReadOnlySpan<int> categories = state.Counts.CategoriesOf(block);
                for (int lane = 0; lane < categories.Length; lane++)
                {
                    T.Set(&pack, lane, scaled[Math.Max(0, start.Categories[categories[lane]])]);
                }

                T deviation = pack / T.Sqrt(state.Counts.Weights[block][t]);
                state.Deviations[block][t] = T.IfLess(default, isKnown[block][t], deviation, default);
            }
        }
    }

    private void TakeTypicals(FactorDraw draw, int index)
    {
        foreach ((int place, double value) in start.ParametersOf(index))
        {
            state.Hyperparameters.OfCategories[place] = value;
        }

        foreach (VarianceGroup group in plan.Groups.Where(group => group.FactorPrior is { IsLearned: true }))
        {
            state.Hyperparameters.OfFactors[group.Place] = draw.Hyperparameters.OfFactors[group.Place];
        }
    }

    private void TakeCategories(FactorDraw draw)
    {
        for (int d = 0; d < plan.Categories; d++)
        {
            int known = start.Categories[d];
            foreach (VarianceGroup group in plan.Groups)
            {
                bool isOwn = known >= 0 && group.Varies && before.Groups.Any(old => old.Place == group.Place);
                double value = isOwn ? draw.LogVariances[group.Place, known] : state.Hyperparameters.LogVariance(group);
                FactorState<T>.Write(state.LogVariances, d, group.Place, value);
            }

            if (known < 0)
            {
                continue;
            }

            FactorState<T>.Write(state.LogVariances, d, plan.Volatility, draw.LogVariances[plan.Volatility, known]);
            for (int factor = 0; factor < plan.Factors; factor++)
            {
                double loading = draw.Coefficients[before.FirstFactor + factor, known];
                FactorState<T>.Write(state.Coefficients, d, plan.FirstFactor + factor, loading);
            }
        }
    }

    /// <summary>A new sample starts like the last known one before it, at its own depth.</summary>
    private void TakeSamples(FactorDraw draw)
    {
        int like = Array.Find(start.Samples, sample => sample >= 0);
        for (int t = 0; t < plan.Samples; t++)
        {
            like = start.Samples[t] >= 0 ? start.Samples[t] : like;
            CountRow now = plan.Design.Observed[t];
            CountRow then = before.Design.Observed[like];
            state.Offsets[t] = draw.Offsets[like] + Math.Log((double)now.Total / then.Total);
            for (int factor = 0; factor < plan.Factors; factor++)
            {
                state.FactorPath(factor)[t] = draw.FactorPath(factor)[like];
            }

            if (start.Samples[t] >= 0)
            {
                state.Gammas[t] = draw.Gammas[like];
                state.Kappas[t] = plan.HasKappa[t] ? draw.Kappas[like] : 1;
            }
        }
    }
}
