namespace Fenrir;

/// <summary>
/// Non-centred steps of what all categories share in a layer: a typical value with its variances, σ with their
/// departures, or a damping.
/// </summary>
internal sealed unsafe class TypicalTransport<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>Stands for σ among the places of parameters.</summary>
    public const int Spread = -1;

    /// <summary>The best width of a step, in sds of its target.</summary>
    private const double WidthInSds = 2;

    // A step is taken at every other iteration where it gains this much, and all together at most so often.
    private const double EvenGain = 3;
    private const double LeastFrequency = 0.05;
    private const double MostSteps = 1.7;

    private readonly FactorState<T> state;
    private readonly FactorSmoother<T>? factors;
    private readonly LayerBlock<T> block;
    private readonly VarianceTransport<T> transport;
    private readonly Func<int, int, T> widthOf;
    private readonly Hierarchy<T> hierarchy;
    private readonly int[] places;
    private readonly double[] widths;
    private readonly double[] credits;
    private readonly double[] frequencies;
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
    public TypicalTransport(
        FactorState<T> state,
        LayerBlock<T> block,
        VarianceTransport<T> transport,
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
        places =
            layer == plan.Layers.Own
                ?
                [
                    .. plan.OwnGroups.Union(block.Held.Places).Intersect(plan.Parameters.Learned),
                    Spread,
                    .. layer.Dampings,
                ]
                : [.. layer.ShockGroups.Intersect(plan.Parameters.Learned), .. layer.Dampings];
        widths = [.. places.Select(_ => WidthInSds / Math.Sqrt(plan.Categories))];
        credits = new double[places.Length];
        frequencies = [.. places.Select(_ => 1.0)];
        proposedSteps = new(layer);
        deviations = new(state.Blocks, block.Count);
        coefficients = new(state.Blocks, block.Columns);
        densities = new(state.Blocks);
        logVariances = new(state.Blocks, plan.Volatility + 1);
    }

    /// <summary>Every block's noises must be held.</summary>
    public void Run(ref RandomSource random, double rate)
    {
        if (rate > 0)
        {
            TuneFrequencies();
        }

        for (int i = 0; i < places.Length; i++)
        {
            credits[i] += frequencies[i];
            if (credits[i] >= 1)
            {
                credits[i]--;
                Step(ref random, places[i], ref widths[i], 2 * rate);
            }
        }
    }

    /// <summary>Every block's noises must be held.</summary>
    public void Step(ref RandomSource random, int place, ref double width, double rate)
    {
        double logRatio = Propose(place, TunedStep.Propose(ref random, width));
        if (IsDamping(place))
        {
            SetSteps(proposedSteps, hierarchy.Proposed);
            logRatio += factors?.LogRatio(proposedSteps.Packed) ?? 0;
            block.Smoother.Steps = proposedSteps.Packed;
        }

        for (int index = 0; index < state.Blocks; index++)
        {
            block.Load(index);
            densities.First[index] = transport.Decode(logVariances[index], deviations[index], coefficients[index]);
            logRatio += T.Sum(state.Counts.MaskOf(index) * (densities.First[index] - transport.Densities[index]));
        }

        block.Smoother.Steps = block.Steps.Packed;
        if (TunedStep.Decide(ref random, logRatio, ref width, rate))
        {
            Accept(place);
        }
    }

    /// <summary>
    /// The categories' own steps serve a value that each of them pins down. So it is stepped here the more often, the
    /// further that goes beside the σ / √D that they allow.
    /// </summary>
    private void TuneFrequencies()
    {
        tunedPrecision = state.Typicals.DeparturePrecision;
        double total = 0;
        for (int i = 0; i < places.Length; i++)
        {
            double ofEach = places[i] == Spread ? 1 : state.Typicals.DeparturePrecision;
            double gain = Math.Max(0, (Math.Pow(widths[i] / WidthInSds, 2) * state.Plan.Categories * ofEach) - 1);
            frequencies[i] = IsDamping(places[i]) ? 1 : Math.Max(LeastFrequency, gain / (EvenGain + gain));
            total += IsDamping(places[i]) ? 0 : frequencies[i];
        }

        for (int i = 0; i < places.Length; i++)
        {
            frequencies[i] *= IsDamping(places[i]) ? 1 : Math.Min(1, MostSteps / total);
        }
    }

    /// <summary>Writes the proposed variances, and returns the change in the log prior.</summary>
    [MethodImpl(Jit.Hot)]
    private double Propose(int place, double step)
    {
        FactorPlan plan = state.Plan;
        Typicals proposed = hierarchy.Begin();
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
                    (PackMath<T>.Exp(logGrowth) - T.Of(1)) * hierarchy.Departure(own, group, state.Typicals);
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

    private void SetSteps(LayerSteps steps, Typicals typicals)
    {
        steps.SetDampings(typicals.Parameters);
        steps.SetScales(state.Gammas, state.Kappas);
        steps.SetShifts(steps.Layer == state.Plan.Layers.Own ? state.Shifts : []);
    }

    private void Accept(int place)
    {
        state.Typicals.CopyFrom(hierarchy.Proposed);
        if (IsDamping(place))
        {
            SetSteps(block.Steps, state.Typicals);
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
