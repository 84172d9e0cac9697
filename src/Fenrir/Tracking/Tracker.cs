using System.Runtime.InteropServices;

namespace Fenrir;

/// <summary>
/// Follows one series a sample at a time, in constant memory, by an assumed-density filter. Use it from one thread at a
/// time; a <see cref="TrackerSet"/> follows many series on many threads. A refused sample leaves it as it was. The span
/// methods do not allocate.
/// </summary>
public sealed class Tracker
{
    private readonly StateSpace space;
    private readonly IFilter filter;
    private readonly RowMatcher matcher;
    private readonly GapLimit gapLimit;
    private readonly ImmutableArray<string>[] covariateLabels;
    private readonly CovariateSlots slotsAhead;

    internal Tracker(IFrozenFilter start)
    {
        space = start.Space;
        filter = start.Resume();
        matcher = new RowMatcher(space.Categories);
        gapLimit = new GapLimit(space.Model.Step!);

        RegressionComponent[] regressions = [.. space.Model.Components.OfType<RegressionComponent>()];
        CovariateNames = [.. regressions.Select(part => part.Name)];
        covariateLabels = Array.ConvertAll(regressions, part => part.Levels);
        slotsAhead = new(CovariateNames, covariateLabels);
        filter.Present.Slots = NewSlots();
        filter.Pending.Slots = NewSlots();
    }

    /// <summary>The series that it follows.</summary>
    public string Series => filter.Present.Series;

    /// <summary>The categories, in the order of counts and results.</summary>
    public ImmutableArray<string> Categories => space.Categories;

    /// <summary>
    /// The covariates that its regressions read, in the order that <see cref="UpdateWith"/> takes them.
    /// </summary>
    public ImmutableArray<string> CovariateNames { get; }

    /// <summary>
    /// Whether a refit is due, because some category has lately moved in a way that the model does not allow. Meanwhile
    /// the tracker follows that category by its recent counts, with wider intervals. Reading it does not allocate.
    /// </summary>
    public bool Stale => filter.Present.IsStale;

    /// <summary>
    /// A sample that comes later than this after the last is refused, since a mistyped year would shut out all that
    /// follow. By default it is 50 steps, or if that is longer, 360 days for dates and the series' length for numbers.
    /// </summary>
    public TimeStep? LongestGap
    {
        get => gapLimit.Given;
        set => gapLimit.Given = value;
    }

    /// <summary>All that it knows of its series. Another series of the same fit may take its place.</summary>
    internal FilterState State
    {
        get => filter.Present;
        set => filter.Present = value;
    }

    /// <inheritdoc cref="GapLimit.Reached"/>
    internal double GapsFrom
    {
        set => gapLimit.Reached = value;
    }

    /// <summary>The categories that make the tracker <see cref="Stale"/>.</summary>
    public ImmutableArray<string> StaleCategories() =>
        [.. Categories.Where((_, d) => filter.Present.Watches[d].IsLoose)];

    /// <summary>
    /// Takes a sample, and reports the composition now and one step on. A row of a table is matched to the categories
    /// by name, and any other by place. A row that names another series is refused.
    /// </summary>
    public TrackerReport Observe(CountRow sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        sample = matcher.Match(sample, Series);
        Occasion at = sample.Occasion;
        SampleScore score = WorkIn(at.Time, sample.Counts.AsSpan(), at.Covariates, sample.Unasked.AsSpan());

        SeriesClock clock = filter.Pending.Clock!.Value;
        double position = clock.Position(at.Time);
        TimePoint nextTime = clock.TimeAt(position + 1);
        bool matricesRunOut = space.Model.Matrices.For(Series) is { Length: > 1 } steps && position >= steps.Length;
        var report = new TrackerReport(
            at.GivenSeries is null ? new Occasion(at.Time, Series, at.Covariates) : at,
            score,
            Describe(filter.Pending, at.Time, at.Covariates),
            nextTime,
            matricesRunOut ? [] : Describe(filter.Pending, nextTime, at.Covariates),
            filter.Pending.IsStale
        );
        filter.Commit();
        return report;
    }

    /// <summary>The composition at the last sample's time.</summary>
    public ImmutableArray<CategoryEstimate> Current() =>
        Describe(filter.Present, LastTime(), filter.Present.Covariates);

    /// <summary>The composition forecast for a time. Covariates that are left out keep their last values.</summary>
    public ImmutableArray<CategoryEstimate> Predict(TimePoint time, Covariates? covariates = null) =>
        Describe(filter.Present, time, covariates ?? filter.Present.Covariates);

    /// <summary>Takes a sample at the last one's time or later. One with no counts only moves the time on.</summary>
    [MethodImpl(Jit.Hot)]
    public SampleScore Update(TimePoint time, ReadOnlySpan<long> counts, Covariates? covariates = null)
    {
        SampleScore score = WorkIn(time, counts, covariates ?? Covariates.None, unasked: []);
        filter.Commit();
        return score;
    }

