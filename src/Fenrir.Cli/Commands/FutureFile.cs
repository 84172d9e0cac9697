using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>Reads tables that say what a saved fit is to forecast.</summary>
internal sealed class FutureFile(Posterior fit, SourceColumns columns)
{
    private readonly IReadOnlyList<string> covariates = fit.Model.CovariateNames;

    /// <summary>A row for each time that is wanted.</summary>
    public IEnumerable<Occasion> Times(string path) =>
        fit.Counts.Series is [string only]
            ? Read(path, columns.Time, []).Select(row => new Occasion(row.Time, only, row.Covariates))
            : Read(path, columns.Time, columns.Series);

    /// <summary>A row of covariates for each step, the same in every series.</summary>
    public IEnumerable<Covariates> CovariatesInOrder(string path) => Read(path, null, []).Select(row => row.Covariates);

    /// <summary>
    /// The next steps, each with the covariates of the row for its series and time. Null if the table names neither.
    /// </summary>
    public IEnumerable<Occasion>? MatchedSteps(string path, int steps)
    {
        (bool byTime, bool hasSeries) = OccasionFile.KeyColumns(path, columns.Time, columns.Series, covariates);
        bool bySeries = hasSeries && fit.Counts.Series.Length > 1;
        if (!byTime && !bySeries)
        {
            return null;
        }

        IReadOnlyList<Occasion> rows = Read(path, byTime ? columns.Time : null, bySeries ? columns.Series : []);
        ILookup<(string?, TimePoint), Occasion> given = rows.ToLookup(row => (bySeries ? row.Series : null, row.Time));
        return fit.NextSteps(steps).Select((at, index) => WithCovariates(at, (index % steps) + 1));

        Occasion WithCovariates(Occasion at, int step)
        {
            // Without a time column, the rows of each series are numbered from 1.
            Occasion[] found = [.. given[(bySeries ? at.Series : null, byTime ? at.Time : step)]];
            return found is [Occasion row]
                ? new Occasion(at.Time, at.Series, row.Covariates)
                : throw new InputException(
                    $"{path}: It has {Wording.Count(found.Length, "row")} for {at}, step {step} of the forecast. "
                        + $"Give exactly one, with {Wording.List(covariates)}."
                );
        }
    }

    private IReadOnlyList<Occasion> Read(string path, string? time, string[] series)
    {
        var spelling = new TableOptions { DateOrder = columns.DateOrder, DecimalMark = columns.DecimalMark };
        return OccasionFile.Read(path, time, series, covariates, spelling);
    }
}
