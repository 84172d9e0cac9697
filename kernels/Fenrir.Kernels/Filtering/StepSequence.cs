namespace Fenrir.Kernels;

/// <summary>
/// The matrices of a dynamic linear model over consecutive steps. Steps that share G and W point to one copy, and a
/// run of skipped steps is one step whose G and W are folded. Square matrices are row-major.
/// </summary>
public readonly ref struct StepSequence
{
    /// <summary>Creates a sequence over the caller's memory.</summary>
    /// <param name="states">Q.</param>
    /// <param name="observations">F: Q numbers for each step.</param>
    /// <param name="observationVariances">γ for each step; positive infinity for a step with no sample.</param>
    /// <param name="kinds">For each step, the index of its G and W.</param>
    /// <param name="transitions">G: Q × Q numbers for each kind.</param>
    /// <param name="stateVariances">W: Q × Q numbers for each kind.</param>
    public StepSequence(
        int states,
        ReadOnlySpan<double> observations,
        ReadOnlySpan<double> observationVariances,
        ReadOnlySpan<int> kinds,
        ReadOnlySpan<double> transitions,
        ReadOnlySpan<double> stateVariances
    )
    {
        Check.That(states is > 0 and <= MostStates, "The number of states must be from 1 to 256.");
        Check.That(
            observations.Length == (long)states * kinds.Length && observationVariances.Length == kinds.Length,
            "F and γ need one entry for each step."
        );
        Check.That(transitions.Length == stateVariances.Length, "G and W need one matrix each for each kind.");
        States = states;
        Observations = observations;
        ObservationVariances = observationVariances;
        Kinds = kinds;
        Transitions = transitions;
        StateVariances = stateVariances;
    }

    /// <summary>Passes keep a few vectors for each state on the stack.</summary>
    internal const int MostStates = 256;

    /// <summary>Q.</summary>
    public int States { get; }

    /// <summary>The number of steps.</summary>
    public int Length => Kinds.Length;

    internal ReadOnlySpan<double> Observations { get; }

    internal ReadOnlySpan<double> ObservationVariances { get; }

    internal ReadOnlySpan<int> Kinds { get; }

    internal ReadOnlySpan<double> Transitions { get; }

    internal ReadOnlySpan<double> StateVariances { get; }

    [MethodImpl(Jit.Inline)]
    internal ReadOnlySpan<double> F(int step) => Observations.Slice(step * States, States);

    [MethodImpl(Jit.Inline)]
    internal ReadOnlySpan<double> G(int step) => Transitions.Slice(Kinds[step] * States * States, States * States);

    [MethodImpl(Jit.Inline)]
    internal ReadOnlySpan<double> W(int step) => StateVariances.Slice(Kinds[step] * States * States, States * States);
}
