using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>Reads tables that say what a saved fit is to forecast.</summary>
internal sealed class FutureFile(Posterior fit, SourceColumns columns, OwnFlags flags, Terminal terminal)
{
    private readonly IReadOnlyList<string> covariates = fit.CovariatesToForecast;

    /// <summary>A pipe can be read only once.</summary>
    private OccasionFile? file;

    /// <summary>A row for each time that is wanted.</summary>
    public IEnumerable<Occasion> Times(string path) =>
        Read(path, byTime: true, bySeries: fit.Counts.Series.Length > 1 || With(path, table => table.HasSeries));

    /// <summary>A row of covariates for each step, the same in every series.</summary>
    public IEnumerable<Covariates> CovariatesInOrder(string path) =>
        Read(path, byTime: false, bySeries: false).Select(row => row.Covariates);

    /// <summary>
    /// The next steps, each with the covariates of the row for its series and time. Null if the table names neither.
    /// </summary>
    public IEnumerable<Occasion>? MatchedSteps(string path, int steps)
    {
        (bool byTime, bool bySeries) = With(path, table => (table.HasTime, table.HasSeries));
        if (!byTime && !bySeries)
        {
            return null;
        }

        Occasion[] rows = Read(path, byTime, bySeries);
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

    private Occasion[] Read(string path, bool byTime, bool bySeries) => With(path, table =>
        {
            Occasion[] rows = table.Read(byTime, bySeries);
            terminal.Say(table.Notes.Select(flags.Keep));
            return rows;
        });

    private T With<T>(string path, Func<OccasionFile, T> use)
    {
        try
        {
            FittedTable fitted = FittedTable.Of(fit, columns) with { Covariates = covariates };
            return use(file ??= new OccasionFile(path, fitted, optional: fit.Model.CovariateNames.Except(covariates)));
        }
        catch (InputException refusal)
        {
            throw new InputException(flags.Keep(refusal.Refusal), refusal);
        }
    }
}
