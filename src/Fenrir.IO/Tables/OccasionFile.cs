namespace Fenrir.IO;

/// <summary>Reads a table of future times and their covariates.</summary>
internal static class OccasionFile
{
    /// <summary>
    /// The occasions in file order. Without a time column each series counts from 1; without series columns the series
    /// is "1".
    /// </summary>
    public static IReadOnlyList<Occasion> Read(
        string path,
        string? time,
        IReadOnlyList<string> seriesColumns,
        IReadOnlyList<string> covariates,
        TableOptions? spelling = null
    )
    {
        var options = new TableOptions
        {
            Series = seriesColumns,
            Covariates = covariates,
            DateOrder = spelling?.DateOrder,
            DecimalMark = spelling?.DecimalMark,
            Encoding = spelling?.Encoding,
        };
        var request = new TableRequest(time, null, options);
        Grid grid = GridFile.ReadDescriptions(path, request);
        return OccasionColumns.OfFittedTable(grid, request).Read(grid, grid.AllRows(), request);
    }

    /// <summary>Whether the table has columns of time and of series, under these names or the usual ones.</summary>
    public static (bool HasTime, bool HasSeries) KeyColumns(
        string path,
        string time,
        IReadOnlyList<string> seriesColumns,
        IReadOnlyList<string> covariates
    )
    {
        var request = new TableRequest(null, null, new TableOptions { Covariates = covariates });
        Grid grid = GridFile.ReadDescriptions(path, request);
        bool hasTime = grid.Has(time) || grid.Has(ColumnNames.Time);
        bool hasSeries = seriesColumns.Any(grid.Has) || grid.Has(ColumnNames.Series);
        return (hasTime, hasSeries);
    }
}
