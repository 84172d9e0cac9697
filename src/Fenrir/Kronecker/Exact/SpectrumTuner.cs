namespace Fenrir;

/// <summary>
/// Holds a <see cref="SpectrumMove"/> for one window of warm-up, and says whether it is worth its cost.
/// </summary>
internal sealed class SpectrumTuner
{
    /// <summary>
    /// In a squarer table trajectories move s nearly as well, and finding the axes costs as much as they.
    /// </summary>
    private const int LeastRatiosToSamples = 3;

    /// <summary>
    /// In units of √(2 / N P), which is about what a trajectory does for ln s. Where the counts pin all of η, it is 2.
    /// </summary>
    private const double LeastReach = 4;

    private readonly Problem problem;
    private readonly SampleAxes axes;
    private readonly SpectrumLine line;
    private double squaredReaches;
    private int iterations;

    public SpectrumTuner(ChainState chain)
    {
        problem = chain.Problem;
        axes = new SampleAxes(chain, TimeFrame.Of(chain.Density));
        line = new SpectrumLine(chain, axes);
        Move = new SpectrumMove(axes, line);
    }

    public SpectrumMove Move { get; }

    public bool Helps =>
        0.5 * problem.Samples * problem.Ratios * squaredReaches >= LeastReach * LeastReach * iterations;

    /// <summary>Whether a problem has the shape on which the move may help, and parameters that it can move.</summary>
    public static bool Suits(Problem problem) =>
        problem.HasManyCategories
        && problem.IsWide(LeastRatiosToSamples * problem.Samples)
        && SpectrumLine.IsExactFor(problem);

    public void Observe()
    {
        iterations++;
        squaredReaches += Move.SquaredReach;
        if (axes.Variances[0] > 0)
        {
            axes.Variances.CopyTo(line.TypicalVariances, 0);
        }
    }
}
