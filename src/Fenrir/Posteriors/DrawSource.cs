namespace Fenrir;

/// <summary>
/// Fills a row for each column of the draws, with a column for each draw. The target has spare rows after those.
/// </summary>
internal delegate void RowReader(int row, Matrix target);

/// <summary>What the columns of some draws are, as far as a derived quantity needs to know.</summary>
internal enum DrawScale
{
    Other,

    /// <summary>The proportions of categories.</summary>
    Shares,

    /// <summary>The logs of categories' shares, each less the same number.</summary>
    Logs,
}

/// <summary>Where the numbers of some <see cref="Draws"/> come from.</summary>
/// <param name="Read">Reads a row.</param>
internal sealed record DrawSource(RowReader Read)
{
    /// <summary>One row for the reference category, and two of scratch for changing coordinates.</summary>
    public const int SpareRows = 3;

    public DrawScale Scale { get; init; }

    /// <summary>For a symmetric matrix, reads a row up to its diagonal. Null for any other table.</summary>
    public RowReader? ReadLower { get; init; }

    /// <summary>
    /// The covariates whose values must be stated with each row, since its series and time do not imply them.
    /// </summary>
    public ImmutableArray<string> Conditions { get; init; } = [];

    /// <summary>Gives the same quantity for some series at each of some times, if the model's states can.</summary>
    public Func<string[], TimePoint[], Draws>? Elsewhere { get; init; }

    /// <summary>Does now, in a way that can be stopped, any long work that the first read would do.</summary>
    public Action<CancellationToken>? Prepare { get; init; }
}