    /// <summary>
    /// As <see cref="Update"/>, with covariates that may change at every sample and still cost no allocation.
    /// </summary>
    /// <param name="time">The sample's time.</param>
    /// <param name="counts">A count for each category.</param>
    /// <param name="covariates">
    /// A number for each of <see cref="CovariateNames"/>. A label is given by its place in order, from 0 for the
    /// baseline.
    /// </param>
    public SampleScore UpdateWith(TimePoint time, ReadOnlySpan<long> counts, ReadOnlySpan<double> covariates) =>
        Update(time, counts, filter.Pending.Slots!.Fill(covariates));

    /// <summary>
    /// Writes the composition forecast for a time, with covariates as <see cref="UpdateWith"/> takes them.
    /// </summary>
    public void PredictWith(TimePoint time, ReadOnlySpan<double> covariates, Span<CategoryEstimate> target) =>
        Predict(time, slotsAhead.Fill(covariates), target);

    /// <summary>
    /// Has the runtime compile and optimise what the span methods need, so that the first real sample is as quick as
    /// the rest. It takes from half a second to three, and changes nothing that the tracker knows.
    /// </summary>
    public void WarmUp()
    {
        Covariates anyValues = slotsAhead.Fill(new double[CovariateNames.Length]).Frozen();
        TrackerRehearsal.Run(Snapshot(), anyValues);

        // A sample that is not committed brings this tracker's own memory into the cache.
        WorkIn(RehearsalTime(), [.. Categories.Select(_ => 1L)], anyValues, unasked: []);
    }

    /// <summary>Writes the composition at the last sample's time, one entry for each category.</summary>
    public void Current(Span<CategoryEstimate> target) => Predict(LastTime(), filter.Present.Covariates, target);

    /// <summary>Writes the composition forecast for a time, one entry for each category.</summary>
    public void Predict(TimePoint time, Covariates covariates, Span<CategoryEstimate> target)
    {
        CheckLength(target.Length, "places for results");
        filter.Describe(filter.Present, time, covariates, target);
    }

    /// <summary>A copy of everything it knows, to resume from later or elsewhere.</summary>
    public TrackerSnapshot Snapshot() => new(filter.Freeze());

    /// <inheritdoc/>
    public override string ToString()
    {
        string when = filter.Present.Clock is null ? "before its first sample" : $"at {filter.Present.Time}";
        return $"tracker of series '{Series}', {when}{(Stale ? "; stale, so refit" : "")}";
    }

    /// <summary>
    /// A copy of a state of the same fit, which can be the <see cref="State"/> of any of its trackers.
    /// </summary>
    internal FilterState Adopt(FilterState state)
    {
        FilterState own = filter.Present.Copy();
        own.CopyFrom(state);
        own.Slots = NewSlots();
        return own;
    }

    /// <summary>
    /// A time at which any model can take a sample: the next step, or for raw matrices, which may end, the last.
    /// </summary>
    internal TimePoint RehearsalTime()
    {
        if (filter.Present.Clock is not { } clock)
        {
            return space.Model.Step!.IsCalendar ? DateTime.UnixEpoch : 1;
        }

        return space.Model.Components.IsEmpty
            ? filter.Present.Time
            : clock.TimeAt(clock.Position(filter.Present.Time) + 1);
    }

    [MethodImpl(Jit.Hot)]
    private SampleScore WorkIn(
        TimePoint time,
        ReadOnlySpan<long> counts,
        Covariates covariates,
        ReadOnlySpan<int> unasked
    )
    {
        double total = CheckedTotal(counts, time);
        gapLimit.Check(filter.Present, time);
        filter.Pending.Series = Series;
        filter.Pending.LastSamples = null;
        return filter.WorkIn(time, counts, total, covariates, unasked);
    }

    /// <summary>Slots for no covariates hold nothing, so states may share them.</summary>
    private CovariateSlots NewSlots() => CovariateNames.IsEmpty ? slotsAhead : new(CovariateNames, covariateLabels);

    private ImmutableArray<CategoryEstimate> Describe(FilterState state, TimePoint time, Covariates covariates)
    {
        var estimates = new CategoryEstimate[Categories.Length];
        filter.Describe(state, time, covariates, estimates);
        return ImmutableCollectionsMarshal.AsImmutableArray(estimates);
    }

    private TimePoint LastTime() =>
        filter.Present.LastTime
        ?? throw new InvalidOperationException("The tracker has had no sample yet. Give it one, or use Predict.");

    [MethodImpl(Jit.Hot)]
    private double CheckedTotal(ReadOnlySpan<long> counts, TimePoint time)
    {
        CheckLength(counts.Length, "counts");
        double total = 0;
        for (int d = 0; d < counts.Length; d++)
        {
            if (counts[d] is < 0 or > CountRow.LargestTotal)
            {
                throw BadCount(counts[d], d, time);
            }

            total += counts[d];
        }

        return total;
    }

    private InputException BadCount(long count, int category, TimePoint time) =>
        new(
            $"The count of '{Categories[category]}' in {new Occasion(time, Series)} is {Wording.Show(count, "F0")}. "
                + "Counts must be from 0 to 2^53."
        );

    private void CheckLength(int length, string what)
    {
        if (length != Categories.Length)
        {
            throw new InputException(
                $"There are {length} {what}, but the tracker has {Categories.Length} categories: "
                    + $"{Wording.List(Categories)}. Give one for each."
            );
        }
    }
}
