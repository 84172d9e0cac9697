namespace Fenrir;

/// <summary>An <see cref="Estimate"/> for each row and column of some <see cref="Draws"/>.</summary>
public sealed class Summary
{
    /// <summary>The cells that are printed from each end.</summary>
    private const int Shown = 12;

    private readonly Statistics[] cells;
    private readonly bool isMatrix;

    internal Summary(
        ImmutableArray<Occasion> occasions,
        ImmutableArray<string> columns,
        bool isMatrix,
        Statistics[] cells
    )
    {
        Occasions = occasions;
        Columns = columns;
        this.isMatrix = isMatrix;
        this.cells = cells;
    }

    /// <summary>The occasion of each row. Empty for parameters and covariances.</summary>
    public ImmutableArray<Occasion> Occasions { get; }

    /// <summary>The name of each column.</summary>
    public ImmutableArray<string> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int RowCount => cells.Length / Columns.Length;

    /// <inheritdoc cref="DrawSource.Conditions"/>
    internal ImmutableArray<string> Conditions { get; init; } = [];

    /// <summary>One cell.</summary>
    public Estimate this[int row, int column]
    {
        get
        {
            if ((uint)row >= (uint)RowCount || (uint)column >= (uint)Columns.Length)
            {
                throw new InputException(
                    $"There is no cell [{row}, {column}] in a summary of {RowCount} × {Columns.Length}. "
                        + "Both count from 0."
                );
            }

            Occasion? occasion = Occasions.IsEmpty ? null : Occasions[row];
            return new Estimate(
                occasion,
                isMatrix ? Columns[row] : null,
                Columns[column],
                cells[(row * Columns.Length) + column],
                Conditions
            );
        }
    }

    /// <summary>A column's estimate at a time. The series may be left out if there is only one.</summary>
    public Estimate At(string column, TimePoint time, string? series = null) =>
        Cell(Rows.At(Occasions, time, series), column);

    /// <summary>
    /// The estimate of a parameter, or of a column at a series' last time. The series may be left out if there is only
    /// one.
    /// </summary>
    public Estimate Last(string column, string? series = null) =>
        Cell(Rows.LastOf(Occasions, series) ?? RowCount - 1, column);

    /// <summary>A column's estimate at a time of a series, or null if it has no such row.</summary>
    public Estimate? Find(string column, TimePoint time, string series)
    {
        int place = Wording.IndexOf(column, Columns, "column");
        return Rows.Find(Occasions, time, series) is { } row ? this[row, place] : null;
    }

    /// <summary>Every cell, row by row.</summary>
    public IEnumerable<Estimate> Estimates() => Enumerable.Range(0, cells.Length).Select(CellAt);

    /// <summary>A table of the first and last cells.</summary>
    public override string ToString()
    {
        string[] place = Occasions.IsEmpty ? [] : ["series", "time", .. Conditions];
        string[] header = [.. place, "name", "mean", "sd", "2.5%", "97.5%", "ess", "rhat"];
        int hidden = Math.Max(0, cells.Length - (2 * Shown));
        IEnumerable<int> shown = Enumerable.Range(0, cells.Length - hidden).Select(i => i < Shown ? i : i + hidden);
        List<string> lines = Wording.Table([header, .. shown.Select(i => Line(CellAt(i)))]);
        if (hidden > 0)
        {
            lines.Insert(Shown + 1, $"… {Wording.Show(hidden, "N0")} more");
        }

        return string.Join('\n', lines);
    }

    [MethodImpl(Jit.Inline)]
    internal ref readonly Statistics StatisticsAt(int row, int column) => ref cells[(row * Columns.Length) + column];

    internal Summary OfColumns(int[] places)
    {
        var chosen = new Statistics[RowCount * places.Length];
        for (int cell = 0; cell < chosen.Length; cell++)
        {
            chosen[cell] = StatisticsAt(cell / places.Length, places[cell % places.Length]);
        }

        return new(Occasions, [.. places.Select(place => Columns[place])], isMatrix, chosen)
        {
            Conditions = Conditions,
        };
    }

    private Estimate CellAt(int index) => this[index / Columns.Length, index % Columns.Length];

    private Estimate Cell(int row, string column) => this[row, Wording.IndexOf(column, Columns, "column")];

    private string[] Line(Estimate cell)
    {
        IEnumerable<string> conditions = Conditions.Select(name => cell.Covariates[name]);
        string[] place = Occasions.IsEmpty ? [] : [cell.Series, cell.Time.ToString(), .. conditions];
        double[] values = [cell.Mean, cell.Sd, cell.Lower, cell.Upper];
        return
        [
            .. place,
            cell.Label(),
            .. values.Select(value => Wording.Show(value, "G4")),
            Wording.Show(cell.Ess, "F0"),
            Wording.Show(cell.Rhat, "F3"),
        ];
    }
}
