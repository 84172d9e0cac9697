namespace Fenrir;

/// <summary>One iteration of the factor model's sampler: docs/factor-model.md, "The sampler".</summary>
internal sealed class FactorSweep<T>
    where T : unmanaged, IPack<T>
{
    private readonly FactorState<T> state;
    private readonly bool[] everySample;

    public FactorSweep(FactorState<T> state, double targetAcceptance)
    {
        this.state = state;
        foreach (StateLayer layer in state.Plan.Layers.Fixed)
        {
            var steps = new LayerSteps(layer);
            steps.SetScales(state.Gammas, state.Kappas);
            new DirectionPaths<T>(state, layer).Write(steps.Packed);
        }

        state.Steps.SetDampings(state.Hyperparameters.Parameters);
        Paths = Array.ConvertAll(state.Plan.Layers.Shared, layer => new SharedPath<T>(state, layer));
        Factors = new(state);
        Own = new(state, new(state, Paths, null), Factors, targetAcceptance);
        Shared = Array.ConvertAll(Paths, path => new LayerMove<T>(
            state,
            new(state, Paths, path),
            null,
            targetAcceptance
        ));
        SharedExchanges = Array.ConvertAll(Paths, path => new PathExchange<T>(state, path.Steps, path.Noises));
        Starts = new(state);
        Shifts = new(state);
        Exchange = new(state, state.Steps, state.Noises);
        Collapsed = state.Plan is { IsNarrow: true, Layers.Own.States: > 0 } ? new(state, Exchange) : null;
        Samples = new(state);
        Tails = state.Steps.JumpEntry < 0 ? null : new(state);
        Columns = new(state, Factors);
        Typical = new(state);
        everySample = [.. Enumerable.Repeat(true, state.Plan.Samples)];
    }

    public SharedPath<T>[] Paths { get; }

    public FactorSmoother<T> Factors { get; }

    public LayerMove<T> Own { get; }

    public LayerMove<T>[] Shared { get; }

    public PathExchange<T>[] SharedExchanges { get; }

    public InitialVariances<T> Starts { get; }

    public ShiftScales<T> Shifts { get; }

    public PathExchange<T> Exchange { get; }

    /// <summary>Null for a wide table. It ends with the exchange.</summary>
    public CollapsedVariances<T>? Collapsed { get; }

    public SampleMove<T> Samples { get; }

    /// <summary>Null if no series has a level of its own that moves.</summary>
    public ScaleMixtureMove<T>? Tails { get; }

    public ColumnExchange<T> Columns { get; }

    public HyperparameterMoves<T> Typical { get; }

    /// <param name="random">The chain's stream.</param>
    /// <param name="rate">How fast the steps are tuned. It is 0 after warm-up.</param>
    /// <param name="mayJump">Whether κ may leave 1.</param>
    public void Run(ref RandomSource random, double rate, bool mayJump)
    {
        state.Counts.ResetPadding();

        // These leave the noises drawn.
        state.Publish();

        Own.Run(ref random, rate);
        Factors.Run(ref random, rate);

        // These need them.
        Starts.Run(ref random);
        Shifts.Run(ref random);
        for (int i = 0; i < Paths.Length; i++)
        {
            MoveShared(ref random, i, rate);
        }

        if (Collapsed?.VisitsDue() is > 0 and int visits)
        {
            Collapsed.Run(ref random, visits);
        }
        else
        {
            Exchange.Run(ref random);
        }
        Samples.Run(ref random, rate);
        if (mayJump)
        {
            Tails?.Run(ref random, rate);
        }

        // These integrate them out.
        state.Publish();
        Columns.Run(ref random);
        Typical.AgainstLoadings(ref random);
        Typical.AgainstVolatilities(ref random);
        TradeTails(ref random, mayJump);
        Typical.GivenVariances(ref random);
        Typical.SpreadGivenVariances(ref random);
    }

    /// <summary>For when the chain's parameters were set from outside.</summary>
    public void TakeUpDampings()
    {
        state.Steps.SetDampings(state.Hyperparameters.Parameters);
        foreach (SharedPath<T> path in Paths)
        {
            path.Steps.SetDampings(state.Hyperparameters.Parameters);
            path.Steps.SetScales(state.Gammas, state.Kappas);
            path.Split();
        }
    }

    public void MoveShared(ref RandomSource random, int path, double rate)
    {
        Paths[path].Steps.SetScales(state.Gammas, state.Kappas);
        Paths[path].Join();
        Shared[path].Run(ref random, rate);
        SharedExchanges[path].Run(ref random);
        Paths[path].Split();
    }

    public void TradeTails(ref RandomSource random, bool mayJump)
    {
        Typical.AgainstTails(ref random, state.Plan.Groups[0], state.Gammas, everySample);
        if (mayJump && Tails is not null)
        {
            Typical.AgainstTails(ref random, Tails.Walk, state.Kappas, state.Plan.HasKappa);
        }
    }
}
