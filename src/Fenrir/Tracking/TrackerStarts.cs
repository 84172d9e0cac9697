using System.Collections.Concurrent;

namespace Fenrir;

/// <summary>Where a fit's tracker of any series starts. Safe to share between threads.</summary>
internal sealed class TrackerStarts
{
    private readonly Design design;
    private readonly ITrackerSource source;
    private readonly Dictionary<string, IFrozenFilter> ends;

    /// <summary>
    /// All new series of one group start alike, and finding that start takes a pass over the fit's draws.
    /// </summary>
    private readonly ConcurrentDictionary<string, IFrozenFilter> byGroup = new();

    public TrackerStarts(FitRecord fit, CancellationToken cancellation)
    {
        design = fit.Design;
        source = fit.Engine.TrackerSourceOf(fit, cancellation);
        ends = Series.Index().ToDictionary(series => series.Item, series => source.Continue(series.Index));
        Grouping = [.. design.Space.Model.GroupingCovariates];
    }

    /// <summary>The fit's series.</summary>
    public ImmutableArray<string> Series => design.Counts.Series;

    /// <summary>The covariates that say whose states a series shares.</summary>
    public string[] Grouping { get; }

    /// <summary>Any one start, for what all have in common.</summary>
    public IFrozenFilter Any => source.Continue(0);

    /// <summary>Null for a series that the fit lacks.</summary>
    public IFrozenFilter? EndOf(string series) => ends.GetValueOrDefault(series);

    /// <summary>The name that was given, or else that of the fit's only series.</summary>
    public string NameOf(string? series) =>
        series
        ?? (
            Series is [string only]
                ? only
                : throw new InputException($"Name the series to track: there are {Wording.List(Series)}.")
        );

    public IFrozenFilter Of(string series, Covariates covariates, CancellationToken cancellation) =>
        EndOf(series) ?? OfNew(series, covariates, cancellation);

    /// <summary>Finds the start of new series now, if all have the same.</summary>
    public void PrepareForNewSeries(CancellationToken cancellation)
    {
        if (design.KnowsNewSeries && Grouping is [])
        {
            OfNew("", Covariates.None, cancellation);
        }
    }

    private IFrozenFilter OfNew(string series, Covariates covariates, CancellationToken cancellation)
    {
        if (!design.KnowsNewSeries)
        {
            throw Codes.UnknownSeries.Refuse(
                Wording.Unknown(series, Series, "series"),
                "A new series can be tracked only where series share states; refit with it."
            );
        }

        IFrozenFilter start = byGroup.GetOrAdd(string.Join('\0', Grouping.Select(covariates.Find)), _ =>
            source.Begin(series, covariates, cancellation)
        );
        FilterState state = start.State.Copy();
        state.Series = series;
        return start.With(state);
    }
}
