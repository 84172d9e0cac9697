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

/// <summary>A system whose momentum can outlast a trajectory.</summary>
internal interface IPersistentSystem : IHamiltonianSystem
{
    /// <summary>momentum ← keep × momentum + √(1 − keep²) × a fresh draw, given room for one vector.</summary>
    void RefreshMomentum(ref RandomSource random, Span<double> momentum, double keep, Span<double> scratch);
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
    /// <summary>In nats: the usual bar, far past any error that could be accepted.</summary>
    private const double DivergentError = 1000;

    // In shares of a step, which is a kick, and then a drift and a kick for each stage.
    private const double InnerKick = 0.38111989033452;
    private const double OuterKick = 0.5 - InnerKick;
    private static readonly double[] Drifts = [0.29619504261126, 0.40760991477748, 0.29619504261126];

    /// <summary>The last kick of one step joins the first of the next.</summary>
    private static readonly double[] Kicks = [InnerKick, InnerKick, 2 * OuterKick];

    private readonly AlignedBuffer proposal = new(dimension);
    private readonly AlignedBuffer momentum = new(dimension);
    private readonly AlignedBuffer gradient = new(dimension);

    /// <summary>The momentum at the start of the last trajectory. Empty without persistence.</summary>
    private double[] firstMomentum = [];

    private double persistence;

    /// <summary>Whether the last trajectory was accepted. Null if its momentum is not to be used again.</summary>
    private bool? lastMoved;

    /// <summary>
    /// Keeps this share of each trajectory's momentum for the next, for an <see cref="IPersistentSystem"/>.
    /// The next momentum is wholly fresh, so call this whenever the metric has changed.
    /// </summary>
    public void Restart(double share)
    {
        persistence = share;
        lastMoved = null;
        if (share > 0 && firstMomentum.Length == 0)
        {
            firstMomentum = new double[momentum.Span.Length];
        }
    }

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
        RenewMomentum(system, ref random);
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
            lastMoved = true;
            proposal.Span.CopyTo(position);
        }

        return new Trajectory(acceptance, Diverged: false, moved);
    }

    /// <summary>After a rejection the kept part is reversed, which is what makes keeping it exact.</summary>
    private void RenewMomentum(IHamiltonianSystem system, ref RandomSource random)
    {
        if (persistence == 0 || lastMoved is null)
        {
            system.DrawMomentum(ref random, momentum.Span);
        }
        else if (lastMoved.Value)
        {
            ((IPersistentSystem)system).RefreshMomentum(ref random, momentum.Span, persistence, gradient.Span);
        }
        else
        {
            firstMomentum.CopyTo(momentum.Span);
            ((IPersistentSystem)system).RefreshMomentum(ref random, momentum.Span, -persistence, gradient.Span);
        }

        if (persistence > 0)
        {
            momentum.Span.CopyTo(firstMomentum);
        }

        lastMoved = false;
    }

    /// <summary>Returns the log density at the end, or NaN if it is not finite on the way.</summary>
    [MethodImpl(Jit.Hot)]
    private double Integrate(IHamiltonianSystem system, double stepSize, int steps)
    {
        int stages = Drifts.Length * steps;
        Kick(stepSize * OuterKick);
        for (int stage = 0; stage < stages - 1; stage++)
        {
            double drift = stepSize * Drifts[stage % Drifts.Length];
            double kick = stepSize * Kicks[stage % Drifts.Length];
            if (!double.IsFinite(DriftAndKick(system, drift, kick)))
            {
                return double.NaN;
            }
        }

        return DriftAndKick(system, stepSize * Drifts[^1], stepSize * OuterKick);
    }

    /// <summary>Returns the log density at the new position.</summary>
    private double DriftAndKick(IHamiltonianSystem system, double drift, double kick)
    {
        system.Drift(momentum.Span, drift, proposal.Span);
        double value = system.Evaluate(proposal.Span, gradient.Span);
        Kick(kick);
        return value;
    }

    private void Kick(double time) => Elementwise.AddScaled(momentum.Span, time, gradient.Span);
}
