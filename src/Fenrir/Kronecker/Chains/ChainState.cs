namespace Fenrir;

/// <summary>Where a chain is: η as striped logits, and the parameters, which are kept set in its density.</summary>
internal sealed class ChainState(Problem problem, Matrix logits)
{
    private readonly AlignedBuffer sampleSums = new(logits.Columns);

    public Problem Problem => problem;

    public Matrix Logits => logits;

    public CollapsedDensity Density { get; } = new(problem, problem.Space.Parameters.Central());

    /// <summary>Shifting a sample's logits changes nothing, so they would wander off and lose digits.</summary>
    public void Recentre()
    {
        logits.SumRows(sampleSums.Span);
        logits.AddToRows(-1.0 / logits.Rows, sampleSums.Span);
    }
}

/// <summary>
/// A Markov transition of a <see cref="ChainState"/> that keeps the posterior. It may have settings, which only an
/// adaptation changes, and only in warm-up.
/// </summary>
internal interface IMove
{
    void Apply(ref RandomSource random);
}
