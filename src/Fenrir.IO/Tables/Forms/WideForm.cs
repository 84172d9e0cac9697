namespace Fenrir.IO;

/// <summary>Reads a table with a cell for each sample and category, either way round.</summary>
internal static class WideForm
{
    public const string IgnoreOption = "--ignore (TableOptions.Ignore)";

    private const string NotCategoryMend = $"name it with {IgnoreOption} or --covariate.";

    /// <summary>Past this many odd columns, the rest are only listed.</summary>
    private const int MostWarnings = 8;

    public static CountTable Read(Grid file, SampleSheet? sheet, TableRequest request)
    {
        Grid grid = Orientation.SamplesInRows(file, sheet, request);
        int[] rows = RowFilter.OfTable(grid, sheet, request);
        rows = grid.IsTurned ? DropAnnotations(grid, rows, request) : rows;
        var samples = Samples.Of(grid, rows, sheet, request);
        ClaimNamedColumns(grid, sheet, request);
        int[] columns = CountColumns(grid, samples.Rows, request);
        string[] categories = Array.ConvertAll(columns, column => grid.Columns[column]);

        // One column of numbers is more likely a long table, whose repeating column names categories.
        if (sheet is null && columns.Length > 1)
        {
            UnnamedSeries.Warn(grid, samples, grid.Unclaimed().Except(columns), request);
        }

        var counts = new SparseCounts(grid.Source.Name, samples, request);
        ColumnProfile[] profiles = Fill(counts, grid, samples.Rows, columns, request);
        WarnOfOddColumns(categories, profiles, counts, samples.Rows.Length, request);
        return counts.ToTable(categories, $"a wide table with a sample in each {(grid.IsTurned ? "column" : "row")}");
    }

    /// <summary>Beside samples in columns there is often one of taxonomy. One number makes it a sample.</summary>
    private static bool IsAnnotation(Grid grid, int row, TableRequest request)
    {
        bool text = ColumnNames.IsFeatureId(grid[row, 0].ToString()) || grid[row, 0].IsEmpty;
        for (int column = 1; column < grid.Columns.Length; column++)
        {
            if (NumberText.IsNumber(grid[row, column]))
            {
                return false;
            }

            text |= !CellText.IsMissing(grid[row, column]) && !request.OccasionNames.Contains(grid.Columns[column]);
        }

        return text;
    }

    private static int[] DropAnnotations(Grid grid, int[] rows, TableRequest request)
    {
        int[] wanted = Array.FindAll(rows, row => !request.Ignore.Contains(grid[row, 0].ToString()));
        int[] annotations = Array.FindAll(wanted, row => IsAnnotation(grid, row, request));
        request.NoteAny(
            "Set aside, since they hold text and not counts, the columns",
            Array.ConvertAll(annotations, row => grid[row, 0].ToString())
        );
        int[] samples = [.. wanted.Except(annotations)];
        if (request.Options.Samples is null)
        {
            IEnumerable<string> names = samples.Select(row => grid[row, 0].ToString());
            request.NoteAny(
                $"Check these columns, which were read as samples; if they are not, name them with {IgnoreOption}",
                [.. names.Where(name => name.Length == 0 || ColumnNames.IsDescription(name))]
            );
        }

        return samples;
    }

    /// <summary>Claims the ignored columns, and those that the table has in common with the sheet's roles.</summary>
    private static void ClaimNamedColumns(Grid grid, SampleSheet? sheet, TableRequest request)
    {
        foreach (string name in request.Ignore.Concat(sheet is null ? [] : request.OccasionNames))
        {
            int column = grid.Find(name);
            if (column >= 0)
            {
                grid.Claim(column);
                continue;
            }

            bool namesSample = grid.IsTurned && grid.Turn().Columns.Contains(name);
            if (!namesSample && sheet?.Has(name) != true)
            {
                throw grid.Unknown(name, IgnoreOption);
            }
        }
    }

