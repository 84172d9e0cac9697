namespace Fenrir.IO;

/// <summary>A table of future times and their covariates, spelled as the fit's table was.</summary>
internal sealed class OccasionFile
{
    private readonly FittedTable fit;
    private readonly TableRequest request;
    private readonly Grid grid;

    /// <param name="path">The file.</param>
    /// <param name="fit">The fit, with the covariates that the file must have.</param>
    /// <param name="optional">Further covariates, which are read if it has them.</param>
    public OccasionFile(string path, FittedTable fit, IEnumerable<string>? optional = null)
    {
        this.fit = fit;
        request = fit.NewRequest();
        grid = GridFile.ReadDescriptions(path, request.Options.Sheet, WantedNames(), request);
        if (optional?.Where(grid.Has).ToArray() is [_, ..] present)
        {
            List<Message> notes = request.Notes;
            request = (fit with { Covariates = [.. fit.Covariates, .. present] }).NewRequest();
            request.Notes.AddRange(notes);
        }
    }

    public IReadOnlyList<Message> Notes => request.Notes;

    /// <summary>Whether it has a column of times, under the fit's name or the usual one.</summary>
    public bool HasTime => TimeCells.AreIn(grid, OccasionColumns.FittedTime(grid, fit.Columns.Time));

    public bool HasSeries => request.Series.Any(grid.Has) || grid.Has(ColumnNames.Series);

    /// <summary>The occasions in file order. A long table, with a row for each category, gives each once.</summary>
    /// <param name="byTime">Whether to read times. Otherwise each series counts from 1.</param>
    /// <param name="bySeries">Whether to read series. Otherwise all rows are of one.</param>
    public Occasion[] Read(bool byTime, bool bySeries)
    {
        string? time = byTime ? OccasionColumns.FittedTime(grid, fit.Columns.Time) : null;
        string[] series = bySeries ? OccasionColumns.FittedSeries(grid, request, fit) : [];
        var columns = OccasionColumns.Claim(grid, time, series, request);
        int[] rows = columns.WithTimes(grid, grid.AllRows(), request);
        if (rows.Length == 0)
        {
            throw new InputException($"{grid.Source.Name}: no row has a time. Fill in the column '{time}'.");
        }

        Occasion[] occasions = columns.Read(grid, rows, request);
        return TableReader.IsLong(grid, request)
            ? [.. occasions.DistinctBy(at => (at.Series, at.Time, at.Covariates.ToString()))]
            : occasions;
    }

    /// <summary>
    /// The names that help to find the header and the worksheet. Only the covariates are always there.
    /// </summary>
    private string[] WantedNames() =>
        request.Covariates.Length > 0 ? request.Covariates : TimeCells.PartsOf(fit.Columns.Time);
}
