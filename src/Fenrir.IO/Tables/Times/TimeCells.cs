namespace Fenrir.IO;

/// <summary>Each row's time: one cell, or several that are joined, as in YEAR+WEEK.</summary>
internal sealed class TimeCells(Grid grid, int[] columns)
{
    /// <summary>How lists of sequences write the day of a date that is known only to its month.</summary>
    private const string NoDay = "-XX";

    public Grid Grid => grid;

    public int[] Columns => columns;

    public string Name => string.Join('+', columns.Select(column => grid.Columns[column]));

    public bool IsJoined => columns.Length > 1;

    /// <summary>The first row of each different time in the whole column.</summary>
    public int[] Distinct =>
        field ??= [.. RowGroups.Distinct(grid, grid.AllRows, columns).Where(row => !IsMissing(row))];

    public string[] Texts => field ??= Array.ConvertAll(Distinct, row => this[row].Text);

    public bool HasUnknownDays => Distinct.Any(row => IsMasked(grid[row, columns[0]]));

    public Cell this[int row] =>
        IsJoined ? Cell.Of(string.Concat(columns.Select(column => Part(row, column))).AsSpan(1))
        : grid[row, columns[0]] is var cell && IsMasked(cell) ? Cell.Of(cell.Words.AsSpan(..^NoDay.Length))
        : cell;

    public bool IsMissing(int row) =>
        (IsJoined || grid.Code(row, columns[0]) < 0)
        && Array.Exists(columns, column =>
            grid.IsMissing(row, column) || grid[row, column].Words is "?" or "NaT" or [.., 'X', 'X', '-', 'X', 'X']
        );

    public string Place(int row) => grid.Place(row, columns[^1]);

    /// <summary>A refusal of the whole column, which starts with a row's time.</summary>
    public InputException Unsettled(int row, string fault, Phrase remedy) =>
        TableCodes.Ambiguous.Refuse($"{CellText.Quote(this[row].Text)} {fault}.", remedy, Place(row));

    public InputException Mixed(int row, int earlier, string kinds) =>
        Unsettled(row, $"follows {CellText.Quote(this[earlier].Text)}, so the column mixes {kinds}", _ =>
            "Write every time the same way."
        );

    private static bool IsMasked(Cell cell) => cell.Words?.EndsWith(NoDay, StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>A part, after the mark that joins it. Data frames write a year as 2024.0.</summary>
    private string Part(int row, int column)
    {
        (double point, double comma, _) = grid.Numeral(row, column);
        string text = grid.Text(row, column);
        bool isWhole = double.MinNumber(point, comma) % 1 == 0 && !text.All(char.IsAsciiDigit);
        return (text.Contains(':', StringComparison.Ordinal) ? " " : "-")
            + (isWhole ? Wording.Show(double.MinNumber(point, comma), "R") : text);
    }
}
