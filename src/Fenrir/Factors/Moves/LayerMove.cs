namespace Fenrir;

/// <summary>
/// All that is done to the categories in one layer, a block at a time while it is in the cache: a trajectory, a step in
/// each of its variances, and its part of one step in a typical value. It leaves the layer's noises drawn.
/// </summary>
internal sealed unsafe class LayerMove<T>
    where T : unmanaged, IPack<T>
{
    private const double FirstWidth = 0.3;

    private readonly FactorState<T> state;
    private readonly FactorSmoother<T>? factors;
    private readonly LayerBlock<T> block;
    private readonly VarianceTransport<T> transport;
    private readonly Hierarchy<T> hierarchy;
    private readonly VarianceGroup[] ownGroups;
    private readonly Sheet<T> ownWidths;
    private readonly int[] commonPlaces;
    private readonly double[] commonWidths;
    private readonly LayerSteps proposedSteps;
    private readonly Sheet<T> shiftedDeviations;
    private readonly Sheet<T> shiftedCoefficients;
    private readonly T* logVariances;
    private int turn;

    /// <param name="state">The chain.</param>
    /// <param name="block">The layer.</param>
    /// <param name="factors">The factors, if they have this layer's states too.</param>
    /// <param name="targetAcceptance">That of trajectories.</param>
    public LayerMove(FactorState<T> state, LayerBlock<T> block, FactorSmoother<T>? factors, double targetAcceptance)
    {
        this.state = state;
        this.block = block;
        this.factors = factors;
        FactorPlan plan = state.Plan;
        Layer layer = block.Steps.Layer;
        Trajectory = new(block, state.Counts, targetAcceptance);
        transport = new(block, state);
        hierarchy = new(state);
        bool isOwn = layer == plan.Layers.Own;
        int[] moving = isOwn ? [plan.Noise, .. layer.ShockGroups.Distinct()] : [.. layer.ShockGroups.Distinct()];
        ownGroups = Array.ConvertAll(moving, plan.GroupAt);
        IEnumerable<int> starts = plan.Groups.Where(group => isOwn && group is { Varies: true, IsRatio: false }).Select(group => group.Place);
        commonPlaces = [.. moving.Union(starts).Intersect(plan.Parameters.Learned), .. layer.Dampings];
        commonWidths = [.. commonPlaces.Select(_ => FirstWidth / Math.Sqrt(plan.Categories))];
        ownWidths = new(state.Blocks, ownGroups.Length);
        for (int index = 0; index < state.Blocks; index++)
        {
            ownWidths.Row(index).Fill(T.Of(FirstWidth));
        }

        proposedSteps = new(layer);
        shiftedDeviations = new(state.Blocks, block.Count);
        shiftedCoefficients = new(state.Blocks, block.Columns);
        logVariances = block.NewBuffer(plan.Volatility + 1);
    }

    public CellTrajectory<T> Trajectory { get; }

    /// <summary>Which of its parts run. Only tests leave any out.</summary>
    public (bool Trajectory, bool Variances, bool Typical) Parts { get; set; } = (true, true, true);

    public void Run(ref RandomSource random, double rate)
    {
        int common = Parts.Typical && commonPlaces.Length > 0 ? turn++ % commonPlaces.Length : -1;
        double logRatio = common < 0 ? 0 : ProposeTypical(ref random, common);
        for (int index = 0; index < state.Blocks; index++)
        {
            T density = MoveBlock(ref random, index, rate);
            if (common >= 0)
            {
                logRatio += T.Sum(state.Counts.MaskOf(index) * (DecodeTypical(commonPlaces[common]) - density));
            }
        }

        // The prior is asked last, since the blocks' own steps have moved what it depends on.
        if (common >= 0 && GuidedStep.Decide(ref random, logRatio + hierarchy.LogRatio(commonPlaces[common]), ref commonWidths[common], 2 * rate))
        {
            AcceptTypical(commonPlaces[common]);
        }

        for (int index = 0; index < state.Blocks; index++)
        {
            transport.Release(index);
        }
    }

    /// <summary>Returns the log density of the block's variances, given its held noises.</summary>
    [MethodImpl(Jit.Hot)]
    private T MoveBlock(ref RandomSource random, int index, double rate)
    {
        block.Load(index);
        T evidence = block.Evidence(block.LogVariances);
        if (Parts.Trajectory)
        {
            Trajectory.Run(ref random, rate);
        }
        else
        {
            Trajectory.DrawVelocities(ref random);
        }

        transport.Encode(ref random);
        T density = evidence - block.Remainder(block.Deviations);
        for (int i = 0; Parts.Variances && i < ownGroups.Length; i++)
        {
            density = StepVariance(ref random, ownGroups[i], ref ownWidths[index][i], density, rate);
        }

        block.Store(index, block.Deviations);
        return density;
    }

    [MethodImpl(Jit.Hot)]
    private T StepVariance(ref RandomSource random, VarianceGroup group, ref T width, T density, double rate)
    {
        T* current = block.LogVariances;
        T step = width * (PackRandom<T>.Uniform(ref random) + T.Of(0.5));
        PackProducts<T>.Copy(current, logVariances, state.LogVariances.Length);
        logVariances[group.Place] += step;
        T proposed = transport.Decode(logVariances, shiftedDeviations[block.Index], shiftedCoefficients[block.Index]);
        T departure = current[group.Place] - current[state.Plan.Volatility] - T.Of(state.Typicals.LogVariance(group));
        T logRatio = proposed - density - (step * T.Fma(step, T.Of(0.5), departure));
        T threshold = PackRandom<T>.Threshold(ref random);
        block.Choose(threshold, logRatio, shiftedDeviations[block.Index], shiftedCoefficients[block.Index]);
        current[group.Place] = T.IfLess(threshold, logRatio, logVariances[group.Place], current[group.Place]);
        width = GuidedStep.Next(width, threshold, logRatio, rate);
        return T.IfLess(threshold, logRatio, proposed, density);
    }

    private bool IsDamping(int place) => state.Plan.Parameters.All[place].IsFraction;

    /// <summary>Returns the change in the factors' log density.</summary>
    private double ProposeTypical(ref RandomSource random, int common)
    {
        hierarchy.Begin().Shift(commonPlaces[common], GuidedStep.Propose(ref random, commonWidths[common]));
        if (!IsDamping(commonPlaces[common]))
        {
            return 0;
        }

        proposedSteps.SetDampings(hierarchy.Proposed.Parameters);
        proposedSteps.SetScales(state.Gammas, state.Kappas);
        return factors?.LogRatio(proposedSteps.Packed) ?? 0;
    }

    private T DecodeTypical(int place)
    {
        PackProducts<T>.Copy(block.LogVariances, logVariances, state.LogVariances.Length);
        if (IsDamping(place))
        {
            block.Smoother.Steps = proposedSteps.Packed;
        }
        else
        {
            logVariances[place] += T.Of(hierarchy.StepOf(state.Plan.GroupAt(place)));
        }

        T density = transport.Decode(logVariances, shiftedDeviations[block.Index], shiftedCoefficients[block.Index]);
        block.Smoother.Steps = block.Steps.Packed;
        return density;
    }

    private void AcceptTypical(int place)
    {
        hierarchy.Accept(place);
        if (IsDamping(place))
        {
            block.Steps.SetDampings(state.Typicals.Parameters);
            block.Steps.SetScales(state.Gammas, state.Kappas);
        }

        for (int index = 0; index < state.Blocks; index++)
        {
            block.Store(index, shiftedDeviations[index]);
            PackProducts<T>.Copy(shiftedCoefficients[index], state.Coefficients[index], block.Columns);
        }
    }
}
