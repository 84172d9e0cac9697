namespace Fenrir.IO;

/// <summary>Reads a table with a cell for each sample and category, either way round.</summary>
internal static class WideForm
{
    public const string IgnoreOption = "--ignore (TableOptions.Ignore)";

    public static SampleCounts Read(Grid file, SampleSheet? sheet, TableRequest request)
    {
        if (sheet is null && request.Fit is null)
        {
            TimesInHeader.Check(file, request);
        }

        Grid grid = Orientation.SamplesInRows(file, sheet, request);
        int[] rows = RowFilter.OfTable(grid, sheet, request);
        int[] annotations = [];
        if (grid.IsTurned)
        {
            (rows, annotations) = PartAnnotations(grid, rows, request);
        }

        var samples = Samples.Of(grid, rows, sheet, request);
        ClaimNamedColumns(grid, sheet, request);
        int[] columns = CountColumns(grid, samples.Rows, request);

        foreach (int row in annotations)
        {
            NestedRanks.WarnOfMixedRanks(
                grid[row, 0].ToString(),
                columns.Select(column => grid[row, column].ToString()),
                columns.Select(column => grid.Columns[column]),
                request
            );
        }

        // One column of numbers is more likely a long table, whose repeating column names categories.
        if (sheet is null && columns.Length > 1)
        {
            UnnamedSeries.Warn(grid, samples, grid.Unclaimed().Except(columns), request);
        }

        return new WideCells(grid, samples, columns, request).ToCounts() with
        {
            Taxonomy = request.Rank is null ? null : TaxonomyColumns.Read(grid, annotations, columns),
        };
    }

    /// <summary>Beside samples in columns there is often one of taxonomy. One number makes it a sample.</summary>
    private static bool IsAnnotation(Grid grid, int row, TableRequest request)
    {
        if (ColumnNames.IsTaxonNumber(grid[row, 0].ToString()))
        {
            return true;
        }

        bool text = ColumnNames.IsFeatureId(grid[row, 0].ToString()) || grid[row, 0].IsEmpty;
        for (int column = 1; column < grid.Columns.Length; column++)
        {
            if (NumberText.IsAmount(grid[row, column]))
            {
                return false;
            }

            text |= !CellText.IsMissing(grid[row, column]) && !request.OccasionNames.Contains(grid.Columns[column]);
        }

        return text;
    }

    private static (int[] Samples, int[] Annotations) PartAnnotations(Grid grid, int[] rows, TableRequest request)
    {
        int[] wanted = Array.FindAll(rows, row => !request.Ignore.Contains(grid[row, 0].ToString()));
        int[] annotations = Array.FindAll(wanted, row => IsAnnotation(grid, row, request));
        request.NoteAny(
            TableCodes.SetAside,
            "Set aside, since they hold text and not counts, the columns",
            Array.ConvertAll(annotations, row => grid[row, 0].ToString())
        );
        int[] samples = [.. wanted.Except(annotations)];
        if (request.Options.Samples is null)
        {
            IEnumerable<string> names = samples.Select(row => grid[row, 0].ToString());
            request.NoteAny(
                TableCodes.OpenReading,
                $"Check these columns, which were read as samples; if they are not, name them with {IgnoreOption}",
                [.. names.Where(name => name.Length == 0 || ColumnNames.IsNoSample(name))]
            );
        }

        return (samples, annotations);
    }

    /// <summary>Claims the ignored columns, and those that the table has in common with the sheet's roles.</summary>
    private static void ClaimNamedColumns(Grid grid, SampleSheet? sheet, TableRequest request)
    {
        // An ignored taxon's reads must first be taken out of the taxa above it.
        IEnumerable<string> ignored = request.Ignore.Where(name => !Lineage.Nests(name, grid.Columns));
        string[] shared = sheet is null ? [] : [.. request.OccasionNames, .. new[] { request.Total }.OfType<string>()];
        foreach (string name in ignored.Concat(shared))
        {
            int column = grid.Find(name);
            if (column >= 0)
            {
                grid.Claim(column);
                continue;
            }

            bool namesSample = grid.IsTurned && grid.Turn().Columns.Contains(name);
            if (request.Fit is null && !namesSample && sheet?.Has(name) != true)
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
        List<string> suppressed = [];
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
            if (request.Fit?.Categories.Contains(name) == true && names.Add(name))
            {
                // A few new rows do not show what a column holds, but the fit does.
                columns.Add(column);
            }
            else if (numbers + words == 0)
            {
                empty.Add(shown);
            }
            else if (column == 0 && (ColumnNames.IsId(name) || words > numbers))
            {
                ids.Add(shown);
            }
            else if (numbers == 0)
            {
                bool IsHidden(int row) => NumberText.IsBound(grid[row, column]);
                (rows.Count(IsHidden) == words ? suppressed : text).Add(shown);
            }
            else if (request.Fit?.IsDescription(name) == true)
            {
                request.NoteAny(TableCodes.SetAside, "Set aside, since the fit has no such category", [shown]);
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

        request.NoteAny(TableCodes.SetAside, "Set aside as the samples' ids", ids);
        request.NoteAny(TableCodes.SetAside, "Set aside, since they hold text and not counts", text);
        request.NoteAny(
            TableCodes.OpenReading,
            "Check these, which were set aside since every count is suppressed, as in <5",
            suppressed
        );
        request.NoteAny(TableCodes.SetAside, "Set aside, since they have no values", empty);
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
            bool number = NumberText.IsAmount(grid[rows[i], column]);
            numbers += number ? 1 : 0;
            words += number || CellText.IsMissing(grid[rows[i], column]) ? 0 : 1;
        }

        return (numbers, words);
    }
}
