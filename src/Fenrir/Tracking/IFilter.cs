namespace Fenrir;

/// <content>What tracking needs of a family.</content>
internal partial interface IEngine
{
    ITrackerSource TrackerSourceOf(FitRecord fit, CancellationToken cancellation);
}

/// <summary>Where the trackers of one fit start. Safe to share between threads.</summary>
internal interface ITrackerSource
{
    /// <summary>At the end of one of the fit's series.</summary>
    IFrozenFilter Continue(int series);

    /// <summary>At the start of a series that the fit has not seen, with the covariates that say its groups.</summary>
    IFrozenFilter Begin(string series, Covariates covariates);
}

/// <summary>
/// The mathematics behind a <see cref="Tracker"/>, which has checked whatever it passes. Only freezing may allocate.
/// </summary>
internal interface IFilter
{
    FilterState Present { get; }

    /// <summary>Where a sample is worked in, so that a failure leaves the present as it was.</summary>
    FilterState Pending { get; }

    /// <summary>Writes the pending state: the present one after a sample.</summary>
    SampleScore WorkIn(
        TimePoint time,
        ReadOnlySpan<long> counts,
        double total,
        Covariates covariates,
        ReadOnlySpan<int> unasked
    );

    /// <summary>Makes the pending state the present one.</summary>
    void Commit();

    /// <summary>Writes the composition that one of its two states forecasts for a time.</summary>
    void Describe(FilterState state, TimePoint time, Covariates covariates, Span<CategoryEstimate> target);

    IFrozenFilter Freeze();
}

/// <summary>What any family's filter knows of where it is.</summary>
internal abstract class FilterState(int categories)
{
    /// <summary>Null until the series has its first time.</summary>
    public SeriesClock? Clock { get; set; }

    public TimePoint Time { get; set; }

    public Covariates Covariates { get; set; } = Covariates.None;

    /// <summary>One for each category.</summary>
    public CategoryWatch[] Watches { get; } = new CategoryWatch[categories];

    /// <summary>Whether some category has lately moved in a way that the fit does not allow.</summary>
    public bool IsStale => Array.Exists(Watches, watch => watch.IsLoose);

    public void Place(SeriesClock? clock, TimePoint time, Covariates covariates) =>
        (Clock, Time, Covariates) = (clock, time, covariates);

    public double[] WatchNumbers() => [.. Watches.SelectMany(watch => watch.Record.ToNumbers())];

    public void ReadWatches(Func<long, double[]> next)
    {
        for (int d = 0; d < Watches.Length; d++)
        {
            Watches[d] = new CategoryWatch(WatchRecord.Of(next(WatchRecord.Length)));
        }
    }

    /// <summary>Gives a copy what it needs of this, and nothing that a tracker may change later.</summary>
    protected TState Fill<TState>(TState copy)
        where TState : FilterState
    {
        copy.Place(Clock, Time, Covariates.Frozen());
        Watches.CopyTo(copy.Watches, 0);
        return copy;
    }
}
