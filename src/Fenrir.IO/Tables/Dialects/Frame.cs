namespace Fenrir.IO;

/// <summary>The rows of a file, parted at its header.</summary>
/// <param name="Source">Where they came from.</param>
/// <param name="Header">The names of the columns.</param>
/// <param name="Body">The rows below it. They can be gone through more than once.</param>
internal sealed record Frame(Source Source, Row Header, IEnumerable<Row> Body)
{
    /// <summary>Titles and comments.</summary>
    public IReadOnlyList<Row> Above { get; init; } = [];

    /// <summary>The first rows of the body, which are enough to show what its columns hold.</summary>
    public IReadOnlyList<Row> Head { get; init; } = [];

    /// <summary>The number of rows, as far as the file shows it before they are read.</summary>
    public long Height { get; init; }

    /// <summary>Whether a name is in the sample sheet, which may settle which of a sample's names is meant.</summary>
    public Predicate<string> IsSampleId { get; init; } = _ => false;

    /// <summary>The rows of the body, each of which must be as long as the header.</summary>
    public IEnumerable<Row> FullRows =>
        Body.Select(row => row.Width() <= Header.Count && row.Count >= Header.Width() ? row : throw Ragged(row));

    /// <summary>The same table with other columns.</summary>
    public Frame With(Row header, IEnumerable<Row> body) =>
        this with
        {
            Header = header,
            Body = body,
            Head = [.. body.Take(Head.Count)],
        };

    /// <summary>The table of each row's name and some of its columns.</summary>
    public Frame Pick(int names, IEnumerable<int> columns) =>
        With(Header.Pick("taxon", columns), FullRows.Select(row => row.Pick(row.Text(names), columns)));

    public int[] ColumnsFrom(int first) => [.. Places.UpTo(Header.Width()).Skip(first)];

    public InputException Ragged(Row row) =>
        BadRows.Refusal(
            $"The row that starts {CellText.Quote(row.Text(0))} has {Wording.Count(row.Count, "cell")}, "
                + $"but the header has {Header.Count}.",
            _ => "Give it a cell for every column, and quote text that holds the separator.",
            Source.Place(row.Line)
        );

    /// <summary>A cell that the file's program fills with a whole number.</summary>
    public long Whole(Row row, int column) =>
        Numeral.Of(row[column]).ByPoint is var value && Numbers.IsCount(value)
            ? (long)value
            : throw Damaged(row, $"{CellText.Quote(row.Text(column))} is not a whole number.");

    public InputException Damaged(Row row, string text, string remedy = "Export the file again.") =>
        TableCodes.BadFile.Refuse(text, remedy, Source.Place(row.Line));
}
