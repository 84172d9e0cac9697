namespace Fenrir.IO;

/// <summary>Reads a table with one count, or one observation, in each row: in any order, its zeros left out.</summary>
internal sealed class LongForm(Grid grid, Reading reading)
{
    private readonly TableOptions options = reading.Options;
    private readonly int names = grid.Require(reading.Options.Category!, Setting.Category);
    private readonly int? amounts = reading.Options.Count is { } count ? grid.Require(count, Setting.Count) : null;

    public TableLayout Read(SampleSheet? sheet)
    {
        if (names == amounts)
        {
            string text = $"'{grid.Columns[names]}' cannot hold both the categories and the counts.";
            throw TableCodes.BadOption.Refuse(text, OptionCheck.Check(Setting.Count), grid.Source.Name);
        }

        List<int> everyName = RowGroups.Distinct(grid, grid.AllRows, names);
        TableLayout.RequireIgnored(grid, sheet, everyName.Select(Name), reading);
        var rows = LongRows.Of(
            grid,
            WithCategories(RowFilter.OfTable(grid, sheet, reading), everyName),
            sheet,
            reading
        );
        RequireOneTotal(rows);

        // By name with "other" last, so that the order of the rows cannot change the table.
        List<int> used = rows.Sizes.Sum() == grid.RowCount ? everyName : RowGroups.Distinct(grid, rows.Rows, names);
        HashSet<string> ignored = TableLayout.IgnoredAmong([.. used.Select(Name)], options);
        int[] firstRows = used.OrderBy(row => CellText.Same(Name(row), ColumnNames.Other))
            .ThenBy(Name, NaturalOrder.Instance)
            .Filter(row => !ignored.Contains(Name(row)));

        int[] unused = grid.Unnamed(rows.Samples.Settled).Filter(column => column != rows.Ids);
        int[] ranks = options.Rank is null ? [] : RankColumns(rows);
        reading.List(TableCodes.SetAside, "Columns not used", grid.NamesOf(unused.Except(ranks)));
        int[] beside =
        [
            .. ranks,
            .. unused.Where(column => !options.IsList && ColumnNames.IsRank(grid.Columns[column])),
        ];
        Annotation Beside(int column) => new(grid.Columns[column], category => grid.Text(firstRows[category], column));
        string form = options.IsList ? "a list with one observation in each row" : "a long table";
        return new(form, grid, rows.Samples, ReadCounts(rows, firstRows), unused)
        {
            Long = rows,
            Annotations = Array.ConvertAll(beside, Beside),
        };
    }

    private string Name(int row) => grid.Text(row, names);

    /// <summary>An observation of NA was not typed. Beside a count, NA may be a category of unassigned reads.</summary>
    private IEnumerable<int> WithCategories(IEnumerable<int> rows, List<int> everyName)
    {
        bool HasNone(int row) =>
            options.IsList ? grid.IsMissing(row, names) || grid[row, names].Words == "?" : grid[row, names].IsEmpty;
        if (!everyName.Exists(HasNone))
        {
            return rows;
        }

        RowFilter.Note(rows.Count(HasNone), () => grid.Place(rows.First(HasNone), names), "no category", reading);
        return reading.Precedent is null && everyName.TrueForAll(HasNone)
            ? throw TableCodes.BadLayout.Refuse(
                "No row has a category.",
                OptionCheck.Check(Setting.Category),
                grid.Place(0, names)
            )
            : rows.Where(row => !HasNone(row));
    }

    private void RequireOneTotal(LongRows rows)
    {
        int total = (options.Total ?? options.OutOf) is { } name ? grid.Find(name) : -1;
        if (total >= 0 && rows.FirstToDiffer(grid, total) is { } row)
        {
            Phrase remedy = words =>
                $"Tell its rows apart with {words(Setting.SeriesColumn)} or {words(Setting.WhereColumn)}.";
            throw TableCodes.BadLayout.Refuse("The total differs within one sample.", remedy, grid.Place(row, total));
        }
    }

    /// <summary>The columns of ranks, as psmelt writes them. Those below the categories' own say nothing.</summary>
    private int[] RankColumns(LongRows rows)
    {
        int Rank(int column) => Taxonomy.RankOf(grid.Columns[column]);
        int[] ranks = grid.AllColumns.Filter(column =>
            Rank(column) >= 0 && (Rank(names) < 0 || Rank(column) <= Rank(names))
        );
        HashSet<string> seen = [];
        if (RowGroups.Distinct(grid, rows.Rows, [names, .. ranks]).FirstThat(row => !seen.Add(Name(row))) is { } second)
        {
            string text = $"{CellText.Quote(Name(second))} has another lineage in an earlier row.";
            Phrase remedy = words => $"Give {words(Setting.Category)} the column of the taxa's ids.";
            throw TableCodes.BadLayout.Refuse(text, remedy, grid.Place(second, names));
        }

        return ranks;
    }

    private SampleCounts ReadCounts(LongRows rows, int[] firstRows)
    {
        // The categories are met first, so that they are numbered in their order, and those that are ignored after.
        var categories = new RowGroups(grid, [names]);
        Array.ForEach(firstRows, row => categories.Of(row));
        var sparse = new SparseCounts(rows.Sizes, firstRows.Length, areOnes: options.IsList);
        var values = new Values(grid, rows.Sizes.Length, reading);
        int[] own = new int[RowGroups.RowsAtOnce];
        double[] read = new double[own.Length];
        bool writesZeros = false;
        foreach (int[] some in rows.Rows.Chunk(own.Length))
        {
            int[] samples = rows.SamplesOf(some);
            categories.Of(some, own);
            for (int i = 0; i < some.Length; i++)
            {
                read[i] =
                    own[i] >= firstRows.Length ? Numbers.Missing
                    : amounts is { } column ? values.Read(samples[i], own[i], some[i], column)
                    : 1;
                writesZeros |= read[i] == 0;
            }

            sparse.Add(samples, own, read);
        }

        var counts = SampleCounts.Of(grid, rows.Samples, Array.ConvertAll(firstRows, Name), sparse.Read) with
        {
            ArePercent = ColumnNames.IsPercent(options.Count ?? ""),
        };
        if (!options.MissingAsUnasked || options.IsList)
        {
            return values.Finish(counts);
        }

        // A table of counts that marks its gaps, and never writes 0, has left out its zeros and not its gaps.
        bool omitsGaps = options.Total is not null || writesZeros || !values.HasGaps;
        bool isUnasked = reading.Precedent?.Columns.UnlistedIsUnasked ?? omitsGaps;
        reading.Say(
            TableCodes.ReadAs,
            $"Read a category with no row in a sample as {(isUnasked ? "not asked about" : "0")}."
        );
        ILookup<int, int> listed = rows.Rows.ToLookup(rows.SampleOf, categories.Of);
        counts = counts with { Columns = counts.Columns with { UnlistedIsUnasked = isUnasked } };
        return values.Finish(counts, sample => isUnasked ? Places.UpTo(firstRows.Length).Except(listed[sample]) : []);
    }
}
