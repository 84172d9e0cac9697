namespace Fenrir.IO;

/// <summary>Reads a table with one count, or one observation, in each row: in any order, its zeros left out.</summary>
internal static class LongForm
{
    public static TableLayout Read(Grid grid, SampleSheet? sheet, Reading reading)
    {
        TableOptions options = reading.Options;
        int names = grid.Require(options.Category!, Setting.Category);
        int amounts = options.Count is { } count ? grid.Require(count, Setting.Count) : -1;
        if (names == amounts)
        {
            throw TableCodes.BadOption.Refuse(
                $"'{grid.Columns[names]}' cannot hold both the categories and the counts.",
                words => $"Check {words(Setting.Count)}.",
                grid.Source.Name
            );
        }

        List<int> everyName = RowGroups.Distinct(grid, grid.AllRows, names);
        TableLayout.RequireIgnored(grid, sheet, everyName.Select(row => grid.Text(row, names)), reading);
        var rows = LongRows.Of(
            grid,
            WithCategories(grid, RowFilter.OfTable(grid, sheet, reading), names, everyName, reading),
            sheet,
            reading
        );
        if (
            rows.Samples.Totals is not null
            && grid.Find(options.Total ?? options.OutOf!) is >= 0 and int total
            && rows.FirstToDiffer(grid, total) is >= 0 and int odd
        )
        {
            throw TableCodes.BadLayout.Refuse(
                "The total differs between rows of one sample.",
                words =>
                    $"Give a sample one total, or tell the samples apart with {words(Setting.SeriesColumn)} or "
                    + $"{words(Setting.WhereColumn)}.",
                grid.Place(odd, total)
            );
        }

        // By name with "other" last, so that the order of the rows cannot change the table.
        List<int> used = rows.Sizes.Sum() == grid.RowCount ? everyName : RowGroups.Distinct(grid, rows.Rows, names);
        HashSet<string> ignored = TableLayout.IgnoredAmong([.. used.Select(row => grid.Text(row, names))], options);
        int[] firstRows =
        [
            .. used.Where(row => !ignored.Contains(grid.Text(row, names)))
                .OrderBy(row => CellText.Same(grid.Text(row, names), ColumnNames.Other))
                .ThenBy(row => grid.Text(row, names), NaturalOrder.Instance),
        ];
        int[] unused = [.. grid.Unnamed(rows.Samples.Settled).Where(column => column != rows.Ids)];
        int[] ranks = options.Rank is null ? [] : RankColumns(grid, rows, names);
        reading.List(
            TableCodes.SetAside,
            "Columns not used",
            unused.Except(ranks).Select(column => grid.Columns[column])
        );
        return new(
            amounts < 0 ? "a list with one observation in each row" : "a long table",
            grid,
            rows.Samples,
            ReadCounts(grid, rows, names, amounts, firstRows, reading),
            unused
        )
        {
            Long = rows,
            Annotations =
            [
                .. ranks
                    .Union(unused.Where(column => amounts >= 0 && ColumnNames.IsRank(grid.Columns[column])))
                    .Select(column =>
                        (grid.Columns[column], (Func<int, string>)(category => grid.Text(firstRows[category], column)))
                    ),
            ],
        };
    }

    /// <summary>
    /// An observation of NA was not typed. With a count beside it, NA may be a category, such as unassigned reads.
    /// </summary>
    private static IEnumerable<int> WithCategories(
        Grid grid,
        IEnumerable<int> rows,
        int column,
        List<int> everyName,
        Reading reading
    )
    {
        bool HasNone(int row) =>
            reading.Options.Count is null
                ? grid.IsMissing(row, column) || grid[row, column].Words == "?"
                : grid[row, column].IsEmpty;
        if (reading.Precedent is null && everyName.TrueForAll(HasNone))
        {
            throw TableCodes.BadLayout.Refuse(
                "No row has a category.",
                words => $"Check {words(Setting.Category)}.",
                grid.Place(0, column)
            );
        }

        bool someLack = everyName.Exists(HasNone);
        RowFilter.Note(
            someLack ? rows.Count(HasNone) : 0,
            () => grid.Place(rows.First(HasNone), column),
            "no category",
            reading
        );
        return someLack ? rows.Where(row => !HasNone(row)) : rows;
    }

