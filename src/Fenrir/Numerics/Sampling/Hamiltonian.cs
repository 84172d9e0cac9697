namespace Fenrir;

/// <summary>A log density with a Gaussian momentum.</summary>
internal interface IHamiltonianSystem
{
    double Evaluate(Span<double> position, Span<double> gradient);

    void DrawMomentum(ref RandomSource random, Span<double> momentum);

    /// <summary>position += time × M⁻¹ momentum.</summary>
    void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position);

    /// <summary>½ p'M⁻¹p, given room for one vector.</summary>
    double Kinetic(ReadOnlySpan<double> momentum, Span<double> scratch);
}

/// <summary>The outcome of one trajectory. It diverged if the energy error grew past any use.</summary>
internal readonly record struct Trajectory(double Acceptance, bool Diverged, bool Moved)
{
    public static Trajectory Divergent => new(0, Diverged: true, Moved: false);
}

/// <summary>
/// Hamiltonian Monte Carlo with the three-stage integrator of Blanes, Casas and Sanz-Serna (2014), whose energy error
/// on near-Gaussian targets is far below leapfrog's for the same gradients. One thread's workspace; nothing allocates.
/// </summary>
internal sealed class Hamiltonian(int dimension)
{
    public const int GradientsInStep = 3;

    /// <summary>In nats: the usual bar, far past any error that could be accepted.</summary>
    private const double DivergentError = 1000;

    // A step is kick, drift, kick, drift, kick, drift, kick, with these shares of it from the outside in.
    private const double OuterKick = 0.11888010966548;
    private const double OuterDrift = 0.29619504261126;
    private const double InnerKick = 0.5 - OuterKick;
    private const double InnerDrift = 1 - (2 * OuterDrift);

    private readonly AlignedBuffer proposal = new(dimension);
    private readonly AlignedBuffer momentum = new(dimension);
    private readonly AlignedBuffer gradient = new(dimension);

    /// <summary>Moves the position, or leaves it if the proposal is rejected.</summary>
    [MethodImpl(Jit.Hot)]
    public Trajectory Move(
        IHamiltonianSystem system,
        ref RandomSource random,
        Span<double> position,
        double stepSize,
        int steps
    )
    {
        position.CopyTo(proposal.Span);
        system.DrawMomentum(ref random, momentum.Span);
        double firstKinetic = system.Kinetic(momentum.Span, gradient.Span);
        double firstValue = system.Evaluate(proposal.Span, gradient.Span);
        double lastValue = Integrate(system, stepSize, steps);
        if (!double.IsFinite(lastValue))
        {
            return Trajectory.Divergent;
        }

        double lastKinetic = system.Kinetic(momentum.Span, gradient.Span);
        double energyError = firstValue - lastValue + (lastKinetic - firstKinetic);
        if (!(energyError < DivergentError))
        {
            return Trajectory.Divergent;
        }

        double acceptance = Math.Min(1, Math.Exp(-energyError));
        bool moved = random.NextUniform() < acceptance;
        if (moved)
        {
            proposal.Span.CopyTo(position);
        }

        return new Trajectory(acceptance, Diverged: false, moved);
    }

    /// <summary>Returns the log density at the end, or the first that is not finite.</summary>
    [MethodImpl(Jit.Hot)]
    private double Integrate(IHamiltonianSystem system, double stepSize, int steps)
    {
        // Between steps, the last kick of one joins the first of the next.
        ReadOnlySpan<double> kicksAfter = [InnerKick, InnerKick, 2 * OuterKick];
        ReadOnlySpan<double> drifts = [OuterDrift, InnerDrift, OuterDrift];
        int stages = GradientsInStep * steps;
        double value = 0;
        Kick(stepSize * OuterKick);
        for (int stage = 0; stage < stages && double.IsFinite(value); stage++)
        {
            system.Drift(momentum.Span, stepSize * drifts[stage % GradientsInStep], proposal.Span);
            value = system.Evaluate(proposal.Span, gradient.Span);
            Kick(stepSize * (stage == stages - 1 ? OuterKick : kicksAfter[stage % GradientsInStep]));
        }

        return value;
    }

    private void Kick(double time) => Elementwise.AddScaled(momentum.Span, time, gradient.Span);
}
