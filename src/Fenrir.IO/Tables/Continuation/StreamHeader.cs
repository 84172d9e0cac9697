namespace Fenrir.IO;

/// <summary>The header that the rows of a stream are read under.</summary>
/// <param name="Source">The stream, with its separator.</param>
/// <param name="Names">The names of the columns.</param>
/// <param name="Fit">The fit, whose names tell a header from a row.</param>
internal sealed record StreamHeader(Source Source, Row Names, FittedTable Fit)
{
    /// <summary>Whether many rows make a sample.</summary>
    public bool IsLong { get; } = Fit.Columns.Options.Category is { } category && Names.Find(category) >= 0;

    /// <summary>The columns of the time, under the fit's names or the usual one.</summary>
    private int[] TimeColumns { get; } =
        new string[][]
        {
            [Fit.Columns.Options.Time ?? ColumnNames.Time],
            Fit.Columns.Options.TimeParts,
            [ColumnNames.Time],
        }
            .FirstOrDefault(parts => parts.Length > 0 && Names.HasAll(parts), [])
            .Select(Names.Find)
            .ToArray();

    /// <summary>
    /// A line as a header, if it has the fit's names. One line cannot show its separator, since names may hold another,
    /// so that with the most known names is taken.
    /// </summary>
    public static StreamHeader? Named(
        Source likeliest,
        Func<Source, Row?> split,
        FittedTable fit,
        IReadOnlySet<string> categories
    )
    {
        bool IsHeader(Row row)
        {
            // A category may be called "22", which only a time's name, or all the others, tell from a count.
            bool namesTime = new StreamHeader(likeliest, row, fit).TimeColumns.Length > 0;
            string[] named = [.. row.Texts().Where(categories.Contains).Distinct()];
            bool hasTime = row.Cells.Any(cell => !categories.Contains(cell.Text) && DateText.IsTime(cell));

            // A series may be called "time", so on less evidence a line that holds a time is a row.
            bool namesSeveral = named.Count(name => !Numeral.Of(name).IsNumber) > 1;
            return (namesTime && named.Length > 0)
                || (
                    !hasTime
                    && (named.Length == categories.Count || ((namesTime || namesSeveral) && !row.StartsWithHash))
                );
        }

        return OptionCheck
            .Separators.Select(separator => likeliest with { Separator = separator })
            .Prepend(likeliest)
            .Select(source => split(source) is { } row && IsHeader(row) ? new StreamHeader(source, row, fit) : null)
            .MaxBy(header => header?.Names.Texts().Count(categories.Contains) ?? -1);
    }

    /// <summary>
    /// The header that a row's length implies: any series, the time, any covariates, then the counts.
    /// </summary>
    public static StreamHeader ByPosition(Source source, Row row, FittedTable fit)
    {
        TableOptions options = fit.Columns.Options;
        string[] fromTime = [ColumnNames.Time, .. fit.Covariates, .. fit.Categories];
        string[] series = [.. options.Series];

        // Empty cells at the end count only if the row would be too short without them.
        // Where the fit had no series column, one cell too many is a mistake unless it names the fit's own series.
        int extra = (row.Width() >= fromTime.Length ? row.Width() : row.Count) - fromTime.Length;
        bool isStray = extra == 1 && series.Length == 0 && fit.OnlySeries is { } only && row.Text(0) != only;
        return options.Total is not null
                ? throw TableCodes.BadLayout.Refuse(
                    "The fit read shares with a total, which rows with no header do not show.",
                    "Send a header first."
                )
            : isStray || !(extra is 0 or 1 || extra == series.Length)
                ? throw TableCodes.BadRow.Refuse(
                    $"The row has {Wording.Count(row.Count, "cell")}.",
                    $"With no header, give {fromTime.Length}, or {fromTime.Length + 1} with the series first: "
                        + $"{Wording.List(fromTime)}."
                )
            : new(source, Row.Of(row.Line, [.. extra == 1 ? [ColumnNames.Series] : series[..extra], .. fromTime]), fit);
    }

    public bool HasTime(Row row) => TimeColumns is [int first, ..] && DateText.IsTime(row[first]);

    public bool HasSameTime(Row first, Row second) => TimeColumns.All(column => first[column] == second[column]);

    public bool IsTotals(Row row) =>
        TimeColumns is [int first, ..] && row[first].Words is { } label && Margins.IsTotalLabel(label);
}
