namespace Fenrir;

/// <summary>One of the two ways to move η, with its tuning: docs/mathematics.md, "The exact sampler".</summary>
internal interface ILogitMoves
{
    IMove[] Moves { get; }

    /// <summary>The trajectories of η among them. A chain's report describes the first.</summary>
    TrajectoryMove[] Trajectories { get; }

    /// <summary>Before each iteration of warm-up, and the first after it.</summary>
    void Prepare(WarmupStage stage);

    /// <summary>After each iteration of warm-up.</summary>
    void Observe(WarmupStage stage);
}
