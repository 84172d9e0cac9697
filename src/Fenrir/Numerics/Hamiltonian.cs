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
internal readonly record struct Trajectory(double Acceptance, bool Diverged, bool Moved = false);

/// <summary>
/// Hamiltonian Monte Carlo with the three-stage integrator of Blanes, Casas and Sanz-Serna (2014), whose energy error on
/// near-Gaussian targets is far below leapfrog's for the same gradients. One thread's workspace; nothing allocates.
/// </summary>
internal sealed class Hamiltonian(int dimension)
{
    private const double DivergentError = 1000;
    private const double OuterKick = 0.11888010966548;
    private const double OuterDrift = 0.29619504261126;

    private readonly Matrix vectors = new(3, dimension);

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
        Span<double> proposal = vectors.Row(0);
        Span<double> momentum = vectors.Row(1);
        Span<double> gradient = vectors.Row(2);
        position.CopyTo(proposal);
        system.DrawMomentum(ref random, momentum);
        double kinetic = system.Kinetic(momentum, gradient);
        double start = system.Evaluate(proposal, gradient);
        double value = start;
        for (int step = 0; step < steps; step++)
        {
            for (int stage = 0; stage < 3; stage++)
            {
                // Between steps, the last kick of one joins the first of the next.
                Elementwise.AddScaled(
                    momentum,
                    stepSize
                        * (
                            stage > 0 ? 0.5 - OuterKick
                            : step > 0 ? 2 * OuterKick
                            : OuterKick
                        ),
                    gradient
                );
                system.Drift(momentum, stepSize * (stage == 1 ? 1 - (2 * OuterDrift) : OuterDrift), proposal);
                value = system.Evaluate(proposal, gradient);
                if (!double.IsFinite(value))
                {
                    return new Trajectory(0, Diverged: true);
                }
            }
        }

        Elementwise.AddScaled(momentum, stepSize * OuterKick, gradient);
        double error = start - value + (system.Kinetic(momentum, gradient) - kinetic);
        if (!(error < DivergentError))
        {
            return new Trajectory(0, Diverged: true);
        }

        double acceptance = Math.Min(1, Math.Exp(-error));
        bool moved = random.NextUniform() < acceptance;
        if (moved)
        {
            proposal.CopyTo(position);
        }

        return new Trajectory(acceptance, Diverged: false, moved);
    }
}
