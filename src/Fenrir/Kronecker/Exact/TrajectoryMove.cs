namespace Fenrir;

/// <summary>One Hamiltonian trajectory of a system's position: docs/mathematics.md, "The trajectory".</summary>
internal sealed class TrajectoryMove(IHamiltonianSystem system, Matrix position) : IMove
{
    public const double WideJitter = 0.6;

    /// <summary>
    /// For a posterior that the metric fits, where each trajectory should swing to the far side of the mean.
    /// </summary>
    public const double NarrowJitter = 0.3;

    private readonly Hamiltonian hamiltonian = new(position.Flat.Length);

    public double StepSize { get; set; }

    public double MeanLength { get; set; }

    /// <summary>Lengths vary by this share either way, since one length would resonate with some coordinates.</summary>
    public double Jitter { get; set; } = WideJitter;

    public int MostSteps { get; set; }

    public Trajectory Last { get; private set; }

    /// <inheritdoc cref="Hamiltonian.Restart"/>
    public void Restart(double persistence) => hamiltonian.Restart(persistence);

    public void Apply(ref RandomSource random)
    {
        double length = MeanLength * (1 - Jitter + (2 * Jitter * random.NextUniform()));
        int steps = (int)Math.Min(Math.Ceiling(length / StepSize), MostSteps);

        // The step shrinks to fit the length, since whole multiples of one step would resonate too.
        Last = hamiltonian.Move(system, ref random, position.Flat, Math.Min(StepSize, length / steps), steps);
    }
}
