namespace Fenrir.IO;

/// <summary>The header that the rows of a stream are read under.</summary>
internal sealed class StreamHeader(Source source, Row names, FittedTable fit)
{
    private readonly int[] timeColumns = TimeColumns(names, fit.Columns.Options);

    /// <summary>The stream, with its separator.</summary>
    public Source Source => source;

    public Row Names => names;

    /// <summary>Whether many rows make a sample.</summary>
    public bool IsLong { get; } = fit.Columns.Options.Category is { } category && names.Find(category) >= 0;

    /// <summary>
    /// A line as a header, if it has the fit's names. One line cannot show its separator, since names may hold another,
    /// so that with the most known names is taken.
    /// </summary>
    public static StreamHeader? Named(Source likeliest, StreamLine line, FittedTable fit)
    {
        IEnumerable<StreamHeader> headers =
            from separator in OptionCheck.Separators.Where(line.Text.Contains).Prepend(likeliest.Separator!.Value)
            let source = likeliest with
            {
                Separator = separator,
            }
            let row = line.TrySplit(source)
            where row is not null && HasFittedNames(row, fit)
            select new StreamHeader(source, row, fit);
        return headers.MaxBy(header => header.Names.Texts().Count(fit.Names.Contains));
    }

    /// <summary>
    /// A line of nothing but words. The rows under it are refused, since by position they could be misread.
    /// </summary>
    public static StreamHeader? Unknown(Source source, Row? row, FittedTable fit)
    {
        static bool IsWord(Cell cell) => cell.IsEmpty || !(DateText.IsTime(cell) || CellText.IsMissing(cell.Text));
        return row is { StartsWithHash: false } && row.Filled() > fit.Categories.Count && row.Cells.All(IsWord)
            ? new(source, row, fit)
            : null;
    }

    /// <summary>
    /// The header that a row's length implies: any series, the time, any covariates, then the counts.
    /// </summary>
    public static StreamHeader ByPosition(Source source, Row row, FittedTable fit)
    {
        if (fit.Columns.Options.Total is not null)
        {
            const string Text = "The fit read shares with a total, which rows with no header do not show.";
            throw TableCodes.BadLayout.Refuse(Text, "Send a header first.");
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
        return leading is not null
            ? new(source, Row.Of(row.Line, [.. leading, .. fromTime]), fit)
            : throw TableCodes.BadRow.Refuse(
                $"The row has {Wording.Count(row.Count, "cell")}.",
                $"With no header, give the series if the fit has several, and then {Wording.List(fromTime)}."
            );
    }

    public bool HasTime(Row row) => timeColumns is [int first, ..] && DateText.IsTime(row[first]);

    public bool HasSameTime(Row first, Row second) => timeColumns.All(column => first[column] == second[column]);

    public bool IsTotals(Row row) =>
        timeColumns is [int first, ..] && row[first].Words is { } label && Margins.IsTotalLabel(label);

    /// <summary>The columns of the time, under the fit's names or the usual one.</summary>
    private static int[] TimeColumns(Row names, TableOptions options)
    {
        string[][] choices =
        [
            [options.Time ?? ColumnNames.Time],
            options.TimeParts,
            [ColumnNames.Time],
        ];
        return Array.ConvertAll(
            choices.FirstOrDefault(parts => parts.Length > 0 && names.HasAll(parts), []),
            names.Find
        );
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
