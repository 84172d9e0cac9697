namespace Fenrir;

/// <summary>
/// All that is done to the categories in one layer: for each block, while it is in the cache, a trajectory and a step
/// in each of its variances; and then steps in what they share. It leaves the layer's noises drawn.
/// </summary>
internal sealed unsafe class LayerMove<T>
    where T : unmanaged, IPack<T>
{
    private const double FirstWidth = 0.5;

    // A few hard categories slow every centred log-ratio, so a block gets work by the leaps that it needs: one step of
    // its variances up to the first of these, all of them past it, and another visit for each multiple of the second.
    private const int EasyLeaps = 5;
    private const int HardLeaps = 16;
    private const int MostVisits = 3;

    private readonly FactorState<T> state;
    private readonly LayerBlock<T> block;
    private readonly NonCentredVariances<T> transport;
    private readonly Hierarchy<T> hierarchy;

    /// <summary>Null for a walk, whose variance the other steps move as well.</summary>
    private readonly CentredVariances<T>? givenRates;

    /// <summary>Null for a shared layer.</summary>
    private readonly AbsenceScale<T>? absences;

    /// <summary>For each kind of step, the log variances that it moves together.</summary>
    private readonly int[][] groups;
    private readonly Sheet<T> widths;

    /// <summary>For each block, the kind of step that is next.</summary>
    private readonly int[] turns;
    private readonly T* logVariances;
    private readonly T* deviations;
    private readonly T* coefficients;

    /// <param name="state">The chain.</param>
    /// <param name="block">The layer.</param>
    /// <param name="factors">The factors, if they have this layer's states too.</param>
    /// <param name="targetAcceptance">That of trajectories.</param>
    public LayerMove(FactorState<T> state, LayerBlock<T> block, FactorSmoother<T>? factors, double targetAcceptance)
    {
        this.state = state;
        this.block = block;
        FactorPlan plan = state.Plan;
        StateLayer layer = block.Steps.Layer;
        Trajectory = new(block, state.Counts, targetAcceptance);
        transport = new(block, state);
        hierarchy = new(state);
        IEnumerable<int[]> ofShocks = layer.ShockGroups.Union(block.Held.Places).Select(group => new[] { group });

        // Many starts pin their variance. That matters where it may lie far from the rest, or where its typical value
        // is fixed, so that it holds back the volatility.
        IEnumerable<int[]> ofStarts =
            from place in layer.StartGroups.Distinct()
            where layer.Runs.Length > 1 && plan.GroupAt(place) is { Tails: not null } or { Prior.IsLearned: false }
            select new[] { place };
        groups =
            layer == plan.Layers.Own
                ?
                [
                    [plan.Noise],
                    .. ofShocks,
                    .. ofStarts,
                    [plan.Volatility, .. plan.OwnGroups],
                ]
                : [.. ofShocks];
        turns = new int[state.Blocks];
        widths = state.Counts.NewSheet(groups.Length, FirstWidth);
        Typical = new(state, block, transport, factors, WidthOf);
        givenRates = layer.IsWalk ? null : new(state, block);
        absences = layer == plan.Layers.Own ? new(state, block) : null;
        logVariances = block.NewBuffer(plan.Volatility + 1);
        deviations = block.NewBuffer(block.Count);
        coefficients = block.NewBuffer(block.Columns);
    }

    public CellTrajectory<T> Trajectory { get; }

    public NonCentredHyperparameters<T> Typical { get; }

    /// <summary>Which of its parts run. Only tests leave any out.</summary>
    public (bool GivenRates, bool Absences, bool Trajectory, bool Variances, bool Typical) Parts { get; set; } =
        (true, true, true, true, true);

    public void Run(ref RandomSource random, double rate)
    {
        for (int index = 0; index < state.Blocks; index++)
        {
            MoveBlock(ref random, index, rate);
        }

        if (Parts.Typical)
        {
            Typical.Run(ref random, rate);
        }

        for (int index = 0; index < state.Blocks; index++)
        {
            transport.Release(index);
            block.Held.Release(index);
        }
    }

    /// <summary>That of a block's steps in one group alone. It is infinite for a group that takes none.</summary>
    [MethodImpl(Jit.Hot)]
    private T WidthOf(int index, int place)
    {
        for (int i = 0; i < groups.Length; i++)
        {
            if (groups[i][0] == place)
            {
                return widths[index][i];
            }
        }

        return T.Of(double.PositiveInfinity);
    }

    [MethodImpl(Jit.Hot)]
    private void MoveBlock(ref RandomSource random, int index, double rate)
    {
        block.Load(index);
        block.Held.Hold(index);
        if (Parts.GivenRates)
        {
            givenRates?.Run(ref random, rate);
        }

        int leaps = Trajectory.LeapsOf(index);
        int steps =
            !Parts.Variances ? 0
            : leaps <= EasyLeaps && state.Plan is { IsNarrow: false, IsShort: false } ? Math.Min(1, groups.Length)
            : groups.Length;
        for (int visit = 0; visit < Math.Min(1 + (leaps / HardLeaps), MostVisits); visit++)
        {
            if (Parts.Absences && leaps > EasyLeaps && absences is not null)
            {
                int leastTries = rate > 0 && visit == 0 ? 1 : 0;
                absences.Run(ref random, Math.Max(leastTries, absences.WorthwhileTries()), rate);
            }

            T evidence = block.Evidence(block.LogVariances);
            if (Parts.Trajectory)
            {
                Trajectory.Run(ref random, rate);
            }
            else
            {
                Trajectory.DrawVelocities(ref random);
            }

            transport.Encode(ref random, evidence);
            for (int step = 0; step < steps; step++)
            {
                int i = turns[index] = (turns[index] + 1) % groups.Length;
                StepVariance(ref random, groups[i], ref widths[index][i], rate);
            }
        }

        block.Store(index, block.Deviations);
    }

    [MethodImpl(Jit.Hot)]
    private void StepVariance(ref RandomSource random, int[] places, ref T width, double rate)
    {
        T* current = block.LogVariances;
        T* density = transport.Densities + block.Index;
        T step = TunedStep.Propose(ref random, width);
        PackProducts<T>.Copy(current, logVariances, state.LogVariances.Length);
        foreach (int place in places)
        {
            logVariances[place] += step;
        }
        T proposed = transport.Decode(logVariances, deviations, coefficients);
        T logRatio =
            proposed
            - *density
            + (
                hierarchy.LogPriorOf(logVariances, state.Hyperparameters)
                - hierarchy.LogPriorOf(current, state.Hyperparameters)
            );
        T threshold = PackRandom<T>.Threshold(ref random);
        block.Choose(threshold, logRatio, deviations, coefficients);
        foreach (int place in places)
        {
            current[place] = T.IfLess(threshold, logRatio, logVariances[place], current[place]);
        }
        *density = T.IfLess(threshold, logRatio, proposed, *density);
        width = TunedStep.Next(width, logRatio, rate);
    }
}
