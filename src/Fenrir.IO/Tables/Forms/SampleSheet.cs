namespace Fenrir.IO;

/// <summary>A table with a row for each sample id, which gives the sample's time, series and covariates.</summary>
internal sealed class SampleSheet
{
    private readonly Grid sheet;
    private readonly int idColumn;
    private readonly SampleIds ids;
    private readonly TableRequest request;

    private SampleSheet(Grid sheet, TableRequest request)
    {
        this.sheet = sheet;
        this.request = request;
        idColumn = OwnIdColumn(sheet, request);
        ids = new SampleIds(sheet, idColumn);
    }

    public static SampleSheet Read(string path, TableRequest request) =>
        new(GridFile.ReadDescriptions(path, null, request.OccasionNames, request), request);

    public bool Has(string column) => sheet.Has(column);

    /// <summary>How many of some names are this sheet's ids.</summary>
    public int CountIds(IEnumerable<string> names) => ids.Matches(names);

    /// <summary>Whether a condition of --where is about this sheet rather than the table.</summary>
    public bool Answers(string condition, Grid table) =>
        Has(RowFilter.ColumnOf(condition)) || !table.Has(RowFilter.ColumnOf(condition));

    /// <summary>The table's column that holds most of this sheet's ids, and how many it holds.</summary>
    public (int Column, int Matches) FindIds(Grid table)
    {
        (int Column, int Matches) best = (0, 0);
        for (int column = 0; column < table.Columns.Length && table.RowCount > 0; column++)
        {
            if (table.IsClaimed(column) || !MayHoldIds(table, column))
            {
                continue;
            }

            int matches = ids.Matches(table.AllRows().Select(row => table[row, column].ToString()));
            bool winsTie = matches > 0 && matches == best.Matches && ColumnNames.IsSampleId(table.Columns[column]);
            if (matches > best.Matches || winsTie)
            {
                best = (column, matches);
            }
        }

        return best;
    }

    public InputException NoIdsIn(Grid table)
    {
        string example = CellText.Quote(sheet[0, idColumn]);
        string columns = Wording.List(table.Columns.Select(name => CellText.Shorten(name)), most: 4);
        return new(
            $"{table.Source.Name} has none of the sample ids of {sheet.Source.Name}, such as {example}: "
                + $"its first row starts {CellText.Quote(table[0, 0])} and its columns are {columns}. "
                + "Check --samples (TableOptions.Samples), and that the sheet's first column holds the ids."
        );
    }

    /// <summary>The table's rows that the sheet describes and --where keeps.</summary>
    public Samples Join(Grid table, int[] rows, int tableIds)
    {
        int[] tableRowOf = Match(table, rows, tableIds);
        int[] joined = Array.FindAll(sheet.AllRows(), row => tableRowOf[row] >= 0);
        if (joined.Length == 0)
        {
            throw NoIdsIn(table);
        }

        NoteSamples(
            $"Left out, since {sheet.Source.Name} has no row for them",
            table,
            tableIds,
            rows.Except(tableRowOf)
        );
        NoteSamples(
            $"In {sheet.Source.Name}, but with no counts in {table.Source.Name}",
            sheet,
            idColumn,
            sheet.AllRows().Except(joined)
        );

        var columns = OccasionColumns.Of(sheet, request);
        string[] conditions = Array.FindAll(request.Where, condition => Answers(condition, table));
        joined = RowFilter.Apply(sheet, joined, conditions, request);
        joined = WithOccasions(joined, columns);

        // The table's order numbers the samples, and orders replicates.
        joined = [.. joined.OrderBy(row => tableRowOf[row])];
        string origin = $"{columns.Describe(sheet)}, by {sheet.Source.Name}";
        var inSheet = new Samples(joined, columns.Read(sheet, joined, request), origin);
        inSheet = request.Total is { } total && Has(total) ? inSheet.WithTotals(sheet, request) : inSheet;
        UnnamedSeries.Warn(sheet, inSheet, sheet.Unclaimed(), request);
        return inSheet with { Rows = Array.ConvertAll(joined, row => tableRowOf[row]) };
    }

