namespace Fenrir;

/// <summary>A filter for each series of a fit, which learns from that series alone.</summary>
/// <param name="fit">The fit.</param>
/// <param name="atEndOf">Makes the filter at the end of a series, by its place.</param>
internal sealed class SeparateFilters<TFilter>(FitRecord fit, Func<int, TFilter> atEndOf) : IForecaster
    where TFilter : IFilter, IForecast
{
    /// <summary>Scoring finishes one series before the next, so only one filter is kept.</summary>
    private (string Series, TFilter Filter)? current;

    public void Take(CountRow sample)
    {
        Occasion at = sample.Occasion;
        TFilter filter = FilterOf(at.Series);
        filter.WorkIn(at.Time, sample.Counts.AsSpan(), sample.Total, at.Covariates, sample.Unasked.AsSpan());
        filter.Commit();
    }

    public IForecast Of(string series, TimePoint time) => FilterOf(series);

    private TFilter FilterOf(string series)
    {
        if (current?.Series != series)
        {
            current = (series, atEndOf(fit.Design.Counts.Series.IndexOf(series)));
        }

        return current.Value.Filter;
    }
}
