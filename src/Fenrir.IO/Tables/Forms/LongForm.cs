namespace Fenrir.IO;

/// <summary>Reads a table with one count a row, in any order, its zeros left out.</summary>
internal static class LongForm
{
    public static CountTable Read(Grid grid, string category, string count, SampleSheet? sheet, TableRequest request)
    {
        int categoryColumn = grid.Claim(category, "--category (TableOptions.Category)");
        int countColumn = grid.Claim(count, "--count (TableOptions.Count)");
        if (categoryColumn == countColumn)
        {
            throw new InputException(
                $"--category and --count both name '{count}'. Name the column of categories and the column of counts."
            );
        }

        int[] rows = RowFilter.OfTable(grid, sheet, request);
        HashSet<string> ignored = ClaimIgnored(grid, sheet, request);
        LongSamples found = sheet is null
            ? LongSamples.ByOccasion(grid, rows, request)
            : LongSamples.BySheet(grid, rows, sheet);
        int[] sampleOf = found.SampleOf;

        (int[] firstRows, int[] nameOf) = RowGroups.Of(grid, rows, categoryColumn);
        string[] names = Array.ConvertAll(firstRows, row => CategoryName(grid, row, categoryColumn));
        if (ignored.Except(names).FirstOrDefault() is { } unknown)
        {
            throw grid.Unknown(unknown, WideForm.IgnoreOption);
        }

        IEnumerable<string> inSamples = nameOf.Where((_, i) => sampleOf[i] >= 0).Select(name => names[name]);
        string[] categories = Sorted(names.Except(ignored).Intersect(inSamples));
        var positions = categories.Index().ToDictionary(named => named.Item, named => named.Index);
        int[] categoryOf = Array.ConvertAll(names, name => positions.GetValueOrDefault(name, -1));

        var counts = new SparseCounts(grid.Source.Name, found.Samples, request);
        var numbers = new NumberReader(grid, request);
        for (int i = 0; i < rows.Length; i++)
        {
            if (sampleOf[i] >= 0 && categoryOf[nameOf[i]] >= 0)
            {
                long value = numbers.Count(rows[i], countColumn);
                counts.Add(sampleOf[i], categoryOf[nameOf[i]], value, grid, rows[i], countColumn);
            }
        }

        int[] unused = grid.Unclaimed();
        request.NoteAny("Columns not used", Array.ConvertAll(unused, column => grid.Columns[column]));
        if (sheet is null)
        {
            IEnumerable<int> ofSamples = unused.Where(column => found.AreDescribedBy(grid, rows, column));
            UnnamedSeries.Warn(grid, found.Samples, ofSamples, request);
        }

        counts.WarnOfRepeats(categories, AdviceOnRepeats(grid, rows, unused));
        return counts.ToTable(categories, "a long table");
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

    private static string CategoryName(Grid grid, int row, int column)
    {
        if (grid[row, column].IsEmpty)
        {
            throw new InputException(
                $"{grid.Place(row, column)}: the category has no name. Name it, or remove the row."
            );
        }

        return grid[row, column].ToString();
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
