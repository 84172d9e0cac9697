namespace Fenrir.IO;

/// <summary>Decides whether the samples of a wide table are its rows or its columns.</summary>
internal static class Orientation
{
    private const string Mend = "Give --samples-in rows or --samples-in columns (TableOptions.SamplesIn).";

    /// <summary>
    /// Numbered categories may match a few numbered samples by chance, so a side must win by this factor.
    /// </summary>
    private const long ClearLead = 10;

    /// <summary>The grid with a sample in each row.</summary>
    public static Grid SamplesInRows(Grid grid, SampleSheet? sheet, TableRequest request)
    {
        if (!SamplesAreColumns(grid, sheet, request))
        {
            return grid;
        }

        // The categories' names are in the first column, unless another is headed "#OTU ID" or the like.
        int names = Array.FindIndex(grid.Columns, name =>
            ColumnNames.IsFeatureId(name) && name.EndsWith("id", StringComparison.OrdinalIgnoreCase)
        );
        if (names < 0 && StartsWithSample(grid, sheet))
        {
            names = LaterNames(grid, sheet);
        }

        return (names > 0 ? grid.WithFirst(names) : grid).Turn();
    }

    /// <summary>Whether the first column holds a sample's counts, where names are expected.</summary>
    private static bool StartsWithSample(Grid grid, SampleSheet? sheet)
    {
        string corner = grid.Columns[0];
        bool mayBeSample = sheet is null
            ? !ColumnNames.IsId(corner) && !ColumnNames.IsNoSample(corner) && !ColumnNames.IsTaxonNumber(corner)
            : sheet.CountIds([corner]) > 0;
        return mayBeSample
            && grid.AllRows().All(row => NumberText.IsAmount(grid[row, 0]) || CellText.IsMissing(grid[row, 0]));
    }

    /// <summary>
    /// The column of text that tells the rows apart. Without one, a sheet's sample cannot be their names.
    /// </summary>
    private static int LaterNames(Grid grid, SampleSheet? sheet)
    {
        int[] rows = grid.AllRows();
        int names = Enumerable
            .Range(0, grid.Columns.Length)
            .Where(column =>
                !NumberText.IsAmount(grid[0, column])
                && RowGroups.Of(grid, rows, column).FirstRows.Length == rows.Length
            )
            .OrderByDescending(column => ColumnNames.IsFeatureId(grid.Columns[column]))
            .FirstOrDefault(-1);
        return names > 0 || sheet is null
            ? names
            : throw new InputException(
                $"{grid.Place(Grid.HeaderRow, 0)}: the first column is a sample, and no other gives each row its own "
                    + "name. Put the categories' names in the first column."
            );
    }

    private static bool SamplesAreColumns(Grid grid, SampleSheet? sheet, TableRequest request)
    {
        // A fit of samples in columns may go on with rows.
        bool hasFittedRows = request.Fit is { } fit && sheet is null && fit.Categories.Any(grid.Has);
        if (hasFittedRows)
        {
            return false;
        }

        if (request.SamplesIn is { } given)
        {
            return given == "columns";
        }

        if (sheet is not null)
        {
            return IdsAreInHeader(grid, sheet);
        }

        return request.OccasionNames is [string name, ..]
            ? RunsAlongRow(grid, name, request)
            : CornerNamesCategories(grid);
    }

    private static bool IdsAreInHeader(Grid grid, SampleSheet sheet)
    {
        int inRows = sheet.FindIds(grid).Matches;
        int inColumns = sheet.FindIds(grid.Turn()).Matches;
        if (inRows + inColumns == 0)
        {
            throw sheet.NoIdsIn(grid);
        }

        if (ClearLead * Math.Min(inRows, inColumns) < Math.Max(inRows, inColumns))
        {
            return inColumns > inRows;
        }

        if (grid.Columns[0].StartsWith('#') && ColumnNames.IsFeatureId(grid.Columns[0]))
        {
            return true;
        }

        throw new InputException(
            $"{grid.Source.Name}: the sample sheet's ids match {Wording.Count(inRows, "row")} and "
                + $"{Wording.Count(inColumns, "column")}, so either could be the samples. {Mend}"
        );
    }

    private static bool RunsAlongRow(Grid grid, string name, TableRequest request)
    {
        int column = grid.Find(name);
        if (column > 0)
        {
            return false;
        }

        Grid turned = grid.Turn();
        if (column < 0 || request.Time is null)
        {
            return column < 0 && (turned.Has(name) || (request.Time is { } whole && turned.Has(whole)));
        }

        // The corner names both the first column and the header, so the one that holds times wins.
        return turned.RowCount > 0
            && !turned.Columns.Skip(1).Any(TimeColumn.IsTime)
            && (grid.Columns.Skip(1).Count(TimeColumn.IsTime) * 2 > turned.RowCount || TimesInHeader.AreIn(grid));
    }

    private static bool CornerNamesCategories(Grid grid)
    {
        string corner = grid.Columns[0];
        if (
            corner.Length == 0
            && grid.RowCount == grid.Columns.Length - 1
            && grid.Columns.Skip(1).All(name => !ColumnNames.IsDescription(name))
        )
        {
            throw new InputException(
                $"{grid.Source.Name}: the table is square and its corner is empty, "
                    + $"so rows or columns could be the samples. {Mend}"
            );
        }

        return ColumnNames.IsFeatureId(corner)
            || (
                StartsWithSample(grid, null)
                && LaterNames(grid, null) is > 0 and int names
                && ColumnNames.IsFeatureId(grid.Columns[names])
            );
    }
}
