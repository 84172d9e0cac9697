namespace Fenrir;

/// <summary>One Hamiltonian trajectory of η at fixed parameters: docs/mathematics.md, "The trajectory".</summary>
internal sealed class TrajectoryMove(ChainState state, IHamiltonianSystem system) : IMove
{
    /// <summary>Lengths vary by this share either way, since one length would resonate with some coordinates.</summary>
    private const double Jitter = 0.3;

    private readonly Hamiltonian hamiltonian = new(state.Logits.Flat.Length);
    private readonly AlignedBuffer sampleSums = new(state.Logits.Columns);

    public double StepSize { get; set; }

    public double MeanLength { get; set; }

    public int MostSteps { get; set; }

    public Trajectory Last { get; private set; }

    public void Apply(ref RandomSource random)
    {
        double length = MeanLength * (1 - Jitter + (2 * Jitter * random.NextUniform()));
        int steps = (int)Math.Min(Math.Ceiling(length / StepSize), MostSteps);

        // The step shrinks to fit the length, since whole multiples of one step would resonate too.
        Last = hamiltonian.Move(system, ref random, state.Logits.Flat, Math.Min(StepSize, length / steps), steps);
        Recentre(state.Logits);
    }

    /// <summary>Shifting a sample's logits changes nothing, so they would wander off and lose digits.</summary>
    [MethodImpl(Jit.Hot)]
    private void Recentre(Matrix logits)
    {
        logits.SumRows(sampleSums.Span);
        logits.AddToRows(-1.0 / logits.Rows, sampleSums.Span);
    }
}
