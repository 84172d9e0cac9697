namespace Fenrir;

/// <summary>Where a chain is: η as striped logits, and the parameters, which are kept set in its density.</summary>
internal sealed class ChainState(Problem problem, Matrix logits)
{
    public Problem Problem => problem;

    public Matrix Logits => logits;

    public CollapsedDensity Density { get; } = new(problem, problem.Space.Parameters.Central());
}

/// <summary>
/// A Markov transition of a <see cref="ChainState"/> that keeps the posterior. It may have settings, which only an
/// adaptation changes, and only in warm-up.
/// </summary>
internal interface IMove
{
    void Apply(ref RandomSource random);
}
