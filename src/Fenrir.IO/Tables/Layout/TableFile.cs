namespace Fenrir.IO;

/// <summary>A file's cells, or a BIOM matrix and its samples' metadata. A long list drops some columns.</summary>
internal sealed record TableFile(Grid Grid, Biom? Biom, SampleSheet? Sheet, string[] Dropped)
{
    /// <summary>A list of observations with more rows than this keeps only the columns that may matter.</summary>
    private const int RowsJudged = 1000;

    /// <summary>A column numbers the rows if this share of them differ in it.</summary>
    private const double NearlyAll = 0.99;

    public static TableFile Read(Content content, Reading reading)
    {
        TableOptions options = reading.Options;
        SampleSheet? sheet = options.Samples is { } path
            ? new(Beside(Content.Of(path, "sample sheet"), options.OccasionNames, reading), options)
            : null;
        if (Biom.Read(content, options) is { } biom)
        {
            return new(biom.Describe(content.File), biom, sheet, []);
        }

        string?[] wanted = [options.Category, options.Count, .. sheet is null ? options.OccasionNames : []];
        Frame frame = Framing.Find(content, [.. wanted.OfType<string>()], reading);
        return Of(frame with { IsSampleId = id => sheet?.Knows(id) == true }, sheet, reading);
    }

    /// <summary>A file that goes with the counts. Their worksheet and separator are not its own.</summary>
    public static Grid Beside(Content content, string[] wanted, Reading reading) =>
        Framing.Descriptions(content, wanted, reading with { Options = reading.Options.OfAnyFile() });

    public static TableFile Of(Frame frame, SampleSheet? sheet, Reading reading)
    {
        TableOptions options = reading.Options;
        frame = Dialect.Plain(frame, reading);
        (string[] names, string[] roles) = (frame.Header.Texts()[..frame.Width], options.RoleNames);
        bool isLong = options.Category is { } category && frame.Header.HasAll(category);
        bool HasRole(int column) => roles.Any(role => ColumnNames.Match(names[column], role));
        bool HasNumbers(int column) => frame.Head.Any(row => Numeral.Of(row[column]).IsAmount);
        bool MayBeCounts(int column) => HasNumbers(column) && !options.Ignore.Contains(names[column]);
        bool MayBeUsed(int column) => isLong ? ColumnNames.IsSampleId(names[column]) : MayBeCounts(column);

        // A row may end before columns that are not used.
        int[] all = [.. Places.UpTo(names.Length)];
        int needed = 1 + Array.FindLastIndex(all, column => HasRole(column) || MayBeUsed(column));
        bool mayShrink = options is not { Top: 0, Rank: null, Label: null } || options.Where.Any();
        if (!isLong && !mayShrink && reading.IsWhole && frame.Height * names.Length > TableLimits.TableCells)
        {
            RefuseOversize(frame, sheet, options);
        }

        bool isLongList = isLong && options.IsList && sheet is null && frame.Height > RowsJudged;
        Row[] judged = isLongList ? [.. frame.Body.Take(RowsJudged)] : [];
        bool Repeats(int column) => judged.DistinctBy(row => row.Text(column)).Count() <= NearlyAll * judged.Length;
        static bool HasMeaning(string name) => ColumnNames.MayDescribe(name) || Lineage.RankOf(name) >= 0;
        bool MayMatter(int column) => (HasNumbers(column) || HasMeaning(names[column])) && Repeats(column);
        bool IsKept(int column) =>
            !isLongList || HasRole(column) || ColumnNames.IsAmount(names[column]) || MayMatter(column);
        string[] dropped = all.Map(column => names[column], column => !IsKept(column));
        reading.List(SetAside, "Columns not used", dropped);
        Grid grid = Framing.ToGrid(frame, all.Filter(IsKept), needed, reading);
        return new(Margins.WithoutTotals(grid, reading), null, sheet, dropped);
    }

    /// <summary>Refuses a wide table that is sure to pass the limit on cells, before it is held.</summary>
    private static void RefuseOversize(Frame frame, SampleSheet? sheet, TableOptions options)
    {
        Cell[] first = frame.Head.FirstOrDefault()?.Cells ?? [];
        long rows = frame.Height - frame.Header.Line - options.Ignore.Count();
        long numbers = first.Skip(1).Count(cell => Numeral.Of(cell).IsAmount) - options.Ignore.Count();
        long inHeader = sheet is null ? 0 : frame.Header.Texts().Count(sheet.Knows);
        (long samples, long categories) =
            inHeader > 0 ? (inHeader, rows)
            : ColumnNames.IsFeatureId(frame.Header.Text(0)) && sheet is null ? (numbers, rows)
            : (Math.Min(rows, sheet?.Grid.RowCount ?? rows), numbers);
        TableLimits.CheckTable(frame.Source.Name, samples, categories, "About ");
    }
}
