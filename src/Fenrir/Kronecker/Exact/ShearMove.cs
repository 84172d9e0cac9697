namespace Fenrir;

/// <summary>Splits the axes in two at random, and shears each half by the other with a short trajectory.</summary>
internal sealed class ShearMove : IMove
{
    private readonly ChainState chain;
    private readonly ShearSystem system;
    private readonly Matrix position;
    private readonly int[] axes;

    /// <param name="chain">The chain.</param>
    /// <param name="system">The shear.</param>
    /// <param name="dynamics">What the trajectory follows, if not the shear itself.</param>
    public ShearMove(ChainState chain, ShearSystem system, IHamiltonianSystem? dynamics = null)
    {
        this.chain = chain;
        this.system = system;
        position = new Matrix(1, system.Dimension);
        axes = [.. Enumerable.Range(0, chain.Problem.Ratios)];
        Trajectory = new TrajectoryMove(dynamics ?? system, position);
    }

    public TrajectoryMove Trajectory { get; }

    public void Apply(ref RandomSource random)
    {
        for (int i = axes.Length - 1; i > 0; i--)
        {
            int other = (int)((i + 1) * random.NextUniform());
            (axes[i], axes[other]) = (axes[other], axes[i]);
        }

        ReadOnlySpan<int> first = axes.AsSpan(0, axes.Length / 2);
        ReadOnlySpan<int> second = axes.AsSpan(axes.Length / 2);
        Shear(ref random, first, second);
        Shear(ref random, second, first);
    }

    private void Shear(ref RandomSource random, ReadOnlySpan<int> moved, ReadOnlySpan<int> held)
    {
        if (!system.Prepare(moved, held))
        {
            return;
        }

        position.Flat.Clear();
        Trajectory.Apply(ref random);
        if (Trajectory.Last.Moved)
        {
            system.Shear(position.Flat, chain.Logits);
        }
    }
}
