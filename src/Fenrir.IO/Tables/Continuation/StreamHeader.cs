namespace Fenrir.IO;

/// <summary>The header that the rows of a stream are read under. Its source has their separator.</summary>
internal sealed record StreamHeader(Source Source, Row Names, FittedTable Fit)
{
    private readonly int[] timeColumns = TimeColumns(Names, Fit.Columns.Options);

    /// <summary>Whether many rows make a sample.</summary>
    public bool IsLong { get; } = Fit.Columns.Options.Category is { } category && Names.HasAll(category);

    /// <summary>
    /// A line as a header, if it has the fit's names. One line cannot show its separator, since names may hold another,
    /// so that with the most known names is taken.
    /// </summary>
    public static StreamHeader? Named(Source likeliest, StreamLine line, FittedTable fit)
    {
        StreamHeader? By(Source source) =>
            line.TrySplit(source) is { } row && HasFittedNames(row, fit) ? new(source, row, fit) : null;
        Source[] others = OptionCheck.Separators.Map(mark => likeliest with { Separator = mark }, line.Text.Contains);
        int Known(StreamHeader? header) => header?.Names.Texts().Count(fit.Names.Contains) ?? -1;
        return others.Prepend(likeliest).Select(By).MaxBy(Known);
    }

    /// <summary>A line of only words. The rows under it are refused, since they could be misread.</summary>
    public static StreamHeader? Unknown(Source source, Row? row, FittedTable fit)
    {
        static bool IsWord(Cell cell) => cell.IsEmpty || !(DateText.IsTime(cell) || MeansMissing(cell.Text));
        bool isFull = row is { StartsWithHash: false } && row.Filled() > fit.Categories.Count;
        return isFull && row!.Cells.All(IsWord) ? new(source, row, fit) : null;
    }

    /// <summary>The header that a row's length implies: any series, the time, any covariates, the counts.</summary>
    public static StreamHeader ByPosition(Source source, Row row, FittedTable fit)
    {
        if (fit.Columns.Options.Total is not null)
        {
            const string Text = "The fit read proportions with a total, which rows with no header do not show.";
            throw BadLayout.Refuse(Text, "Send a header first.");
        }

        // Empty cells at the end count only if the row would be too short without them.
        string[] fromTime = [ColumnNames.Time, .. fit.Covariates, .. fit.Categories];
        string[] series = [.. fit.Columns.Options.Series];
        int extra = (row.Width() >= fromTime.Length ? row.Width() : row.Count) - fromTime.Length;

        // Where the fit had no series column, one cell too many is a mistake unless it names the fit's own series.
        string[]? leading = extra switch
        {
            0 => series.Length == 0 || fit.OnlySeries is not null ? [] : null,
            1 => series.Length > 0 || (fit.OnlySeries ?? row.Text(0)) == row.Text(0) ? [ColumnNames.Series] : null,
            _ => extra == series.Length ? series : null,
        };
        string remedy = $"With no header, give the series if the fit has several, and then {List(fromTime)}.";
        return leading is not null
            ? new(source, Row.Of(row.Line, [.. leading, .. fromTime]), fit)
            : throw BadRow.Refuse($"The row has {Count(row.Count, "cell")}.", remedy);
    }

    /// <summary>The first cell of a row's time, which is empty if the header names none.</summary>
    public Cell TimeOf(Row row) => timeColumns is [int first, ..] ? row[first] : default;

    public bool HasSameTime(Row first, Row second) => timeColumns.All(column => first[column] == second[column]);

    /// <summary>The columns of the time, under the fit's names or the usual one.</summary>
    private static int[] TimeColumns(Row names, TableOptions options)
    {
        string[] Own(params string[] parts) => names.HasAll(parts) ? parts : [];
        string[][] choices = [Own(options.Time ?? ColumnNames.Time), Own(options.TimeParts), Own(ColumnNames.Time)];
        return choices.FirstOrDefault(parts => parts is not [], []).Map(names.Find);
    }

    private static bool HasFittedNames(Row row, FittedTable fit)
    {
        // A category may be called "22", which only a time's name, or all the others, tell from a count.
        bool namesTime = TimeColumns(row, fit.Columns.Options).Length > 0;
        string[] named = [.. row.Texts().Where(fit.Names.Contains).Distinct()];

        // A series may be called "time", so on less evidence a line that holds a time is a row.
        bool holdsTime = row.Cells.Any(cell => !fit.Names.Contains(cell.Text) && DateText.IsTime(cell));
        bool namesSome = !row.StartsWithHash && (namesTime || named.Count(name => !Numeral.Of(name).IsNumber) > 1);
        return (namesTime && named.Length > 0) || (!holdsTime && (namesSome || named.Length == fit.Categories.Count));
    }
}
