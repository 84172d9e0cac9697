namespace Fenrir.IO;

/// <summary>Reads a table with one count, or one observation, in each row: in any order, its zeros left out.</summary>
internal static class LongForm
{
    private const int NoColumn = -1;

    public static SampleCounts Read(Grid grid, SampleSheet? sheet, TableRequest request)
    {
        int categoryColumn = grid.Claim(request.Options.Category!, "--category (TableOptions.Category)");
        int countColumn = ClaimCounts(grid, categoryColumn, request);
        int[] rows = WithCategories(grid, RowFilter.OfTable(grid, sheet, request), categoryColumn, request);
        HashSet<string> ignored = ClaimIgnored(grid, sheet, request);
        LongSamples found = LongSamples.Of(grid, rows, sheet, request);
        rows = found.Rows;
        int[] sampleOf = found.SampleOf;

        (int[] firstRows, int[] nameOf) = RowGroups.Of(grid, rows, categoryColumn);
        string[] names = Array.ConvertAll(firstRows, row => grid[row, categoryColumn].ToString());
        ignored.RemoveWhere(name => Lineage.Nests(name, names));
        if (
            request.Fit is null
            && ignored
                .Except(names)
                .FirstOrDefault(name => !grid.AllRows().Any(row => grid[row, categoryColumn].SequenceEqual(name)))
                is { } unknown
        )
        {
            throw grid.Unknown(unknown, WideForm.IgnoreOption);
        }

        string[] categories = Sorted(names.Except(ignored));
        var positions = categories.Index().ToDictionary(named => named.Item, named => named.Index);
        int[] categoryOf = Array.ConvertAll(names, name => positions.GetValueOrDefault(name, -1));

        var counts = new SparseCounts(grid.Source.Name, found.Samples, categories);
        var missing = new MissingCounts(grid, found.Samples.Rows.Length);
        var numbers = new NumberReader(grid, request);
        foreach (int i in Enumerable.Range(0, rows.Length).Where(i => categoryOf[nameOf[i]] >= 0))
        {
            double value = countColumn == NoColumn ? 1 : numbers.Value(rows[i], countColumn);
            missing.See(sampleOf[i], names[nameOf[i]], value, rows[i], countColumn);
            counts.Add(sampleOf[i], categoryOf[nameOf[i]], value);
        }

        ILookup<int, string>? unasked = missing.Check(request);
        string[]? taxonomy = null;
        if (request.Rank is not null && !Array.Exists(names, Lineage.IsOne))
        {
            var rowOf = names.Zip(firstRows).ToDictionary();
            int[] kept = [.. rows.Where((_, i) => categoryOf[nameOf[i]] >= 0)];
            taxonomy = TaxonomyColumns.Claim(grid, kept, categoryColumn, [.. categories.Select(name => rowOf[name])]);
        }

        int[] unused = grid.Unclaimed();
        request.NoteAny(
            TableCodes.SetAside,
            "Columns not used",
            Array.ConvertAll(unused, column => grid.Columns[column])
        );
        if (sheet is null)
        {
            UnnamedSeries.Warn(
                grid,
                found.Samples,
                unused.Where(column => found.AreDescribedBy(grid, column)),
                request
            );
        }

        foreach (int column in unused.Where(_ => countColumn != NoColumn))
        {
            NestedRanks.WarnOfMixedRanks(
                grid.Columns[column],
                firstRows.Select(row => grid[row, column].ToString()),
                names,
                request
            );
        }

        if (countColumn == NoColumn)
        {
            WarnOfUnusedCounts(grid, rows, counts, request);
            return counts.As("a list with one observation in each row") with { Taxonomy = taxonomy };
        }

        counts.WarnOfRepeats(() => AdviceOnRepeats(grid, rows, unused), request);
        request.NoteAny(
            TableCodes.OpenReading,
            $"Check these, which were read as categories; if they mean none, name them with {WideForm.IgnoreOption}",
            Array.FindAll(categories, name => CellText.IsMissing(name))
        );
        return counts.As("a long table") with { Unasked = unasked, Taxonomy = taxonomy };
    }

    private static int ClaimCounts(Grid grid, int categoryColumn, TableRequest request)
    {
        int column = request.Options.Count is { } count ? grid.Claim(count, "--count (TableOptions.Count)") : NoColumn;
        return column != categoryColumn
            ? column
            : throw new InputException(
                $"--category and --count both name '{grid.Columns[column]}'. "
                    + "Name the column of categories and the column of counts."
            );
    }

    /// <summary>
    /// An observation of NA was not typed. With a count beside it, NA may be a category, such as unassigned reads.
    /// </summary>
    private static int[] WithCategories(Grid grid, int[] rows, int column, TableRequest request)
    {
        bool HasNone(int row) =>
            request.Options.Count is null
                ? CellText.IsMissing(grid[row, column]) || grid[row, column] is "?"
                : grid[row, column].IsEmpty;
        return request.Fit is null && Array.TrueForAll(rows, HasNone)
            ? throw new InputException(
                $"{grid.Place(rows[0], column)}: no row has a category. Check --category (TableOptions.Category)."
            )
            : RowFilter.LeaveOut(rows, HasNone, "no category", row => grid.Place(row, column), request);
    }

    /// <summary>
    /// Observations repeat a sample and category. Where none does, or a column says so, the rows have counts.
    /// </summary>
    private static void WarnOfUnusedCounts(Grid grid, int[] rows, SparseCounts counts, TableRequest request)
    {
        bool repeats = request.Fit is not null || counts.Repeats().Any();
        bool MayBeCounts(int column) =>
            (!repeats || ColumnNames.IsAmount(grid.Columns[column]))
            && rows.Any(row => NumberText.IsNumber(grid[row, column]));
        request.NoteAny(
            TableCodes.OpenReading,
            "Check these columns, since each row was counted as 1; if one holds counts, name it with --count",
            [.. grid.Unclaimed().Where(MayBeCounts).Select(column => grid.Columns[column])]
        );
    }

    /// <summary>Claims the ignored names that are columns, and returns those that must be categories.</summary>
    private static HashSet<string> ClaimIgnored(Grid grid, SampleSheet? sheet, TableRequest request)
    {
        foreach (string name in request.Ignore.Where(grid.Has))
        {
            grid.Claim(name, WideForm.IgnoreOption);
        }

        return [.. request.Ignore.Where(name => !grid.Has(name) && sheet?.Has(name) != true)];
    }

    /// <summary>By name with "other" last, so that the order of the rows cannot change the table.</summary>
    private static string[] Sorted(IEnumerable<string> names) =>
        [.. names.OrderBy(name => CellText.Same(name, ColumnNames.Other)).ThenBy(name => name, NaturalOrder.Instance)];

    private static string AdviceOnRepeats(Grid grid, int[] rows, int[] unused)
    {
        string[] varying =
        [
            .. unused.Where(column => grid.Varies(rows, column)).Select(column => grid.Columns[column]),
        ];
        return varying.Length == 0
            ? ""
            : $" If {Wording.List(varying)} tells the rows apart, name it with --series or --where.";
    }
}
