namespace Fenrir;

/// <summary>A log density with a Gaussian momentum.</summary>
internal interface IHamiltonianSystem
{
    double Evaluate(Span<double> position, Span<double> gradient);

    void DrawMomentum(ref RandomSource random, Span<double> momentum);

    /// <summary>position += time × M⁻¹ momentum.</summary>
    void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position);
}

/// <summary>The outcome of one trajectory. It diverged if the energy error grew past any use.</summary>
internal readonly record struct Trajectory(double Acceptance, bool Diverged);

/// <summary>Hamiltonian Monte Carlo with a given number of steps. One thread's workspace; nothing allocates.</summary>
internal sealed class Hamiltonian(int dimension)
{
    private const double DivergentError = 1000;

    private readonly Matrix vectors = new(3, dimension);

    /// <summary>Moves the position, or leaves it if the proposal is rejected.</summary>
    [MethodImpl(Jit.Hot)]
    public Trajectory Move(IHamiltonianSystem system, ref RandomSource random, Span<double> position, double stepSize, int steps)
    {
        Span<double> proposal = vectors.Row(0), momentum = vectors.Row(1), gradient = vectors.Row(2);
        position.CopyTo(proposal);
        system.DrawMomentum(ref random, momentum);
        double kinetic = Kinetic(system), start = system.Evaluate(proposal, gradient), value = start;
        int stages = Exp.Int("STAGES", 1);
        ReadOnlySpan<double> kicks = stages == 1 ? [0.5, 0.5] : stages == 2 ? [0.211781 * 2, 2 * (1 - (2 * 0.211781)), 0.211781 * 2] : [3 * 0.11888010966548, 3 * (0.5 - 0.11888010966548), 3 * (0.5 - 0.11888010966548), 3 * 0.11888010966548];
        ReadOnlySpan<double> drifts = stages == 1 ? [1.0] : stages == 2 ? [1.0, 1.0] : [3 * 0.29619504261126, 3 * (1 - (2 * 0.29619504261126)), 3 * 0.29619504261126];
        double owed = 0;
        for (int step = 0; step < steps; step++)
        {
            for (int stage = 0; stage < drifts.Length; stage++)
            {
                Elementwise.AddScaled(momentum, (owed + kicks[stage]) * stepSize, gradient);
                owed = 0;
                system.Drift(momentum, drifts[stage] * stepSize, proposal);
                value = system.Evaluate(proposal, gradient);
                if (!double.IsFinite(value))
                {
                    return new Trajectory(0, Diverged: true);
                }
            }

            owed = kicks[^1];
        }

        Elementwise.AddScaled(momentum, owed * stepSize, gradient);
        double error = start - value + (Kinetic(system) - kinetic);
        if (!(error < DivergentError))
        {
            return new Trajectory(0, Diverged: true);
        }

        double acceptance = Math.Min(1, Math.Exp(-error));
        if (random.NextUniform() < acceptance)
        {
            proposal.CopyTo(position);
        }

        return new Trajectory(acceptance, Diverged: false);
    }

    /// <summary>½ p'M⁻¹p. It overwrites the gradient.</summary>
    private double Kinetic(IHamiltonianSystem system)
    {
        Span<double> momentum = vectors.Row(1), velocity = vectors.Row(2);
        velocity.Clear();
        system.Drift(momentum, 1, velocity);
        return 0.5 * Elementwise.Dot(momentum, velocity);
    }
}
