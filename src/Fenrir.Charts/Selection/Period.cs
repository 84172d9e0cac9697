namespace Fenrir.Charts;

/// <summary>The times that a panel runs between.</summary>
internal sealed record Period(TimePoint First, TimePoint Last)
{
    /// <summary>From the first fitted time of some series to their last.</summary>
    public static Period Of(FitView fit, string[] series) =>
        new(
            series.Min(name => fit.Posterior.Occasions[fit.Rows(name)[0]].Time),
            series.Max(name => fit.Posterior.Occasions[fit.Rows(name)[^1]].Time)
        );
}
