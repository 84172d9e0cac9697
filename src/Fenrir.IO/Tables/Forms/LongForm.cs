using System.Buffers;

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
        HashSet<string> ignored = [.. request.Ignore.Where(name => !grid.Has(name) && sheet?.Has(name) != true)];
        Array.ForEach(Array.FindAll(request.Ignore, grid.Has), name => grid.Claim(name, WideForm.IgnoreOption));
        (Samples samples, int[] sampleOf) = sheet is null
            ? ByOccasion(grid, rows, request)
            : BySheet(grid, rows, sheet);

        (int[] firstRows, int[] nameOf) = Group(grid, rows, [categoryColumn]);
        string[] names = Array.ConvertAll(firstRows, row =>
            grid[row, categoryColumn] is { IsEmpty: false } name
                ? name.ToString()
                : throw new InputException(
                    $"{grid.Place(row, categoryColumn)}: the category has no name. Name it, or remove the row."
                )
        );
        if (ignored.Except(names).FirstOrDefault() is { } unknown)
        {
            throw grid.Unknown(unknown, WideForm.IgnoreOption);
        }

        // Sorted, so that the order of the rows cannot change the table.
        string[] categories =
        [
            .. names
                .Where(name => !ignored.Contains(name))
                .Intersect(Enumerable.Range(0, rows.Length).Where(i => sampleOf[i] >= 0).Select(i => names[nameOf[i]]))
                .OrderBy(name => CellText.Same(name, ColumnNames.Other))
                .ThenBy(name => name, NaturalOrder.Instance),
        ];
        var positions = categories.Index().ToDictionary(named => named.Item, named => named.Index);
        int[] categoryOf = Array.ConvertAll(names, name => positions.GetValueOrDefault(name, -1));

        var counts = new SparseCounts(grid.Source.Name, samples, request);
        var numbers = new NumberReader(grid, request);
        for (int i = 0; i < rows.Length; i++)
        {
            if (sampleOf[i] >= 0 && categoryOf[nameOf[i]] >= 0)
            {
                counts.Add(
                    sampleOf[i],
                    categoryOf[nameOf[i]],
                    numbers.Count(rows[i], countColumn),
                    grid,
                    rows[i],
                    countColumn
                );
            }
        }

        int[] unused = [.. Enumerable.Range(0, grid.Columns.Length).Where(column => !grid.IsClaimed(column))];
        string[] varying =
        [
            .. unused
                .Where(column => Array.Exists(rows, row => !grid[row, column].SequenceEqual(grid[rows[0], column])))
                .Select(column => grid.Columns[column]),
        ];
        request.NoteAny("Columns not used", Array.ConvertAll(unused, column => grid.Columns[column]));
        if (sheet is null)
        {
            UnnamedSeries.Warn(grid, samples, unused.Where(DescribesSamples), request);
        }

        counts.WarnOfRepeats(
            categories,
            varying.Length == 0
                ? ""
                : $" If {Wording.List(varying)} tells the rows apart, name it with --series or --where."
        );
        return counts.ToTable(categories, "a long table");

        // A column such as taxonomy differs between the rows of one sample.
        bool DescribesSamples(int column) =>
            rows.Index()
                .All(row => grid[row.Item, column].SequenceEqual(grid[samples.Rows[sampleOf[row.Index]], column]));
    }

    private static (Samples Samples, int[] SampleOf) BySheet(Grid grid, int[] rows, SampleSheet sheet)
    {
        int ids = grid.Claim(sheet.FindIds(grid).Column);
        (int[] firstRows, int[] groupOf) = Group(grid, rows, [ids]);
        Samples samples = sheet.Join(grid, firstRows, ids);
        var sampleAt = samples.Rows.Index().ToDictionary(sample => sample.Item, sample => sample.Index);
        return (samples, Array.ConvertAll(groupOf, group => sampleAt.GetValueOrDefault(firstRows[group], -1)));
    }

    private static (Samples Samples, int[] SampleOf) ByOccasion(Grid grid, int[] rows, TableRequest request)
    {
        var columns = OccasionColumns.Of(grid, request);

        // Sample ids keep replicates apart. A column that differs in every row numbers rows, not samples.
        int[] ids =
        [
            .. Enumerable
                .Range(0, grid.Columns.Length)
                .Where(column =>
                    !grid.IsClaimed(column)
                    && ColumnNames.IsSampleId(grid.Columns[column])
                    && Group(grid, rows, [column]).FirstRows.Length < rows.Length
                )
                .Take(1),
        ];
        Array.ForEach(ids, column => grid.Claim(column));
        (int[] firstRows, int[] groupOf) = Group(
            grid,
            rows,
            [
                .. ids,
                .. columns.Series,
                .. columns.Covariates,
                .. columns.Time < 0 ? Array.Empty<int>() : [columns.Time],
            ]
        );
        Occasion[] occasions = columns.Read(grid, firstRows, request);

        // Groups merge where one time is spelled in two ways.
        Dictionary<(string Id, string Series, double Time), int> known = [];
        List<int> groups = [];
        int[] sampleOfGroup = new int[firstRows.Length];
        for (int group = 0; group < firstRows.Length; group++)
        {
            Occasion at = occasions[group];
            var key = (ids is [int id] ? grid[firstRows[group], id].ToString() : "", at.Series, at.Time.Value);
            if (known.TryAdd(key, groups.Count))
            {
                groups.Add(group);
            }

            sampleOfGroup[group] = known[key];
            Covariates earlier = occasions[groups[known[key]]].Covariates;
            if (
                Array.FindIndex(request.Covariates, name => earlier.Find(name) != at.Covariates.Find(name))
                is >= 0
                    and int differing
            )
            {
                throw new InputException(
                    $"{grid.Place(firstRows[group], columns.Covariates[differing])}: the covariate differs between rows of {at}. Give a sample one value, or name the column with --series too."
                );
            }
        }

        string origin =
            columns.Describe(grid) + (ids is [int column] ? $", and '{grid.Columns[column]}' tells samples apart" : "");
        return (
            new Samples(
                [.. groups.Select(group => firstRows[group])],
                [.. groups.Select(group => occasions[group])],
                origin
            ),
            Array.ConvertAll(groupOf, group => sampleOfGroup[group])
        );
    }

    /// <summary>Groups rows that have the same text in some columns, making a string for each group and none for each row.</summary>
    private static (int[] FirstRows, int[] GroupOf) Group(Grid grid, int[] rows, int[] columns)
    {
        var groups = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        List<int> firstRows = [];
        int[] groupOf = new int[rows.Length];
        var key = new ArrayBufferWriter<char>();
        for (int i = 0; i < rows.Length; i++)
        {
            key.ResetWrittenCount();
            foreach (int column in columns)
            {
                key.Write(grid[rows[i], column]);
                key.Write("\0");
            }

            if (!groups.TryGetValue(key.WrittenSpan, out groupOf[i]))
            {
                groups[key.WrittenSpan] = groupOf[i] = firstRows.Count;
                firstRows.Add(rows[i]);
            }
        }

        return ([.. firstRows], groupOf);
    }
}
