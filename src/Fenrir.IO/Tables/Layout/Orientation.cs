namespace Fenrir.IO;

/// <summary>Decides whether the samples of a wide table are its rows or its columns.</summary>
internal static class Orientation
{
    /// <summary>
    /// Numbered categories may match a few numbered samples by chance, so a side must win by this factor.
    /// </summary>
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
        int names = Array.FindIndex(grid.Columns, name =>
            name.EndsWith("id", StringComparison.OrdinalIgnoreCase) && ColumnNames.IsFeatureId(name)
        );
        names = names < 0 && StartsWithSample(grid, sheet) ? LaterNames(grid) : Math.Max(0, names);
        return names >= 0 || sheet is null
            ? grid.WithFirst(Math.Max(0, names)).Turn()
            : throw TableCodes.BadLayout.Refuse(
                "The first column is a sample, and no other gives each row its own name.",
                "Put the categories' names in the first column.",
                grid.Place(Grid.HeaderRow, 0)
            );
    }

    /// <summary>Whether the header ends in calendar times, as statistical offices give each year a column.</summary>
    public static bool HasTimesInHeader(Grid grid)
    {
        // Numbered taxa may be in the range of years, but not all of them.
        IEnumerable<string> times = grid.Columns.Skip(1).Where(IsTime);
        return IsCalendar(grid.Columns[^1])
            && times.All(IsCalendar)
            && times.Count() > 1
            && !ColumnNames.IsOwnHeader(grid.Columns);
    }

    /// <summary>How to read the times of such a header.</summary>
    public static string NameTheHeader(Grid grid, SettingWords words) =>
        grid.Columns[0] is [_, ..] corner
            ? "To read the header as the times, name it by its first cell: "
                + $"{words(Setting.Time, CellText.Quote(corner))}."
            : $"To read the header as the times, fill in its first cell, and give that name to {words(Setting.Time)}.";

    private static bool IsTime(string name) => DateText.IsTime(Cell.Of(name));

    private static bool IsCalendar(string name) =>
        Numeral.Of(name) is { IsNumber: true } number ? PeriodText.IsYear(number.ByPoint) : IsTime(name);

    /// <summary>Whether the first column holds a sample's counts, where names are expected.</summary>
    private static bool StartsWithSample(Grid grid, SampleSheet? sheet) =>
        grid.Columns[0] is var corner
        && (
            sheet?.Knows(corner)
            ?? !(ColumnNames.IsId(corner) || ColumnNames.IsNoSample(corner) || ColumnNames.IsTaxonNumber(corner))
        )
        && grid.AllRows.All(row => grid.Numeral(row, 0).IsAmount || grid.IsMissing(row, 0));

    /// <summary>The column of text that tells the rows apart, or -1.</summary>
    private static int LaterNames(Grid grid) =>
        grid
            .AllColumns.Where(column =>
                grid.RowCount > 0
                && !grid.Numeral(0, column).IsAmount
                && RowGroups.Distinct(grid, grid.AllRows, column).Count == grid.RowCount
            )
            .OrderByDescending(column => ColumnNames.IsFeatureId(grid.Columns[column]))
            .FirstOrDefault(-1);

    private static bool IdsAreInHeader(Grid grid, SampleSheet sheet, TableOptions options)
    {
        int inRows = sheet.FindIds(grid, options).Matches;
        int inColumns = sheet.FindIds(grid.Turn(), options).Matches;
        return inRows + inColumns == 0 ? throw sheet.NoIdsIn(grid)
            : ClearLead * Math.Min(inRows, inColumns) < Math.Max(inRows, inColumns) ? inColumns > inRows
            : grid.Columns[0].StartsWith('#') && ColumnNames.IsFeatureId(grid.Columns[0]) ? true
            : throw Unsettled(
                grid,
                $"The sample sheet's ids match {Wording.Count(inRows, "row")} and {Wording.Count(inColumns, "column")}"
            );
    }

    private static bool RunsAlongRow(Grid grid, string name, TableOptions options)
    {
        int column = grid.Find(name);
        if (column == 0 && options.Time is not null)
        {
            // The corner names both the first column and the header, so the one that holds times wins.
            return !grid.AllRows.Any(row => DateText.IsTime(grid[row, 0]))
                && (2 * grid.Columns.Skip(1).Count(IsTime) >= grid.Columns.Length || HasTimesInHeader(grid));
        }

        bool isRow = column < 0 && !grid.Has(options.Time ?? name) && grid.Turn().Has(name);
        return column < 0 && !isRow && HasTimesInHeader(grid)
            ? throw grid.Unknown(name, words => NameTheHeader(grid, words))
            : isRow;
    }

    private static bool CornerNamesCategories(Grid grid) =>
        grid.Columns[0] == ""
        && grid.RowCount == grid.Columns.Length - 1
        && !grid.Columns.Any(ColumnNames.IsDescription)
            ? throw Unsettled(grid, "The table is square and its corner is empty")
            : ColumnNames.IsFeatureId(grid.Columns[0])
                || (
                    StartsWithSample(grid, null)
                    && LaterNames(grid) is > 0 and int names
                    && ColumnNames.IsFeatureId(grid.Columns[names])
                );

    private static InputException Unsettled(Grid grid, string cause) =>
        TableCodes.Ambiguous.Refuse(
            $"{cause}, so rows or columns could be the samples.",
            words => $"Give {words(Setting.SamplesIn)} rows or columns.",
            grid.Source.Name
        );
}
