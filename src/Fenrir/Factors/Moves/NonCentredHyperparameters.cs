namespace Fenrir;

/// <summary>
/// Non-centred steps of what all categories share in a layer: a typical value with its variances, σ with their
/// departures, a damping, or a variance of the factors with their paths.
/// </summary>
internal sealed unsafe class NonCentredHyperparameters<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>Stands for σ among the places of parameters.</summary>
    public const int Spread = -1;

    /// <summary>The best width of a step, in sds of its target.</summary>
    private const double WidthInSds = 2;

    private readonly FactorState<T> state;
    private readonly FactorSmoother<T>? factors;
    private readonly LayerBlock<T> block;
    private readonly NonCentredVariances<T> transport;
    private readonly Func<int, int, T> widthOf;
    private readonly Hierarchy<T> hierarchy;
    private readonly ScheduledStep[] ofCategories;
    private readonly ScheduledStep[] ofFactors;
    private readonly LayerSteps proposedSteps;
    private readonly Sheet<T> deviations;
    private readonly Sheet<T> coefficients;
    private readonly Sheet<T> densities;
    private readonly Sheet<T> logVariances;

    /// <summary>1 / σ² as warm-up left it, since a step's direction must not depend on what it moves.</summary>
    private double tunedPrecision = 1;

    /// <param name="state">The chain.</param>
    /// <param name="block">The layer.</param>
    /// <param name="transport">Its held noises.</param>
    /// <param name="factors">The factors, if they have this layer's states too.</param>
    /// <param name="widthOf">Gives the width of a block's own steps in a group.</param>
    public NonCentredHyperparameters(
        FactorState<T> state,
        LayerBlock<T> block,
        NonCentredVariances<T> transport,
        FactorSmoother<T>? factors,
        Func<int, int, T> widthOf
    )
    {
        this.widthOf = widthOf;
        this.state = state;
        this.block = block;
        this.transport = transport;
        this.factors = factors;
        FactorPlan plan = state.Plan;
        StateLayer layer = block.Steps.Layer;
        hierarchy = new(state);
        int[] places =
            layer == plan.Layers.Own
                ?
                [
                    .. plan.OwnGroups.Union(block.Held.Places).Intersect(plan.Parameters.Learned),
                    Spread,
                    .. layer.Dampings,
                ]
                : [.. layer.ShockGroups.Intersect(plan.Parameters.Learned), .. layer.Dampings];
        ofCategories = Array.ConvertAll(places, NewStep);
        ofFactors =
        [
            .. from variances in plan.Groups
            where factors is not null && plan.Factors > 0 && variances.FactorPrior is { IsLearned: true }
            where variances.IsRatio || variances.Place == plan.Noise
            select NewStep(variances.Place),
        ];
        proposedSteps = new(layer);
        deviations = new(state.Blocks, block.Count);
        coefficients = new(state.Blocks, block.Columns);
        densities = new(state.Blocks);
        logVariances = new(state.Blocks, plan.Volatility + 1);

        ScheduledStep NewStep(int place) => new(place, WidthInSds / Math.Sqrt(plan.Categories));
    }

    /// <summary>Whose values it moves. Only tests leave any out.</summary>
    public (bool Categories, bool Factors) Parts { get; set; } = (true, true);

    /// <summary>Every block's noises must be held.</summary>
    public void Run(ref RandomSource random, double rate)
    {
        if (rate > 0)
        {
            TuneFrequencies();
        }

        foreach (ScheduledStep step in ofCategories)
        {
            if (Parts.Categories && step.IsDue())
            {
                Step(ref random, step.Place, ref step.Width, 2 * rate);
            }
        }

        foreach (ScheduledStep step in ofFactors)
        {
            if (Parts.Factors && step.IsDue())
            {
                StepOfFactors(ref random, step.Place, ref step.Width, 2 * rate);
            }
        }
    }

    private void Step(ref RandomSource random, int place, ref double width, double rate)
    {
        double logRatio = Propose(place, TunedStep.Propose(ref random, width));
        if (IsDamping(place))
        {
            SetSteps(proposedSteps, hierarchy.Proposed);
            logRatio += factors?.LogRatio(proposedSteps.Packed) ?? 0;
            block.Smoother.Steps = proposedSteps.Packed;
        }

        logRatio += DecodeAll();
        block.Smoother.Steps = block.Steps.Packed;
        if (TunedStep.Decide(ref random, logRatio, ref width, rate))
        {
            Accept(place);
        }
    }

    /// <summary>
    /// The factors' own steps hold every log rate, which pins their variances where the counts are few. Here the rates
    /// follow.
    /// </summary>
    private void StepOfFactors(ref RandomSource random, int place, ref double width, double rate)
    {
        hierarchy.Begin().ShiftOfFactors(place, TunedStep.Propose(ref random, width));
        factors!.DrawNoises(ref random);
        factors.Follow(state.Hyperparameters, hierarchy.Proposed);
        for (int index = 0; index < state.Blocks; index++)
        {
            PackProducts<T>.Copy(state.LogVariances[index], logVariances[index], logVariances.Length);
        }

        if (TunedStep.Decide(ref random, hierarchy.LogRatio() + DecodeAll(), ref width, rate))
        {
            Accept(place);
        }
        else
        {
            factors.Follow(hierarchy.Proposed, state.Hyperparameters);
        }
    }

    /// <summary>Finds every block's δ and β under the proposal, and returns the change in their log density.</summary>
    private double DecodeAll()
    {
        double sum = 0;
        for (int index = 0; index < state.Blocks; index++)
        {
            block.Load(index);
            densities.First[index] = transport.Decode(logVariances[index], deviations[index], coefficients[index]);
            sum += T.Sum(state.Counts.MaskOf(index) * (densities.First[index] - transport.Densities[index]));
        }

        return sum;
    }

    /// <summary>
    /// Each value also has a cheap centred step. So it is stepped here the more often, the further this goes than that.
    /// </summary>
    private void TuneFrequencies()
    {
        FactorPlan plan = state.Plan;
        tunedPrecision = state.Hyperparameters.DeparturePrecision;
        foreach (ScheduledStep step in ofCategories)
        {
            if (!IsDamping(step.Place))
            {
                double precisionOfEach = step.Place == Spread ? 2 * plan.OwnGroups.Length : tunedPrecision;
                double centredWidth = WidthInSds / Math.Sqrt(plan.Categories * precisionOfEach);
                step.SetFrequency(centredWidth, plan.Samples);
            }
        }

        foreach (ScheduledStep step in ofFactors)
        {
            step.SetFrequency(factors!.WidthOf(step.Place), plan.Samples);
        }
    }

    /// <summary>Writes the proposed variances, and returns the change in the log prior.</summary>
    [MethodImpl(Jit.Hot)]
    private double Propose(int place, double step)
    {
        FactorPlan plan = state.Plan;
        Hyperparameters proposed = hierarchy.Begin();
        if (place == Spread)
        {
            proposed.LogSpread += step;
        }
        else
        {
            proposed.Shift(place, step);
        }

        T logJacobian = default;
        for (int index = 0; index < state.Blocks; index++)
        {
            T* own = logVariances[index];
            PackProducts<T>.Copy(state.LogVariances[index], own, logVariances.Length);
            if (place != Spread && !IsDamping(place))
            {
                own[place] += Freedom(index, place) * T.Of(step);
            }

            for (int i = 0; place == Spread && i < plan.OwnGroups.Length; i++)
            {
                VarianceGroup group = plan.GroupAt(plan.OwnGroups[i]);
                T logGrowth = Freedom(index, group.Place) * T.Of(step);
                own[group.Place] +=
                    (PackMath<T>.Exp(logGrowth) - T.Of(1)) * hierarchy.Departure(own, group, state.Hyperparameters);
                logJacobian += state.Counts.MaskOf(index) * logGrowth;
            }
        }

        return hierarchy.LogRatioWith(logVariances) + T.Sum(logJacobian);
    }

    /// <summary>
    /// The share of a step by which each category follows: its variance given the counts over that under the prior, as
    /// its own tuned steps show. So those that the counts pin down hold none of the others back.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private T Freedom(int index, int place)
    {
        T sd = widthOf(index, place) * T.Of(1 / WidthInSds);
        return T.Min(sd * sd * T.Of(tunedPrecision), T.Of(1));
    }

    private bool IsDamping(int place) => place != Spread && state.Plan.Parameters.All[place].IsFraction;

    private void SetSteps(LayerSteps steps, Hyperparameters hyperparameters)
    {
        steps.SetDampings(hyperparameters.Parameters);
        steps.SetScales(state.Gammas, state.Kappas);
        steps.SetShifts(steps.Layer == state.Plan.Layers.Own ? state.Shifts : []);
    }

    private void Accept(int place)
    {
        state.Hyperparameters.CopyFrom(hierarchy.Proposed);
        if (IsDamping(place))
        {
            SetSteps(block.Steps, state.Hyperparameters);
        }

        for (int index = 0; index < state.Blocks; index++)
        {
            block.Store(index, deviations[index]);
            PackProducts<T>.Copy(logVariances[index], state.LogVariances[index], logVariances.Length);
            PackProducts<T>.Copy(coefficients[index], state.Coefficients[index], block.Columns);
            transport.Densities[index] = densities.First[index];
        }
    }
}
