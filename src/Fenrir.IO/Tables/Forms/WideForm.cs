namespace Fenrir.IO;

/// <summary>Reads a table with a cell for each sample and category, either way round.</summary>
internal static class WideForm
{
    public const string IgnoreOption = "--ignore (TableOptions.Ignore)";

    private const string NotCategoryMend = $"name it with {IgnoreOption} or --covariate.";

    public static CountTable Read(Grid file, SampleSheet? sheet, TableRequest request)
    {
        Grid grid = Orientation.SamplesInRows(file, sheet, request);
        int[] rows = RowFilter.OfTable(grid, sheet, request);
        rows = grid.IsTurned ? DropAnnotations(grid, rows, request) : rows;
        var samples = Samples.Of(grid, rows, sheet, request);
        int[] columns = CountColumns(grid, samples.Rows, sheet, request);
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

    // Beside samples in columns there is often a column of taxonomy. One number is enough to make it a sample.
    private static int[] DropAnnotations(Grid grid, int[] rows, TableRequest request)
    {
        bool IsAnnotation(int row)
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

        int[] wanted = Array.FindAll(rows, row => !request.Ignore.Contains(grid[row, 0].ToString()));
        int[] annotations = Array.FindAll(wanted, IsAnnotation);
        request.NoteAny(
            "Set aside, since they hold text and not counts, the columns",
            Array.ConvertAll(annotations, row => grid[row, 0].ToString())
        );
        int[] samples = [.. wanted.Except(annotations)];
        request.NoteAny(
            $"Check these columns, which were read as samples; if they are not, name them with {IgnoreOption}",
            [
                .. samples
                    .Select(row => grid[row, 0].ToString())
                    .Where(name =>
                        request.Options.Samples is null && (name.Length == 0 || ColumnNames.IsDescription(name))
                    ),
            ]
        );
        return samples;
    }

    private static int[] CountColumns(Grid grid, int[] rows, SampleSheet? sheet, TableRequest request)
    {
        foreach (string name in request.Ignore.Concat(sheet is null ? [] : request.OccasionNames))
        {
            if (grid.Find(name) is >= 0 and int column)
            {
                grid.Claim(column);
            }
            else if (sheet?.Has(name) != true && !(grid.IsTurned && grid.Turn().Columns.Contains(name)))
            {
                throw grid.Unknown(name, IgnoreOption);
            }
        }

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
            List<string>? aside =
                numbers + words == 0 ? empty
                : column == 0 && (ColumnNames.IsId(name) || words > numbers) ? ids
                : numbers == 0 ? text
                : null;
            if (aside is not null)
            {
                aside.Add(name.Length > 0 ? name : $"(column {column + 1})");
            }
            else
            {
                columns.Add(
                    name.Length > 0 && names.Add(name)
                        ? column
                        : throw new InputException(
                            $"{grid.Place(-1, column)}: {(name.Length == 0 ? "the category has no name" : $"the category {CellText.Quote(name)} is repeated")}. "
                                + "Give each category its own name; or, if the table is long, give --category and --count."
                        )
                );
            }
        }

        request.NoteAny("Set aside as the samples' ids", ids);
        request.NoteAny("Set aside, since they hold text and not counts", text);
        request.NoteAny("Set aside, since they have no values", empty);
        return [.. columns];
    }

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
        const int MostWarnings = 8;
        double total = 0;
        foreach (ColumnProfile profile in profiles)
        {
            total += profile.Total;
        }

        List<string> more = [];
        for (int category = 0, warnings = 0; category < categories.Length; category++)
        {
            string? oddity =
                categories.Length > 2
                && height > 1
                && total > 0
                && 2 * profiles[category].Total == total
                && counts.IsSumOfOthers(category)
                    ? "it is the sum of the others"
                    : profiles[category].Oddity(categories[category], total / height);
            if (oddity is not null && warnings++ < MostWarnings)
            {
                request.Notes.Add(
                    $"Check {CellText.Quote(categories[category])}: it was read as a category, but {oddity}. If it is not a count, {NotCategoryMend}"
                );
            }
            else if (oddity is not null)
            {
                more.Add(categories[category]);
            }
        }

        request.NoteAny("Check these too, which look unlike counts", more);
    }
}
