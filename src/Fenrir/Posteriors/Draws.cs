namespace Fenrir;

/// <summary>Fills a row for each column of the draws, with a column for each draw. The target has three spare rows.</summary>
internal delegate void RowReader(int row, Matrix target);

/// <summary>
/// Joint draws of a table of quantities: occasions by categories, one row of parameters, or a covariance matrix.
/// Draw i of every table of one fit, or of one prediction, belongs to the same joint draw.
/// </summary>
public sealed class Draws
{
    private readonly DrawShape shape;
    private readonly RowReader read;
    private readonly RowReader readLower;
    private readonly bool symmetric;
    private Summary? summary;

    /// <param name="shape">The arrangement of the draws.</param>
    /// <param name="occasions">The rows; empty for one row, or for a symmetric matrix.</param>
    /// <param name="columns">The columns.</param>
    /// <param name="read">Reads a row.</param>
    /// <param name="readLower">For a symmetric matrix, reads a row up to its diagonal.</param>
    internal Draws(
        DrawShape shape,
        ImmutableArray<Occasion> occasions,
        ImmutableArray<string> columns,
        RowReader read,
        RowReader? readLower = null
    )
    {
        this.shape = shape;
        Occasions = occasions;
        Columns = columns;
        this.read = read;
        this.readLower = readLower ?? read;
        symmetric = readLower is not null;
        RowCount = symmetric ? columns.Length : Math.Max(1, occasions.Length);
    }

    /// <summary>The occasion of each row. Empty for parameters and covariances.</summary>
    public ImmutableArray<Occasion> Occasions { get; }

    /// <summary>The name of each column, and for a covariance of each row too.</summary>
    public ImmutableArray<string> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>The number of draws, over all chains.</summary>
    public int Count => shape.Count;

    /// <summary>The number of chains. Their draws follow one another.</summary>
    public int Chains => shape.Chains;

    /// <summary>The draws of one row, as draws × columns.</summary>
    public double[,] Row(int row) =>
        Matrix.ToTransposedArray(
            Read(Require.InRange(row, 0, RowCount - 1, "The row")).Span.Block(0, 0, Columns.Length, Count)
        );

    /// <summary>The draws of a column at a time. The series may be left out if there is only one.</summary>
    public double[] At(string column, TimePoint time, string? series = null) =>
        [.. Read(RowAt(Occasions, time, series)).Row(Wording.IndexOf(column, Columns, "column"))];

    /// <summary>The draws of a column in the last row: a parameter, or the latest value of a state.</summary>
    public double[] Last(string column) => [.. Read(RowCount - 1).Row(Wording.IndexOf(column, Columns, "column"))];

    /// <summary>Means, intervals and diagnostics for every cell. Worked out once.</summary>
    public Summary Summarize(CancellationToken cancellation = default)
    {
        if (summary is not null)
        {
            return summary;
        }

        int width = Columns.Length;
        var cells = new Statistics[RowCount * width];
        new Workers(shape.Threads, null, cancellation).For(
            RowCount,
            null,
            () => (Values: NewTarget(), Summarizer: new CellSummarizer(shape)),
            (own, row) =>
            {
                readLower(row, own.Values);
                for (int column = 0; column < (symmetric ? row + 1 : width); column++)
                {
                    cells[(row * width) + column] = own.Summarizer.Summarize(own.Values.Row(column));
                    if (symmetric)
                    {
                        cells[(column * width) + row] = cells[(row * width) + column];
                    }
                }
            }
        );
        return summary = new Summary(Occasions, Columns, RowCount, cells);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Wording.Count(Count, "draw")} of {Wording.Count(RowCount, "row")} × {Wording.Count(Columns.Length, "column")}";

    internal static int RowAt(ImmutableArray<Occasion> occasions, TimePoint time, string? series)
    {
        string[] known = [.. occasions.Select(at => at.Series).Distinct()];
        series =
            series is not null ? known[Wording.IndexOf(series, known, "series")]
            : known.Length == 1 ? known[0]
            : throw new InputException(
                known.Length == 0
                    ? "These draws have no times. Use Last, or a row number."
                    : $"Name a series: there are {Wording.List(known)}."
            );
        for (int row = 0; row < occasions.Length; row++)
        {
            if (occasions[row].Series == series && occasions[row].Time == time)
            {
                return row;
            }
        }

        Occasion nearest = occasions
            .Where(at => at.Series == series)
            .MinBy(at => Math.Abs(at.Time.Value - time.Value))!;
        throw new InputException(
            $"There is no result for {new Occasion(time, series)}; the nearest is at {nearest.Time}. Ask the fit to Predict other times."
        );
    }

    internal Matrix NewTarget() => new(Columns.Length + 3, Count);

    internal Matrix Read(int row, Matrix? target = null)
    {
        read(row, target ??= NewTarget());
        return target;
    }
}
