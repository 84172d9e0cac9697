namespace Fenrir;

/// <summary>
/// Non-centred steps of what all categories share in a layer: a typical value with all its variances, or a damping.
/// </summary>
internal sealed unsafe class TypicalTransport<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>The best width of a step, in sds of its target.</summary>
    private const double WidthInSds = 2;
    private const double LeastFrequency = 0.05;

    private readonly FactorState<T> state;
    private readonly FactorSmoother<T>? factors;
    private readonly LayerBlock<T> block;
    private readonly VarianceTransport<T> transport;
    private readonly Hierarchy<T> hierarchy;
    private readonly int[] places;
    public readonly double[] widths;
    private readonly double[] credits;
    private readonly LayerSteps proposedSteps;
    private readonly Sheet<T> deviations;
    private readonly Sheet<T> coefficients;
    private readonly Sheet<T> densities;
    private readonly T* logVariances;

    /// <param name="state">The chain.</param>
    /// <param name="block">The layer.</param>
    /// <param name="transport">Its held noises.</param>
    /// <param name="factors">The factors, if they have this layer's states too.</param>
    public TypicalTransport(
        FactorState<T> state,
        LayerBlock<T> block,
        VarianceTransport<T> transport,
        FactorSmoother<T>? factors
    )
    {
        this.state = state;
        this.block = block;
        this.transport = transport;
        this.factors = factors;
        FactorPlan plan = state.Plan;
        Layer layer = block.Steps.Layer;
        hierarchy = new(state);
        IEnumerable<int> groups =
            layer == plan.Layers.Own
                ?
                [
                    .. layer.ShockGroups,
                    .. plan
                        .Groups.Where(group => group is { IsRatio: false, Varies: true })
                        .Select(group => group.Place),
                ]
                : layer.ShockGroups;
        places = [.. groups.Intersect(plan.Parameters.Learned), .. layer.Dampings];
        widths = [.. places.Select(_ => WidthInSds / Math.Sqrt(plan.Categories))];
        credits = new double[places.Length];
        proposedSteps = new(layer);
        deviations = new(state.Blocks, block.Count);
        coefficients = new(state.Blocks, block.Columns);
        densities = new(state.Blocks);
        logVariances = block.NewBuffer(plan.Volatility + 1);
    }

    /// <summary>
    /// The categories' own steps serve a typical value that each of them pins down. So this steps it the more often,
    /// the further it goes beside the 1 / √D that they allow.
    /// </summary>
    public void Run(ref RandomSource random, double rate)
    {
        for (int i = 0; i < places.Length; i++)
        {
            double gain = Math.Pow(widths[i] / WidthInSds, 2) * state.Plan.Categories;
            credits[i] += IsDamping(places[i]) ? 1 : Math.Max(LeastFrequency, gain / (Half + gain));
            if (credits[i] >= 1)
            {
                credits[i]--;
                Step(ref random, places[i], ref widths[i], 2 * rate);
            }
        }
    }

    private static readonly double Half = Tune.Get("HALF", 3);

    /// <summary>Every block's noises must be held.</summary>
    public void Step(ref RandomSource random, int place, ref double width, double rate)
    {
        hierarchy.Begin().Shift(place, TunedStep.Propose(ref random, width));
        double logRatio = hierarchy.LogRatio(place);
        double change = IsDamping(place) ? 0 : hierarchy.StepOf(state.Plan.GroupAt(place));
        if (IsDamping(place))
        {
            SetSteps(proposedSteps, hierarchy.Proposed);
            logRatio += factors?.LogRatio(proposedSteps.Packed) ?? 0;
            block.Smoother.Steps = proposedSteps.Packed;
        }

        for (int index = 0; index < state.Blocks; index++)
        {
            block.Load(index);
            PackProducts<T>.Copy(block.LogVariances, logVariances, state.LogVariances.Length);
            logVariances[place] += T.Of(change);
            densities.First[index] = transport.Decode(logVariances, deviations[index], coefficients[index]);
            logRatio += T.Sum(state.Counts.MaskOf(index) * (densities.First[index] - transport.Densities[index]));
        }

        block.Smoother.Steps = block.Steps.Packed;
        if (TunedStep.Decide(ref random, logRatio, ref width, rate))
        {
            Accept(place);
        }
    }

    private bool IsDamping(int place) => state.Plan.Parameters.All[place].IsFraction;

    private void SetSteps(LayerSteps steps, Typicals typicals)
    {
        steps.SetDampings(typicals.Parameters);
        steps.SetScales(state.Gammas, state.Kappas);
    }

    private void Accept(int place)
    {
        hierarchy.Accept(place);
        if (IsDamping(place))
        {
            SetSteps(block.Steps, state.Typicals);
        }

        for (int index = 0; index < state.Blocks; index++)
        {
            block.Store(index, deviations[index]);
            PackProducts<T>.Copy(coefficients[index], state.Coefficients[index], block.Columns);
            transport.Densities[index] = densities.First[index];
        }
    }
}
