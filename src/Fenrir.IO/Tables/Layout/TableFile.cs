namespace Fenrir.IO;

/// <summary>A file of counts as cells, with its sample sheet.</summary>
/// <param name="Grid">Its cells or, for BIOM, its samples' metadata.</param>
/// <param name="Biom">Its matrix, if it is BIOM.</param>
/// <param name="Sheet">The sample sheet, if there is one.</param>
internal sealed record TableFile(Grid Grid, Biom? Biom, SampleSheet? Sheet)
{
    /// <summary>
    /// A list of observations is judged by so many rows, and a longer one keeps only the columns that matter.
    /// </summary>
    private const int RowsJudged = 1000;

    public static TableFile Read(Content content, Reading reading)
    {
        TableOptions options = reading.Options;
        SampleSheet? sheet = options.Samples is { } path ? SampleSheet.Read(path, reading) : null;
        if (Biom.Read(content, options) is { } biom)
        {
            return new(biom.Describe(content.File), biom, sheet);
        }

        string[] wanted =
        [
            .. new[] { options.Category, options.Count }.OfType<string>(),
            .. sheet is null ? options.OccasionNames : [],
        ];
        return Of(
            Framing.Find(content, wanted, reading) with
            {
                IsSampleId = id => sheet?.Knows(id) == true,
            },
            sheet,
            reading
        );
    }

    public static TableFile Of(Frame frame, SampleSheet? sheet, Reading reading)
    {
        TableOptions options = reading.Options;
        frame = Dialect.Plain(frame, reading);
        string[] names = frame.Header.Texts();
        bool isLong = options.Category is { } category && names.Any(name => ColumnNames.Match(name, category));
        bool HasRole(int column) => options.RoleNames.Any(role => ColumnNames.Match(names[column], role));
        bool HasNumbers(int column) => frame.Head.Any(row => Numeral.Of(row[column]).IsAmount);
        bool IsUsed(int column) =>
            HasRole(column)
            || (
                isLong
                    ? ColumnNames.IsSampleId(names[column])
                    : HasNumbers(column) && !options.Ignore.Contains(names[column])
            );

        // A row may end before columns that are not used. A column with no name is kept if it has cells.
        int width = Math.Min(names.Length, frame.Head.Append(frame.Header).Max(row => row.Width()));
        int[] columns = [.. Enumerable.Range(0, width)];
        int needed = 1 + Array.FindLastIndex(columns, IsUsed);
        if (!isLong)
        {
            RefuseOversize(frame, sheet, reading);
        }
        else if (options.Count is null && sheet is null && frame.Height > RowsJudged)
        {
            Row[] judged = [.. frame.Body.Take(RowsJudged)];
            bool NumbersRows(int column) => judged.DistinctBy(row => row[column]).Count() > 0.99 * judged.Length;
            bool MayMatter(string name) =>
                ColumnNames.IsSampleId(name)
                || ColumnNames.IsSubject(name)
                || Taxonomy.RankOf(name) >= 0
                || name == ColumnNames.Time
                || options.Ignore.Contains(name);
            columns = Array.FindAll(columns, column =>
                HasRole(column)
                || ColumnNames.IsAmount(names[column])
                || ((MayMatter(names[column]) || HasNumbers(column)) && !NumbersRows(column))
            );
            string[] dropped = [.. names[..width].Except(columns.Select(column => names[column]))];
            reading.List(TableCodes.SetAside, "Columns not used", dropped);
            return new(Framing.ToGrid(frame, columns, needed, reading), null, null) { Dropped = dropped };
        }

        return new(Margins.WithoutTotals(Framing.ToGrid(frame, columns, needed, reading), reading), null, sheet);
    }

    /// <summary>The columns of a list of observations that were not kept.</summary>
    public string[] Dropped { get; private init; } = [];

    /// <summary>Refuses a wide table that is sure to pass the limit on cells, before it is held.</summary>
    private static void RefuseOversize(Frame frame, SampleSheet? sheet, Reading reading)
    {
        TableOptions options = reading.Options;
        if (
            options is not { Top: 0, Rank: null, Label: null }
            || options.Where.Any()
            || reading.Precedent is not null
            || frame.Head is not [Row first, ..]
        )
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
