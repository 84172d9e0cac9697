namespace Fenrir.IO;

/// <summary>Decides whether the samples of a wide table are its rows or its columns.</summary>
internal static class Orientation
{
    /// <summary>Numbered categories may match a few numbered samples, so a side must win by this factor.</summary>
    private const long ClearLead = 10;

    /// <summary>The grid with a sample in each row.</summary>
    public static Grid SamplesInRows(Grid grid, SampleSheet? sheet, TableOptions options)
    {
        bool areColumns =
            options.SamplesIn is { } given ? given == "columns"
            : sheet is not null ? IdsAreInHeader(grid, sheet, options)
            : options.OccasionNames is [string name, ..] ? RunsAlongRow(grid, name, options)
            : CornerNamesCategories(grid);
        if (!areColumns)
        {
            return grid;
        }

        // The categories' names are in the first column, unless another is headed "#OTU ID" or the like.
        static bool HoldsIds(Column column) => Ends(column.Name, "id") && ColumnNames.IsFeatureId(column.Name);
        Column? names = Array.Find(grid.Columns, HoldsIds);
        names ??= StartsWithSample(grid, sheet) ? LaterNames(grid) : grid.Columns[0];
        if (names is null && sheet is not null)
        {
            const string Text = "The first column is a sample, and no other gives each row its own name.";
            throw BadLayout.At(grid.Place(Grid.HeaderRow, 0), Text, $"Put the categories' names in the first column.");
        }

        return grid.Turn(names?.Index ?? 0);
    }

    /// <summary>Whether the header ends in calendar times, as statistical offices give each year a column.</summary>
    public static bool HasTimesInHeader(Grid grid) =>
        IsCalendar(grid.Names[^1])
        && !ColumnNames.IsOwnHeader(grid.Names)
        && grid.Names[1..].Filter(IsTime) is [_, _, ..] times
        && times.All(IsCalendar);

    /// <summary>How to read the times of such a header.</summary>
    public static Remedy NameTheHeader(Grid grid) =>
        grid.Names[0] is [_, ..] corner
            ? (Remedy)$"To read the header as the times, name it by its first cell: {(Setting.Time, Quote(corner))}."
            : $"To read the header as the times, fill in its first cell, and give that name to {Setting.Time}.";

    private static bool IsTime(string name) => DateText.IsTime(Cell.Of(name));

    /// <summary>Numbered taxa may be in the range of years, but not all of them.</summary>
    private static bool IsCalendar(string name) =>
        Numeral.Of(name) is { IsNumber: true } number ? PeriodText.IsYear(number.ByPoint) : IsTime(name);

    /// <summary>Whether the first column holds a sample's counts, where names are expected.</summary>
    private static bool StartsWithSample(Grid grid, SampleSheet? sheet)
    {
        (Column first, string corner) = (grid.Columns[0], grid.Names[0]);
        bool isOfNames =
            ColumnNames.IsId(corner) || ColumnNames.IsNoSample(corner) || ColumnNames.IsTaxonNumber(corner);
        return (sheet?.Knows(corner) ?? !isOfNames)
            && grid.Rows.All(row => first.Numeral(row).IsAmount || first.IsMissing(row));
    }

    /// <summary>The column of text that tells the rows apart.</summary>
    private static Column? LaterNames(Grid grid)
    {
        Column[] keys = grid.Columns.Filter(column => grid.RowCount > 0 && !column.Numeral(0).IsAmount && column.IsKey);
        return Array.Find(keys, column => ColumnNames.IsFeatureId(column.Name)) ?? keys.FirstOrDefault();
    }

    private static bool IdsAreInHeader(Grid grid, SampleSheet sheet, TableOptions options)
    {
        int inRows = sheet.FindIds(grid, options).Matches;
        int inColumns = grid.Names.Skip(1).Distinct().Count(sheet.Knows);
        string matches = $"The sample sheet's ids match {Count(inRows, "row")} and {Count(inColumns, "column")}";
        return inRows + inColumns == 0 ? throw sheet.NoIdsIn(grid)
            : ClearLead * Math.Min(inRows, inColumns) < Math.Max(inRows, inColumns) ? inColumns > inRows
            : grid.Names[0].StartsWith('#') && ColumnNames.IsFeatureId(grid.Names[0]) ? true
            : throw Unsettled(grid, matches);
    }

    private static bool RunsAlongRow(Grid grid, string name, TableOptions options)
    {
        Column? column = grid.Find(name);
        if (column?.Index == 0 && options.Time is not null)
        {
            // The corner names both the first column and the header, so the one that holds times wins.
            return !grid.Rows.Any(row => DateText.IsTime(column[row]))
                && (2 * grid.Names.Skip(1).Count(IsTime) >= grid.Names.Length || HasTimesInHeader(grid));
        }

        bool isRow = column is null && !grid.Has(options.Time) && grid.Turn().Has(name);
        return column is null && !isRow && HasTimesInHeader(grid) ? throw grid.Lacks(name, NameTheHeader(grid)) : isRow;
    }

    private static bool CornerNamesCategories(Grid grid) =>
        grid.Names[0] == "" && grid.RowCount == grid.Names.Length - 1 && !grid.Names.Any(ColumnNames.IsDescription)
            ? throw Unsettled(grid, "The table is square and its corner is empty")
            : ColumnNames.IsFeatureId(grid.Names[0])
                || (StartsWithSample(grid, null) && ColumnNames.IsFeatureId(LaterNames(grid)?.Name ?? ""));

    private static InputException Unsettled(Grid grid, string cause)
    {
        Remedy remedy = $"Give {Setting.SamplesIn} rows or columns.";
        return Ambiguous.At(grid.Source.Name, $"{cause}, so rows or columns could be the samples.", remedy);
    }
}
