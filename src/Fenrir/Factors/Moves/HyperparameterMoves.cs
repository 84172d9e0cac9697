namespace Fenrir;

/// <summary>
/// Moves of the typical values that no count can see: each given its categories' variances, and along the ridges on
/// which they trade off against the loadings, the volatilities, γ and κ.
/// </summary>
internal sealed unsafe class HyperparameterMoves<T>(FactorState<T> state)
    where T : unmanaged, IPack<T>
{
    private const int Tries = 3;

    private readonly FactorPlan plan = state.Plan;
    private readonly Hierarchy<T> hierarchy = new(state);

    /// <summary>A fixed ratio ties a variance to the noise's, which then cannot move by itself.</summary>
    private readonly bool noiseMovesAlone = state.Plan.Groups.All(group => group.Prior.IsLearned || !group.IsRatio);

    public void GivenVariances(ref RandomSource random)
    {
        foreach (VarianceGroup group in plan.Groups)
        {
            for (int i = 0; group.Prior.IsLearned && i < Tries; i++)
            {
                hierarchy
                    .Begin()
                    .Shift(
                        group.Place,
                        Step(
                            ref random,
                            plan.Categories * (group.Varies ? state.Hyperparameters.DeparturePrecision : 0.5)
                        )
                    );
                if (Metropolis.Accepts(ref random, hierarchy.LogRatio()))
                {
                    hierarchy.Accept();
                }
            }
        }
    }

    public void SpreadGivenVariances(ref RandomSource random)
    {
        for (int i = 0; i < Tries; i++)
        {
            hierarchy.Begin().LogSpread += Step(ref random, 2.0 * plan.Categories * plan.OwnGroups.Length);
            if (Metropolis.Accepts(ref random, hierarchy.LogRatioWith(state.LogVariances)))
            {
                hierarchy.Accept();
            }
        }
    }

    /// <summary>All loadings grow, and the factors shrink with their variances.</summary>
    public void AgainstLoadings(ref RandomSource random)
    {
        double count = (double)plan.Categories * plan.Factors;
        for (int i = 0; plan.Factors > 0 && i < Tries; i++)
        {
            double step = Step(ref random, 2 * count);
            ShiftFactors(hierarchy.Begin(), -2 * step);
            double ofLoadings = (step * count) - (0.5 * StandardSquaresOfLoadings() * (Math.Exp(2 * step) - 1));
            if (Metropolis.Accepts(ref random, ofLoadings + hierarchy.LogRatio()))
            {
                hierarchy.Accept();
                ScaleLoadings(Math.Exp(step));
            }
        }
    }

    /// <summary>All volatilities grow with their loadings, and the typical values shrink.</summary>
    public void AgainstVolatilities(ref RandomSource random)
    {
        for (int i = 0; i < Tries; i++)
        {
            double step = Step(ref random, plan.Categories);
            Hyperparameters proposed = hierarchy.Begin();
            ShiftFactors(proposed, -step);
            foreach (VarianceGroup group in plan.Groups)
            {
                proposed.OfCategories[group.Place] -= group is { IsRatio: false, Varies: true, Prior.IsLearned: true }
                    ? step
                    : 0;
            }

            double ofVolatilities =
                -step * (state.Total(state.LogVariances, plan.Volatility) + (0.5 * plan.Categories * step));
            if (Metropolis.Accepts(ref random, ofVolatilities + hierarchy.LogRatio(volatilityStep: step)))
            {
                hierarchy.Accept();
                state.AddToAll(state.LogVariances, plan.Volatility, step);
                ScaleLoadings(Math.Exp(step / 2));
            }
        }
    }

    /// <summary>Every γ, or every κ, grows, and the variances that they multiply shrink.</summary>
    public void AgainstTails(
        ref RandomSource random,
        VarianceGroup group,
        Span<double> tails,
        ReadOnlySpan<bool> isFree
    )
    {
        if (!group.Prior.IsLearned || !(group.IsRatio || noiseMovesAlone))
        {
            return;
        }

        (int count, double reciprocals) = (0, 0);
        for (int t = 0; t < isFree.Length; t++)
        {
            (count, reciprocals) = isFree[t] ? (count + 1, reciprocals + (1 / tails[t])) : (count, reciprocals);
        }

        double growth = 1;
        for (int i = 0; i < Tries; i++)
        {
            double step = Step(ref random, FactorPlan.TailShape * count);
            hierarchy.Begin().Shift(group.Place, -step);
            hierarchy.Proposed.ShiftOfFactors(group.Place, -step);
            double ofTails = -FactorPlan.TailShape * ((count * step) + (reciprocals / growth * (Math.Exp(-step) - 1)));
            if (Metropolis.Accepts(ref random, ofTails + hierarchy.LogRatio(group.Place)))
            {
                hierarchy.Accept(group.Place);
                growth *= Math.Exp(step);
            }
        }

        for (int t = 0; t < isFree.Length; t++)
        {
            tails[t] *= isFree[t] ? growth : 1;
        }
    }

    private static double Step(ref RandomSource random, double precision) =>
        2 * NormalSampler.Next(ref random) / Math.Sqrt(precision);

    /// <summary>Multiplies all the factors' variances. Their ratios stay as they are.</summary>
    private void ShiftFactors(Hyperparameters hyperparameters, double step)
    {
        foreach (VarianceGroup group in plan.Groups)
        {
            hyperparameters.OfFactors[group.Place] += group is { IsRatio: false, FactorPrior: not null } ? step : 0;
        }
    }

    private void ScaleLoadings(double growth)
    {
        for (int factor = 0; factor < plan.Factors; factor++)
        {
            ColumnExchange<T>.Scale(state, plan.FirstFactor + factor, growth);
        }
    }

    [MethodImpl(Jit.Hot)]
    private double StandardSquaresOfLoadings()
    {
        T sum = default;
        for (int block = 0; block < state.Blocks; block++)
        {
            T precision = state.Counts.MaskOf(block) * PackMath<T>.Exp(-state.LogVariances[block][plan.Volatility]);
            sum = T.Fma(
                precision,
                PackProducts<T>.Dot(state.LoadingsOf(block), state.LoadingsOf(block), plan.Factors),
                sum
            );
        }

        return T.Sum(sum);
    }
}
