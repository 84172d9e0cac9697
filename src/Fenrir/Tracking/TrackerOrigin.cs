namespace Fenrir;

/// <summary>Where a tracker takes over from a fit.</summary>
/// <param name="Run">Its series in a schedule on which the fit's states can be drawn.</param>
/// <param name="Point">The point of that schedule whose states it starts from.</param>
/// <param name="At">Its series, time and covariates.</param>
/// <param name="Clock">Null if the series may begin at any time.</param>
internal sealed record TrackerOrigin(SeriesRun Run, int Point, Occasion At, SeriesClock? Clock)
{
    public static TrackerOrigin AtEnd(Schedule schedule, SeriesRun run) =>
        new(run, run.LastPoint, schedule.Stops[run.EndStep - 1].Occasion, run.Clock);

    /// <summary>
    /// A new series has the fit's shared states, and its own from their prior. Where the shared ones are constants it
    /// may begin at any time; otherwise it begins where the table ends.
    /// </summary>
    public static (Schedule, TrackerOrigin) OfNewSeries(Design design, string series, Covariates covariates)
    {
        Occasion last = design.Observed.MaxBy(row => row.Occasion.Time.Value)!.Occasion;
        bool isTimeless = design.Space.Parts.All(part => part.Component.Sharing is null || part.Component.IsConstant);

        // Only the states are wanted, so any value will do for a covariate that a regression reads.
        Covariates given = design
            .Space.Model.CovariateNames.Except(design.Space.Model.GroupingCovariates)
            .Aggregate(covariates, (all, name) => all.With(name, last.Covariates[name]));
        string unusedName = string.Concat(design.Counts.Series.Prepend("new"));
        TimePoint time = isTimeless ? design.CommonClock.First : last.Time;
        design.Traits.RequireKnownGroups(new Occasion(time, series, given));
        Schedule schedule = new Timeline(design, [new Occasion(time, unusedName, given)]).Schedule;
        SeriesRun run = schedule.Series[^1];
        var at = new Occasion(time, series);
        return (schedule, isTimeless ? new(run, run.StartPoint, at, null) : new(run, run.LastPoint, at, run.Clock));
    }

    public void Place(FilterState state)
    {
        state.Series = At.Series;
        state.Place(Clock, At.Time, At.Covariates);
    }
}
