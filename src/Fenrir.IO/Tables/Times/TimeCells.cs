namespace Fenrir.IO;

/// <summary>Each row's time: one cell, or several that are joined, as in YEAR+WEEK.</summary>
internal sealed class TimeCells
{
    /// <summary>How lists of sequences write the day of a date that is known only to its month.</summary>
    private const string NoDay = "-XX";

    private readonly RowGroups groups;
    private readonly Stamp?[] ofGroups;

    public TimeCells(Grid grid, Column[] columns)
    {
        Source = grid.Source;
        Columns = columns;
        groups = grid.GroupsBy(columns);
        ofGroups = groups.FirstRows.Map(row =>
            columns.Any(column => IsMissing(column, row)) ? null : new Stamp(row, CellOf(row))
        );
        Stamps = ofGroups.Filter(stamp => stamp is not null)!;
        HasUnknownDays = Stamps.Any(stamp => IsMasked(columns[0][stamp.Row]));
    }

    public Source Source { get; }

    public Column[] Columns { get; }

    /// <summary>The different times of the whole column.</summary>
    public Stamp[] Stamps { get; }

    public bool HasUnknownDays { get; }

    public string Name => string.Join('+', Columns.Select(column => column.Name));

    public bool IsJoined => Columns.Length > 1;

    /// <summary>A row's time, or null if it is missing.</summary>
    public Stamp? this[int row] => ofGroups[groups.Of(row)];

    public string Place(int row) => Columns[^1].Place(row);

    /// <summary>A refusal of the whole column, which starts with one of its times.</summary>
    public InputException Unsettled(Stamp time, string fault, Remedy remedy) =>
        Ambiguous.At(Place(time.Row), $"{time} {fault}.", remedy);

    public InputException Mixed(Stamp time, Stamp earlier, string kinds) =>
        Unsettled(time, $"follows {earlier}, so the column mixes {kinds}", $"Write every time the same way.");

    private static bool IsMasked(Cell cell) => Ends(cell.Words ?? "", NoDay);

    private static bool IsMissing(Column column, int row) =>
        column.IsMissing(row) || column[row].Words is "?" or "NaT" or [.., 'X', 'X', '-', 'X', 'X'];

    /// <summary>A part, after the mark that joins it. Data frames write a year as 2024.0.</summary>
    private static string Part(string text, double number) =>
        (text.Contains(':') ? " " : "-") + (number % 1 == 0 && !text.All(char.IsAsciiDigit) ? Show(number, "R") : text);

    private Cell CellOf(int row) =>
        IsJoined ? Cell.Of(string.Concat(Columns.Map(part => Part(part.Text(row), part.Numeral(row).AsFraction)))[1..])
        : IsMasked(Columns[0][row]) ? Cell.Of(Columns[0].Text(row)[..^NoDay.Length])
        : Columns[0][row];
}