    /// <summary>
    /// The columns of ranks, as phyloseq's psmelt writes them. Those below the categories' own say nothing.
    /// </summary>
    private static int[] RankColumns(Grid grid, LongRows rows, int names)
    {
        int own = Taxonomy.RankOf(grid.Columns[names]);
        int[] ranks =
        [
            .. grid.AllColumns.Where(column =>
                Taxonomy.RankOf(grid.Columns[column]) is >= 0 and int rank && (own < 0 || rank <= own)
            ),
        ];
        HashSet<int> seen = [];
        return
            RowGroups
                .Distinct(grid, rows.Rows, [names, .. ranks])
                .FirstOrDefault(row => !seen.Add(grid.Code(row, names)), -1)
                is >= 0
                    and int second
            ? throw TableCodes.BadLayout.Refuse(
                $"{CellText.Quote(grid.Text(second, names))} has another lineage in an earlier row.",
                words => $"Give {words(Setting.Category)} the column of the taxa's ids.",
                grid.Place(second, names)
            )
            : ranks;
    }

    private static SampleCounts ReadCounts(
        Grid grid,
        LongRows rows,
        int names,
        int amounts,
        int[] firstRows,
        Reading reading
    )
    {
        // The categories are met first, so that they are numbered in their order, and those that are ignored after.
        var categories = new RowGroups(grid, [names]);
        Array.ForEach(firstRows, row => categories.Of(row));
        var sparse = new SparseCounts(rows.Sizes, firstRows.Length, areOnes: amounts < 0);
        var values = new Values(grid, rows.Sizes.Length, reading);
        bool writesZeros = false;
        int[] own = new int[RowGroups.RowsAtOnce];
        double[] amountOf = new double[own.Length];
        foreach (int[] some in rows.Rows.Chunk(own.Length))
        {
            int[] samples = rows.SamplesOf(some);
            categories.Of(some, own);
            for (int i = 0; i < some.Length; i++)
            {
                amountOf[i] =
                    own[i] >= firstRows.Length ? Numbers.Missing
                    : amounts < 0 ? 1
                    : values.Read(samples[i], own[i], some[i], amounts);
                writesZeros |= amountOf[i] == 0;
            }

            for (int i = 0; i < some.Length; i++)
            {
                sparse.Add(samples[i], own[i], amountOf[i]);
            }
        }

        // A table of counts that marks its gaps, and never writes 0, has left out its zeros and not its gaps.
        bool unlistedIsUnasked =
            reading.Options.MissingAsUnasked
            && amounts >= 0
            && (
                reading.Precedent?.Columns.UnlistedIsUnasked
                ?? (reading.Options.Total is not null || writesZeros || !values.HasGaps)
            );
        ILookup<int, int>? listed = unlistedIsUnasked ? rows.Rows.ToLookup(rows.SampleOf, categories.Of) : null;
        if (reading.Options.MissingAsUnasked && amounts >= 0)
        {
            reading.Say(
                TableCodes.ReadAs,
                $"Read a category with no row in a sample as {(unlistedIsUnasked ? "not asked about" : "0")}."
            );
        }

        var counts = SampleCounts.Of(
            grid,
            rows.Samples,
            Array.ConvertAll(firstRows, row => grid.Text(row, names)),
            sparse.Read
        );
        counts = counts with
        {
            Columns = counts.Columns with { UnlistedIsUnasked = unlistedIsUnasked },
            ArePercent = amounts >= 0 && ColumnNames.IsPercent(grid.Columns[amounts]),
        };
        return values.Finish(
            counts,
            listed is null ? null : sample => Enumerable.Range(0, firstRows.Length).Except(listed[sample])
        );
    }
}