    private static int OwnIdColumn(Grid sheet, TableRequest request)
    {
        if (ColumnNames.IsSampleId(sheet.Columns[0]))
        {
            return 0;
        }

        // An unnamed first column may be no more than R's row numbers, so a column named as ids comes before it.
        int named = Array.FindIndex(sheet.Columns, name =>
            ColumnNames.IsSampleId(name) && !request.OccasionNames.Contains(name) && IsUnique(sheet, sheet.Find(name))
        );
        return Math.Max(0, named);
    }

    private static bool IsUnique(Grid grid, int column) =>
        Enumerable.Range(0, grid.RowCount).DistinctBy(row => grid[row, column].ToString()).Count() == grid.RowCount;

    /// <summary>Counts could match numbered ids by chance, so a column of numbers needs the name of ids.</summary>
    private bool MayHoldIds(Grid table, int column)
    {
        if (column == 0 || table.IsTurned)
        {
            return column == 0;
        }

        string name = table.Columns[column];
        return ColumnNames.IsSampleId(name)
            || name == sheet.Columns[idColumn]
            || !NumberText.IsNumber(table[0, column]);
    }

    /// <summary>Blanks and mock communities are in most sheets, and have no time or series.</summary>
    private int[] WithOccasions(int[] rows, OccasionColumns columns)
    {
        var times = new TimeCells(sheet, columns.Time);
        rows = Without(
            rows,
            times.IsMissing,
            $"{RowFilter.LeftOut}, since they have no '{times.Name}' in {sheet.Source.Name}"
        );
        rows = PartialTimes.LeaveOutCoarse(times, rows, request);
        foreach (int column in columns.Series)
        {
            // Merged cells look the same, so this is a warning.
            string lead =
                $"Check these samples, left out since they have no '{sheet.Columns[column]}' in {sheet.Source.Name}";
            rows = Without(rows, row => sheet[row, column].IsEmpty, lead);
        }

        return rows;
    }

    /// <summary>If every row lacks a value, all stay, so that reading them refuses the column.</summary>
    private int[] Without(int[] rows, Predicate<int> lacksValue, string lead)
    {
        int[] lacking = Array.FindAll(rows, lacksValue);
        if (lacking.Length == rows.Length)
        {
            return rows;
        }

        NoteSamples(lead, sheet, idColumn, lacking);
        return [.. rows.Except(lacking)];
    }

    /// <summary>For each row of the sheet, the table's row with its id, or -1.</summary>
    private int[] Match(Grid table, int[] rows, int column)
    {
        int[] tableRowOf = new int[sheet.RowCount];
        Array.Fill(tableRowOf, -1);
        List<int> unmatched = [];
        foreach (int row in rows)
        {
            int match = ids.Exact(table[row, column].ToString());
            if (match < 0)
            {
                unmatched.Add(row);
            }
            else if (tableRowOf[match] < 0)
            {
                tableRowOf[match] = row;
            }
            else
            {
                throw new InputException(
                    $"{table.Place(row, column)}: the sample id {CellText.Quote(table[row, column])} is repeated. "
                        + "Give each sample its own id, or for a long table give --category and --count."
                );
            }
        }

        MatchRepaired(table, unmatched, column, tableRowOf);
        return tableRowOf;
    }

    private void MatchRepaired(Grid table, List<int> unmatched, int column, int[] tableRowOf)
    {
        List<string> repairs = [];
        foreach (int row in unmatched)
        {
            string id = table[row, column].ToString();
            int match = ids.Repaired(id);
            if (match == SampleIds.Ambiguous)
            {
                throw new InputException(
                    $"{table.Place(row, column)}: {CellText.Quote(id)} could be R's spelling of several ids in "
                        + $"{sheet.Source.Name}. Read the table into R with check.names = FALSE, and write it again."
                );
            }

            if (match >= 0 && tableRowOf[match] < 0)
            {
                tableRowOf[match] = row;
                repairs.Add($"{CellText.Quote(id)} to {CellText.Quote(sheet[match, idColumn])}");
            }
        }

        if (repairs.Count > 0)
        {
            request.Say(
                TableCodes.ReadAs,
                $"Joined {Wording.Count(repairs.Count, "sample id")} that R or a pipeline had altered, "
                    + $"such as {repairs[0]}."
            );
        }
    }

    private void NoteSamples(string lead, Grid grid, int column, IEnumerable<int> rows) =>
        request.NoteAny(TableCodes.LeftOut, lead, [.. rows.Select(row => grid[row, column].ToString())]);
}
