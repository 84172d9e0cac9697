namespace Fenrir;

/// <summary>
/// Joint draws of a table of quantities: occasions by categories, one row of parameters, or a covariance matrix. Draw i
/// of every table of one fit, or of one prediction, belongs to the same joint draw.
/// </summary>
public sealed partial class Draws
{
    private readonly DrawShape shape;
    private readonly DrawSource source;
    private Summary? summary;

    /// <param name="shape">The arrangement of the draws.</param>
    /// <param name="occasions">The rows; empty for one row, or for a symmetric matrix.</param>
    /// <param name="columns">The columns.</param>
    /// <param name="source">Reads the rows.</param>
    internal Draws(
        DrawShape shape,
        ImmutableArray<Occasion> occasions,
        ImmutableArray<string> columns,
        DrawSource source
    )
    {
        this.shape = shape;
        this.source = source;
        Occasions = occasions;
        Columns = columns;
        RowCount = IsSymmetric ? columns.Length : Math.Max(1, occasions.Length);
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

    internal bool IsSymmetric => source.ReadLower is not null;

    /// <summary>Its summary, if that follows from one that has been worked out.</summary>
    private Func<Summary?>? SummaryFromKnown { get; init; }

    /// <summary>The draws of one row, as draws × columns.</summary>
    public double[,] Row(int row)
    {
        using BorrowedMatrix read = Read(Require.InRange(row, 0, RowCount - 1, "The row"));
        return Matrix.ToTransposedArray(read.Values.RowRange(0, Columns.Length));
    }

    /// <summary>The draws of a column at a time. The series may be left out if there is only one.</summary>
    public double[] At(string column, TimePoint time, string? series = null) =>
        Cell(Rows.At(Occasions, time, series), column);

    /// <summary>
    /// The draws of a parameter, or of a column at a series' last time. The series may be left out if there is only
    /// one.
    /// </summary>
    public double[] Last(string column, string? series = null) =>
        Cell(Rows.LastOf(Occasions, series) ?? RowCount - 1, column);

    /// <summary>Means, intervals and diagnostics for every cell. Worked out once.</summary>
    public Summary Summarize(CancellationToken cancellation = default)
    {
        summary ??= SummaryFromKnown?.Invoke();
        if (summary is null)
        {
            Prepare(cancellation);
            var cells = new Statistics[RowCount * Columns.Length];
            int rowsInRun = (CellSummarizer.GoodRun + Columns.Length - 1) / Columns.Length;
            new Workers(shape.Threads, null, cancellation).For(
                (RowCount + rowsInRun - 1) / rowsInRun,
                null,
                () => CellSummarizer.Into(cells, shape),
                (summarizer, run) => SummarizeRows(run * rowsInRun, rowsInRun, summarizer)
            );
            summary = SummaryOf(cells);
        }

        return summary;
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Wording.Count(Count, "draw")} of {Wording.Count(RowCount, "row")} × "
        + $"{Wording.Count(Columns.Length, "column")}";

    internal void Prepare(CancellationToken cancellation) => source.Prepare?.Invoke(cancellation);

    internal Matrix NewTarget() => new(Columns.Length + DrawSource.SpareRows, Count);

    internal Matrix Read(int row, Matrix target)
    {
        source.Read(row, target);
        return target;
    }

    internal BorrowedMatrix Read(int row)
    {
        BorrowedMatrix target = BorrowTarget();
        source.Read(row, target.Values);
        return target;
    }

    internal double[] Cell(int row, int column)
    {
        using BorrowedMatrix read = Read(row);
        return [.. read.Values.Row(column)];
    }

    /// <summary>Some cells of a row, or their changes from another, without the cost of the whole summary.</summary>
    internal Estimate[] EstimatesOf(int row, int[] columns, int? lessRow = null)
    {
        if (lessRow is null && summary is { } known)
        {
            return Array.ConvertAll(columns, column => known[row, column]);
        }

        using BorrowedMatrix read = Read(row);
        if (lessRow is { } earlier)
        {
            using BorrowedMatrix before = Read(earlier);
            Array.ForEach(columns, column =>
                Elementwise.AddScaled(read.Values.Row(column), -1, before.Values.Row(column))
            );
        }

        return EstimatesOf(row, read.Values, columns);
    }

    /// <summary>Some cells of a row that has been read.</summary>
    internal Estimate[] EstimatesOf(int row, Matrix values, int[] columns)
    {
        Occasion? occasion = Occasions.IsEmpty ? null : Occasions[row];
        Statistics[] cells = CellSummarizer.Summarize(shape, values.Span, columns);
        return
        [
            .. columns.Zip(cells, (column, cell) =>
                new Estimate(occasion, null, Columns[column], cell, source.Conditions)
            ),
        ];
    }

    /// <summary>
    /// For quantities of no occasion that were worked out from these draws, with a row of values each.
    /// </summary>
    internal Estimate[] EstimatesOf(Matrix values, string[] names) =>
        [
            .. CellSummarizer
                .Summarize(shape, values.Span, [.. Enumerable.Range(0, names.Length)])
                .Zip(names, (cell, name) => new Estimate(null, null, name, cell, [])),
        ];

    /// <summary>The columns of a row that no other row repeats. They are its first.</summary>
    internal int DistinctIn(int row) => IsSymmetric ? row + 1 : Columns.Length;

    internal void ReadDistinct(int row, Matrix target) => (source.ReadLower ?? source.Read)(row, target);

    /// <summary>Takes the distinct cells, and fills in any mirror images.</summary>
    internal Summary SummaryOf(Statistics[] cells)
    {
        for (int row = 0; IsSymmetric && row < RowCount; row++)
        {
            for (int column = 0; column < row; column++)
            {
                cells[(column * Columns.Length) + row] = cells[(row * Columns.Length) + column];
            }
        }

        return new(Occasions, Columns, IsSymmetric, cells) { Conditions = source.Conditions };
    }

    private double[] Cell(int row, string column) => Cell(row, Wording.IndexOf(column, Columns, "column"));

    private BorrowedMatrix BorrowTarget() => new(Columns.Length + DrawSource.SpareRows, Count);

    private void SummarizeRows(int first, int most, CellSummarizer summarizer)
    {
        using BorrowedMatrix target = BorrowTarget();
        Matrix values = target.Values;
        for (int row = first; row < Math.Min(first + most, RowCount); row++)
        {
            ReadDistinct(row, values);
            for (int column = 0; column < DistinctIn(row); column++)
            {
                summarizer.Add(values.Row(column), (row * Columns.Length) + column);
            }
        }

        summarizer.Flush();
    }
}
