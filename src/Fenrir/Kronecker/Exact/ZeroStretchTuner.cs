namespace Fenrir;

/// <summary>
/// Tunes the step of a <see cref="ZeroStretchMove"/> in warm-up, and says whether it is worth its cost.
/// </summary>
internal sealed class ZeroStretchTuner
{
    /// <summary>Its proposals together then go about as far as the collapsed step, whose sd is the unit here.</summary>
    private const double LeastStep = 0.5;

    private readonly Problem problem;
    private readonly DirectionTuner steps;

    public ZeroStretchTuner(ChainState chain)
    {
        problem = chain.Problem;
        Move = new ZeroStretchMove(chain);
        steps = new DirectionTuner([Move.Direction]);
    }

    public ZeroStretchMove Move { get; }

    /// <summary>Where the other categories predict a zero's logit well, the move can hardly change it.</summary>
    public bool Helps =>
        Move.Direction.StepSize * Math.Sqrt(StretchTuner.InformationOnScale(problem.Ratios, problem.Samples))
        > LeastStep;

    /// <summary>Whether a table has the shape on which the move may help.</summary>
    public static bool Suits(Problem problem)
    {
        ParameterLayout layout = problem.Space.Parameters;
        double zeros = problem.Observed.Sum(row => (double)row.Counts.AsSpan().Count(0) - row.Unasked.Length);
        return problem.HasManyCategories
            && problem.Ratios > problem.Samples
            && layout.Priors[layout.ScaleIndex].IsLearned
            && zeros > 0.5 * problem.Samples * problem.Categories;
    }

    public void Prepare(WarmupStage stage) => steps.Prepare(stage);

    public void Observe() => steps.Observe();
}
