namespace Fenrir.IO;

/// <summary>A file of counts as cells, with its sample sheet.</summary>
/// <param name="Grid">Its cells or, for BIOM, its samples' metadata.</param>
/// <param name="Biom">Its matrix, if it is BIOM.</param>
/// <param name="Sheet">The sample sheet, if there is one.</param>
/// <param name="Dropped">The columns of a list of observations that were not kept.</param>
internal sealed record TableFile(Grid Grid, Biom? Biom, SampleSheet? Sheet, string[] Dropped)
{
    /// <summary>A list of observations with more rows than this keeps only the columns that may matter.</summary>
    private const int RowsJudged = 1000;

    /// <summary>A column numbers the rows if this share of them differ in it.</summary>
    private const double NearlyAll = 0.99;

    public static TableFile Read(Content content, Reading reading)
    {
        TableOptions options = reading.Options;
        SampleSheet? sheet = options.Samples is { } path ? SampleSheet.Read(path, reading) : null;
        if (Biom.Read(content, options) is { } biom)
        {
            return new(biom.Describe(content.File), biom, sheet, []);
        }

        string?[] wanted = [options.Category, options.Count, .. sheet is null ? options.OccasionNames : []];
        Frame frame = Framing.Find(content, [.. wanted.OfType<string>()], reading);
        return Of(frame with { IsSampleId = id => sheet?.Knows(id) == true }, sheet, reading);
    }

    public static TableFile Of(Frame frame, SampleSheet? sheet, Reading reading)
    {
        TableOptions options = reading.Options;
        frame = Dialect.Plain(frame, reading);
        string[] names = frame.Header.Texts();
        string[] roles = options.RoleNames;
        bool isLong = options.Category is { } category && frame.Header.Find(category) >= 0;
        bool HasRole(int column) => roles.Any(role => ColumnNames.Match(names[column], role));
        bool HasNumbers(int column) => frame.Head.Any(row => Numeral.Of(row[column]).IsAmount);
        bool MayBeUsed(int column) =>
            isLong
                ? ColumnNames.IsSampleId(names[column])
                : HasNumbers(column) && !options.Ignore.Contains(names[column]);

        // A row may end before columns that are not used. A column with no name is kept if it has cells.
        int width = Math.Min(names.Length, frame.Head.Append(frame.Header).Max(row => row.Width()));
        int[] columns = [.. Places.UpTo(width)];
        int needed = 1 + Array.FindLastIndex(columns, column => HasRole(column) || MayBeUsed(column));
        if (!isLong)
        {
            RefuseOversize(frame, sheet, reading);
        }
        else if (options.IsList && sheet is null && frame.Height > RowsJudged)
        {
            Row[] judged = [.. frame.Body.Take(RowsJudged)];
            bool Repeats(int column) => judged.DistinctBy(row => row[column]).Count() <= NearlyAll * judged.Length;
            bool MayMatter(int column) => (HasNumbers(column) || HasMeaning(names[column])) && Repeats(column);
            columns = columns.Filter(column =>
                HasRole(column) || ColumnNames.IsAmount(names[column]) || MayMatter(column)
            );
        }

        string[] dropped = [.. Places.UpTo(width).Except(columns).Select(column => names[column])];
        reading.List(TableCodes.SetAside, "Columns not used", dropped);
        return new(
            Margins.WithoutTotals(Framing.ToGrid(frame, columns, needed, reading), reading),
            null,
            sheet,
            dropped
        );
    }

    private static bool HasMeaning(string name) => ColumnNames.MayDescribe(name) || Taxonomy.RankOf(name) >= 0;

    /// <summary>Refuses a wide table that is sure to pass the limit on cells, before it is held.</summary>
    private static void RefuseOversize(Frame frame, SampleSheet? sheet, Reading reading)
    {
        TableOptions options = reading.Options;
        bool mayShrink = options is not { Top: 0, Rank: null, Label: null } || options.Where.Any();
        if (mayShrink || reading.Precedent is not null || frame.Head is not [Row first, ..])
        {
            return;
        }

        long rows = frame.Height - frame.Header.Line - options.Ignore.Count();
        long numbers = first.Cells.Skip(1).Count(cell => Numeral.Of(cell).IsAmount) - options.Ignore.Count();
        long inHeader = sheet is null ? 0 : frame.Header.Texts().Count(sheet.Knows);
        (long samples, long categories) =
            inHeader > 0 ? (inHeader, rows)
            : ColumnNames.IsFeatureId(frame.Header.Text(0)) && sheet is null ? (numbers, rows)
            : (Math.Min(rows, sheet?.Count ?? rows), numbers);
        TableLimits.CheckTable(frame.Source.Name, samples, categories, "About ");
    }
}
