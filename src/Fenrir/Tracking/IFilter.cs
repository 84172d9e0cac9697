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
    IFrozenFilter Begin(string series, Covariates covariates, CancellationToken cancellation);
}

/// <summary>
/// The mathematics behind a <see cref="Tracker"/>, which has checked whatever it passes. Only freezing may allocate.
/// </summary>
internal interface IFilter
{
    /// <summary>It may be set to the state of any series of the same fit.</summary>
    FilterState Present { get; set; }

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
