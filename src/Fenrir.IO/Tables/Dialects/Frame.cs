namespace Fenrir.IO;

/// <summary>The rows of a file, parted at its header. Those of the body can be gone through more than once.</summary>
internal sealed record Frame(Source Source, Row Header, IEnumerable<Row> Body)
{
    /// <summary>Titles and comments.</summary>
    public Row[] Above { get; init; } = [];

    /// <summary>The first rows of the body, which are enough to show what its columns hold.</summary>
    public Row[] Head { get; init; } = [];

    /// <summary>The number of rows, as far as the file shows it before they are read.</summary>
    public long Height { get; init; }

    /// <summary>Whether a name is in the sample sheet, which may settle which of a sample's names is meant.</summary>
    public Func<string, bool> IsSampleId { get; init; } = _ => false;

    /// <summary>The rows of the body, each of which must be as long as the header.</summary>
    public IEnumerable<Row> FullRows =>
        Body.Select(row => row.Width() <= Header.Count && row.Count >= Header.Width() ? row : throw Ragged(row));

    /// <summary>The number of columns. One with no name counts if it has cells.</summary>
    public int Width => Math.Min(Header.Count, Head.Append(Header).Map(row => row.Width()).Max());

    /// <summary>The same table with other columns.</summary>
    public Frame With(Row header, IEnumerable<Row> body) =>
        new(Source, header, body) { Head = [.. body.Take(Head.Length)], Height = Height };

    /// <summary>With each name cut off at its last such mark.</summary>
    public Frame Cut(string mark)
    {
        string Short(string name) =>
            name.LastIndexOf(mark, StringComparison.OrdinalIgnoreCase) is > 0 and int end ? name[..end] : name;
        return this with { Header = Row.Of(Header.Line, Header.Texts().Map(Short)) };
    }

    /// <summary>The table of each row's name and some of its columns.</summary>
    public Frame Pick(int names, int[] columns) =>
        With(Header.Pick("taxon", columns), FullRows.Select(row => row.Pick(row.Text(names), columns)));

    public int[] Columns(Func<string, bool> test) => Places.UpTo(Header.Width()).Filter(at => test(Header.Text(at)));

    public int[] ColumnsBut(params string[] names) =>
        Columns(name => !names.Any(other => ColumnNames.Match(name, other)));

    public InputException Ragged(Row row)
    {
        string text = $"The row that starts {Quote(row.Text(0))} has {Count(row.Count, "cell")}, but the header has";
        Remedy remedy = $"Give it a cell for every column, and quote text that holds the separator.";
        return BadRows.Refusal(Source.Place(row.Line), $"{text} {Header.Count}.", remedy);
    }

    /// <summary>A cell that the file's program fills with a whole number.</summary>
    public long Whole(Row row, int column) =>
        Numeral.Of(row[column]).ByPoint is var value && Numbers.IsCount(value)
            ? (long)value
            : throw Damaged(row, $"{Quote(row.Text(column))} is not a whole number.");

    public InputException Damaged(Row row, string text, string remedy = "Export the file again.") =>
        BadFile.Refuse(text, remedy, Source.Place(row.Line));
}
