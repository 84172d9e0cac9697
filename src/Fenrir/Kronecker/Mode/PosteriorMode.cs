namespace Fenrir;

/// <summary>The point that a search for the mode of η reached.</summary>
public sealed class PosteriorMode
{
    private readonly Matrix ratios;

    internal PosteriorMode(ModeSearch search, Matrix ratios)
    {
        Search = search;
        this.ratios = ratios;
    }

    /// <summary>The density there, and whether the search converged.</summary>
    public ModeSearch Search { get; }

    /// <summary>A copy of η: N × P.</summary>
    public double[,] LogRatios() => Matrix.ToArray(ratios.Span);

    /// <inheritdoc/>
    public override string ToString() => Search.ToString();
}
