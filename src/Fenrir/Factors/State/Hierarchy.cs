namespace Fenrir;

/// <summary>A proposal for the typical values, and what the prior of the categories' variances makes of it.</summary>
internal sealed unsafe class Hierarchy<T>(FactorState<T> state)
    where T : unmanaged, IPack<T>
{
    /// <summary>No group's variances move with the proposal.</summary>
    public const int None = -1;

    private readonly FactorPlan plan = state.Plan;

    public Hyperparameters Proposed { get; } = new(state.Plan);

    /// <summary>Starts a proposal from where the chain is.</summary>
    public Hyperparameters Begin()
    {
        Proposed.CopyFrom(state.Hyperparameters);
        return Proposed;
    }

    /// <summary>How far the proposal moves a group's typical log variance.</summary>
    public double StepOf(VarianceGroup group) => Proposed.LogVariance(group) - state.Hyperparameters.LogVariance(group);

    /// <summary>The change in the log prior.</summary>
    /// <param name="carried">The group whose variances all move with their typical value.</param>
    /// <param name="volatilityStep">What is added to every volatility.</param>
    [MethodImpl(Jit.Hot)]
    public double LogRatio(int carried = None, double volatilityStep = 0)
    {
        double sum = Proposed.LogPrior() - state.Hyperparameters.LogPrior();
        foreach (VarianceGroup group in plan.Groups)
        {
            double step = StepOf(group) + (group.Varies ? volatilityStep : 0);
            if (group.Place != carried && step != 0)
            {
                sum += group.Varies ? OfVariances(group, step) : OfCoefficients(group, step);
            }
        }

        return sum;
    }

    [MethodImpl(Jit.Hot)]
    public void Accept(int carried = None)
    {
        foreach (VarianceGroup group in plan.Groups)
        {
            if (group.Place == carried || !group.Varies)
            {
                state.AddToAll(state.LogVariances, group.Place, StepOf(group));
            }
        }

        state.Hyperparameters.CopyFrom(Proposed);
    }

    /// <summary>
    /// How far a block's log variances in a group lie from their typical value plus their volatilities.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public T Departure(T* logVariances, VarianceGroup group, Hyperparameters hyperparameters) =>
        logVariances[group.Place] - logVariances[plan.Volatility] - T.Of(hyperparameters.LogVariance(group));

    /// <summary>The log prior of a block's volatilities and log variances, up to a constant.</summary>
    [MethodImpl(Jit.Hot)]
    public T LogPriorOf(T* logVariances, Hyperparameters hyperparameters)
    {
        T sum = T.Of(-0.5) * logVariances[plan.Volatility] * logVariances[plan.Volatility];
        foreach (VarianceGroup group in plan.Groups)
        {
            if (group.Varies)
            {
                sum += Departures.LogPrior(
                    group.Tails,
                    Departure(logVariances, group, hyperparameters),
                    hyperparameters
                );
            }
        }

        return sum;
    }

    /// <summary>
    /// The change in the log prior if the varying groups take new log variances, and nothing else moves.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double LogRatioWith(Sheet<T> logVariances)
    {
        double sum = Proposed.LogPrior() - state.Hyperparameters.LogPrior();
        for (int block = 0; block < state.Blocks; block++)
        {
            T change =
                LogPriorOf(logVariances[block], Proposed)
                - LogPriorOf(state.LogVariances[block], state.Hyperparameters);
            sum += T.Sum(state.Counts.MaskOf(block) * change);
        }

        return sum;
    }

    /// <summary>Each log variance is its typical value plus the volatility plus a departure.</summary>
    [MethodImpl(Jit.Hot)]
    private double OfVariances(VarianceGroup group, double step)
    {
        T sum = default;
        for (int block = 0; block < state.Blocks; block++)
        {
            T before = Departure(state.LogVariances[block], group, state.Hyperparameters);
            T after = before - T.Of(step);
            T change =
                Departures.LogPrior(group.Tails, after, state.Hyperparameters)
                - Departures.LogPrior(group.Tails, before, state.Hyperparameters);
            sum = T.Fma(state.Counts.MaskOf(block), change, sum);
        }

        return T.Sum(sum);
    }

    /// <summary>A variance that all categories have is seen through their coefficients.</summary>
    [MethodImpl(Jit.Hot)]
    private double OfCoefficients(VarianceGroup group, double step)
    {
        T squares = default;
        int count = 0;
        for (int column = 0; column < plan.Columns; column++)
        {
            for (int block = 0; block < state.Blocks && plan.ColumnGroups[column] == group.Place; block++)
            {
                T coefficient = state.Coefficients[block][column];
                squares = T.Fma(coefficient * state.Counts.MaskOf(block), coefficient, squares);
            }

            count += plan.ColumnGroups[column] == group.Place ? plan.Categories : 0;
        }

        double standardSquares = T.Sum(squares) * Math.Exp(-state.Hyperparameters.LogVariance(group));
        return -0.5 * ((count * step) + (standardSquares * (Math.Exp(-step) - 1)));
    }
}
