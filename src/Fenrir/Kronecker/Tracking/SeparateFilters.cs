namespace Fenrir;

/// <summary>A filter for each series of a fit, which learns from that series alone.</summary>
internal sealed class SeparateFilters(FitRecord fit, CancellationToken cancellation) : IForecaster
{
    private readonly TrackerStart start = new(fit, cancellation);

    /// <summary>Scoring finishes one series before the next, so only one filter is kept.</summary>
    private (string Series, KroneckerFilter Filter)? current;

    public void Take(CountRow sample)
    {
        Occasion at = sample.Occasion;
        KroneckerFilter filter = FilterOf(at.Series);
        filter.WorkIn(at.Time, sample.Counts.AsSpan(), sample.Total, at.Covariates, sample.Unasked.AsSpan());
        filter.Commit();
    }

    public IForecast Of(string series, TimePoint time) => FilterOf(series);

    private KroneckerFilter FilterOf(string series)
    {
        if (current?.Series != series)
        {
            current = (
                series,
                new KroneckerFilter(start.Ends[fit.Design.Counts.Series.IndexOf(series)], adapts: false)
            );
        }

        return current.Value.Filter;
    }
}
