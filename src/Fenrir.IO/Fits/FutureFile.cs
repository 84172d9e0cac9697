namespace Fenrir.IO;

/// <summary>Tables that say what a saved fit is to forecast.</summary>
internal static class FutureFile
{
    /// <summary>A row for each time that is wanted.</summary>
    public static IEnumerable<Occasion> Times(string path, Posterior fit, SourceColumns columns) =>
        fit.Counts.Series is [string only]
            ? Read(path, fit, columns, columns.Time, []).Select(row => new Occasion(row.Time, only, row.Covariates))
            : Read(path, fit, columns, columns.Time, columns.Series);

    /// <summary>
    /// Covariates for the next steps. Rows are matched by series and by time where the table has those columns, and
    /// else taken in order.
    /// </summary>
    public static IEnumerable<Occasion> Steps(string path, Posterior fit, SourceColumns columns, int steps)
    {
        var request = new TableRequest(null, null, new TableOptions { Covariates = fit.Model.CovariateNames });
        Grid grid = GridFile.ReadDescriptions(path, request);
        bool byTime = grid.Has(columns.Time) || grid.Has(ColumnNames.Time);
        bool bySeries = fit.Counts.Series.Length > 1 && (columns.Series.Any(grid.Has) || grid.Has(ColumnNames.Series));
        IReadOnlyList<Occasion> rows = Read(
            path,
            fit,
            columns,
            byTime ? columns.Time : null,
            bySeries ? columns.Series : []
        );
        if (!byTime && !bySeries)
        {
            return Horizon.Occasions(fit.Fit.Problem, steps, [.. rows.Select(row => row.Covariates)]);
        }

        ILookup<(string?, TimePoint), Occasion> given = rows.ToLookup(row => (bySeries ? row.Series : null, row.Time));
        return Horizon.Times(fit.Fit.Problem, steps).Select((at, index) => WithCovariates(at, (index % steps) + 1));

        Occasion WithCovariates(Occasion at, int step)
        {
            // Without a time column, the rows of each series are numbered from 1.
            Occasion[] found = [.. given[(bySeries ? at.Series : null, byTime ? at.Time : step)]];
            return found is [Occasion row]
                ? new Occasion(at.Time, at.Series, row.Covariates)
                : throw new InputException(
                    $"{path}: It has {Wording.Count(found.Length, "row")} for {at}, step {step} of the forecast. "
                        + $"Give exactly one, with {Wording.List(fit.Model.CovariateNames)}."
                );
        }
    }

    private static IReadOnlyList<Occasion> Read(
        string path,
        Posterior fit,
        SourceColumns columns,
        string? time,
        string[] series
    )
    {
        var spelling = new TableOptions { DateOrder = columns.DateOrder, DecimalMark = columns.DecimalMark };
        return OccasionFile.Read(path, time, series, fit.Model.CovariateNames, spelling);
    }
}
