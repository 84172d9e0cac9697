namespace Fenrir;

/// <summary>A trajectory of the logits, between the moves of the paths.</summary>
internal sealed class CategoryMove(AxisState state, CategorySystem system, IHamiltonianSystem? dynamics = null) : IMove
{
    public TrajectoryMove Trajectory { get; } = new(dynamics ?? system, state.Chain.Logits);

    public void Apply(ref RandomSource random)
    {
        state.Axes.Expand(state.Paths.Span, state.PriorMean, state.Chain.Logits);
        system.Rebuild();
        Trajectory.Apply(ref random);
        state.Axes.Project(state.Chain.Logits.Span, state.PriorMean, state.Paths);
    }
}
