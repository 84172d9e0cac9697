namespace Fenrir;

/// <summary>An <see cref="Estimate"/> for each row and column of some <see cref="Draws"/>.</summary>
public sealed class Summary
{
    private readonly Statistics[] cells;

    internal Summary(ImmutableArray<Occasion> occasions, ImmutableArray<string> columns, int rows, Statistics[] cells)
    {
        Occasions = occasions;
        Columns = columns;
        RowCount = rows;
        this.cells = cells;
    }

    /// <summary>The occasion of each row. Empty for parameters and covariances.</summary>
    public ImmutableArray<Occasion> Occasions { get; }

    /// <summary>The name of each column.</summary>
    public ImmutableArray<string> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>One cell.</summary>
    public Estimate this[int row, int column] =>
        (uint)row < (uint)RowCount && (uint)column < (uint)Columns.Length
            ? new(Occasions.IsEmpty ? null : Occasions[row], Columns[column], cells[(row * Columns.Length) + column])
            : throw new InputException(
                $"There is no cell [{row}, {column}] in a summary of {RowCount} × {Columns.Length}. Both count from 0."
            );

    /// <summary>A column's estimate at a time. The series may be left out if there is only one.</summary>
    public Estimate At(string column, TimePoint time, string? series = null) =>
        this[Draws.RowAt(Occasions, time, series), Wording.IndexOf(column, Columns, "column")];

    /// <summary>A column's estimate in the last row: a parameter, or the latest value of a state.</summary>
    public Estimate Last(string column) => this[RowCount - 1, Wording.IndexOf(column, Columns, "column")];

    /// <summary>Every cell, row by row.</summary>
    public IEnumerable<Estimate> Estimates() =>
        Enumerable.Range(0, cells.Length).Select(i => this[i / Columns.Length, i % Columns.Length]);

    /// <summary>A table of the first and last cells.</summary>
    public override string ToString()
    {
        const int Shown = 12;
        List<string[]> lines =
        [
            [
                .. Occasions.IsEmpty ? [] : (string[])["series", "time"],
                "name",
                "mean",
                "sd",
                "2.5%",
                "97.5%",
                "ess",
                "rhat",
            ],
        ];
        for (int i = 0; i < cells.Length; i = i == Shown - 1 ? Math.Max(Shown, cells.Length - Shown) : i + 1)
        {
            Estimate cell = this[i / Columns.Length, i % Columns.Length];
            lines.Add([
                .. Occasions.IsEmpty ? [] : (string[])[cell.Series, cell.Time.ToString()],
                Occasions.IsEmpty && RowCount > 1 ? $"{Columns[i / Columns.Length]}, {cell.Name}" : cell.Name,
                .. new[] { cell.Mean, cell.Sd, cell.Lower, cell.Upper }.Select(value => Wording.Show(value, "G4")),
                Wording.Show(cell.Ess, "F0"),
                Wording.Show(cell.Rhat, "F3"),
            ]);
        }

        List<string> text = Wording.Table(lines);
        if (cells.Length > 2 * Shown)
        {
            text.Insert(Shown + 1, $"… {Wording.Show(cells.Length - (2 * Shown), "N0")} more");
        }

        return string.Join('\n', text);
    }
}