    /// <summary>The unclaimed columns that hold counts. The others are set aside with a note.</summary>
    private static int[] CountColumns(Grid grid, int[] rows, TableRequest request)
    {
        List<int> columns = [];
        List<string> ids = [];
        List<string> text = [];
        List<string> empty = [];
        HashSet<string> names = [];
        for (int column = 0; column < grid.Columns.Length; column++)
        {
            if (grid.IsClaimed(column) || (column == 0 && grid.IsTurned))
            {
                continue;
            }

            string name = grid.Columns[column];
            (int numbers, int words) = Tally(grid, rows, column, enough: column == 0 ? rows.Length : 1);
            string shown = name.Length > 0 ? name : $"(column {column + 1})";
            if (numbers + words == 0)
            {
                empty.Add(shown);
            }
            else if (column == 0 && (ColumnNames.IsId(name) || words > numbers))
            {
                ids.Add(shown);
            }
            else if (numbers == 0)
            {
                text.Add(shown);
            }
            else if (name.Length > 0 && names.Add(name))
            {
                columns.Add(column);
            }
            else
            {
                throw BadCategoryName(grid, column);
            }
        }

        request.NoteAny("Set aside as the samples' ids", ids);
        request.NoteAny("Set aside, since they hold text and not counts", text);
        request.NoteAny("Set aside, since they have no values", empty);
        return [.. columns];
    }

    private static InputException BadCategoryName(Grid grid, int column)
    {
        string name = grid.Columns[column];
        string fault = name.Length == 0 ? "has no name" : $"{CellText.Quote(name)} is repeated";
        return new(
            $"{grid.Place(Grid.HeaderRow, column)}: the category {fault}. "
                + "Give each category its own name; or, if the table is long, give --category and --count."
        );
    }

    /// <summary>Counts a column's numbers and words, stopping once it has seen enough numbers.</summary>
    private static (int Numbers, int Words) Tally(Grid grid, int[] rows, int column, int enough)
    {
        int numbers = 0;
        int words = 0;
        for (int i = 0; i < rows.Length && numbers < enough; i++)
        {
            bool number = NumberText.IsNumber(grid[rows[i], column]);
            numbers += number ? 1 : 0;
            words += number || CellText.IsMissing(grid[rows[i], column]) ? 0 : 1;
        }

        return (numbers, words);
    }

    private static ColumnProfile[] Fill(SparseCounts counts, Grid grid, int[] rows, int[] columns, TableRequest request)
    {
        var numbers = new NumberReader(grid, request);
        ColumnProfile[] profiles = Array.ConvertAll(columns, _ => new ColumnProfile());
        string mend = grid.IsTurned
            ? $" If the column is not a sample, name it with {IgnoreOption}."
            : $" If the column is not a category, {NotCategoryMend}";

        // Cells are visited in the file's order, which is that of memory.
        (int lines, int fields) = grid.IsTurned ? (columns.Length, rows.Length) : (rows.Length, columns.Length);
        for (int line = 0; line < lines; line++)
        {
            for (int field = 0; field < fields; field++)
            {
                int sample = grid.IsTurned ? field : line;
                int category = grid.IsTurned ? line : field;
                long count = numbers.Count(rows[sample], columns[category], mend);
                counts.Add(sample, category, count, grid, rows[sample], columns[category]);
                profiles[category].Add(count);
            }
        }

        return profiles;
    }

    private static void WarnOfOddColumns(
        string[] categories,
        ColumnProfile[] profiles,
        SparseCounts counts,
        int height,
        TableRequest request
    )
    {
        double total = 0;
        foreach (ColumnProfile profile in profiles)
        {
            total += profile.Total;
        }

        bool mayHaveSum = categories.Length > 2 && height > 1 && total > 0;
        List<string> more = [];
        int warnings = 0;
        for (int category = 0; category < categories.Length; category++)
        {
            ColumnProfile profile = profiles[category];
            bool isSum = mayHaveSum && 2 * profile.Total == total && counts.IsSumOfOthers(category);
            string? oddity = isSum
                ? "it is the sum of the others"
                : profile.Oddity(categories[category], total / height);
            if (oddity is null)
            {
                continue;
            }

            warnings++;
            if (warnings <= MostWarnings)
            {
                request.Notes.Add(
                    $"Check {CellText.Quote(categories[category])}: it was read as a category, but {oddity}. "
                        + $"If it is not a count, {NotCategoryMend}"
                );
            }
            else
            {
                more.Add(categories[category]);
            }
        }

        request.NoteAny("Check these too, which look unlike counts", more);
    }
}
