using System.Collections.Concurrent;

namespace Fenrir;

/// <summary>
/// Follows many series from one fit, each as a <see cref="Tracker"/> of its own would. A series begins at its first
/// sample, and a refused sample changes nothing. Any threads may call it at once; the samples of one series must still
/// come in order of time. The span methods do not allocate once a series has begun.
/// </summary>
public sealed partial class TrackerSet
{
    private readonly ConcurrentDictionary<string, FollowedSeries> followed = new();

    /// <summary>It only makes states and answers for the model, so threads may share it.</summary>
    private readonly Tracker pattern;

    /// <summary>Trackers that serve as workspaces: each call lends one the state of its series.</summary>
    private WorkspacePool<Tracker> workspaces;

    /// <summary>The latest time of any series. A race may leave it a little behind, which does no harm.</summary>
    private double latest = double.NegativeInfinity;

    internal TrackerSet(TrackerStarts starts)
    {
        Starts = starts;
        Common = starts.Any;
        pattern = new Tracker(Common);
        workspaces = new(() => new Tracker(Common));
    }

    /// <inheritdoc cref="Tracker.Categories"/>
    public ImmutableArray<string> Categories => pattern.Categories;

    /// <summary>
    /// The covariates that its regressions read, in the order that <see cref="UpdateWith"/> takes them.
    /// </summary>
    public ImmutableArray<string> CovariateNames => pattern.CovariateNames;

    /// <summary>
    /// As <see cref="Tracker.LongestGap"/>. The gap before a series' first sample is counted from the latest time of
    /// any series, so that one may join late.
    /// </summary>
    public TimeStep? LongestGap
    {
        get => pattern.LongestGap;
        set => pattern.LongestGap = value;
    }

    internal TrackerStarts Starts { get; }

    /// <summary>A filter that has the variances which all series are followed with.</summary>
    internal IFrozenFilter Common { get; private set; }

    /// <summary>
    /// Takes a sample of the series that it names, and reports the composition now and one step on. A row of a table is
    /// matched to the categories by name, and any other by place.
    /// </summary>
    public TrackerReport Observe(CountRow sample) => Observe(sample, lastSamples: null);

    /// <summary>Takes a sample at its series' last time or later.</summary>
    /// <param name="series">The series.</param>
    /// <param name="time">The sample's time.</param>
    /// <param name="counts">A count for each category.</param>
    /// <param name="covariates">
    /// Those that regressions read, and for a new series those that say whose states it shares.
    /// </param>
    [MethodImpl(Jit.Hot)]
    public SampleScore Update(string series, TimePoint time, ReadOnlySpan<long> counts, Covariates? covariates = null)
    {
        using Turn turn = ToChange(series, covariates ?? Covariates.None);
        SampleScore score = turn.Tracker.Update(time, counts, covariates);
        Keep(turn);
        return score;
    }

    /// <summary>
    /// As <see cref="Tracker.UpdateWith"/>. Where series share states in groups, the first sample of a new one must go
    /// to <see cref="Update"/>, which can name its group.
    /// </summary>
    public SampleScore UpdateWith(
        string series,
        TimePoint time,
        ReadOnlySpan<long> counts,
        ReadOnlySpan<double> covariates
    )
    {
        using Turn turn = ToChange(series, Covariates.None);
        SampleScore score = turn.Tracker.UpdateWith(time, counts, covariates);
        Keep(turn);
        return score;
    }

    /// <summary>The composition at a series' last time.</summary>
    public ImmutableArray<CategoryEstimate> Current(string series)
    {
        using Turn turn = ToRead(series);
        return turn.Tracker.Current();
    }

    /// <summary>Writes the composition at a series' last time, one entry for each category.</summary>
    public void Current(string series, Span<CategoryEstimate> target)
    {
        using Turn turn = ToRead(series);
        turn.Tracker.Current(target);
    }

    /// <summary>
    /// A series' composition forecast for a time. Covariates that are left out keep their last values.
    /// </summary>
    public ImmutableArray<CategoryEstimate> Predict(string series, TimePoint time, Covariates? covariates = null)
    {
        using Turn turn = ToRead(series);
        return turn.Tracker.Predict(time, covariates);
    }

    /// <summary>Writes a series' forecast for a time, with covariates as <see cref="UpdateWith"/> takes them.</summary>
    public void PredictWith(
        string series,
        TimePoint time,
        ReadOnlySpan<double> covariates,
        Span<CategoryEstimate> target
    )
    {
        using Turn turn = ToRead(series);
        turn.Tracker.PredictWith(time, covariates, target);
    }

    /// <summary>Whether a series calls for a refit, as <see cref="Tracker.Stale"/> says.</summary>
    public bool IsStale(string series)
    {
        using Turn turn = ToRead(series);
        return turn.Tracker.Stale;
    }

    /// <summary>The categories that make a series stale.</summary>
    public ImmutableArray<string> StaleCategories(string series)
    {
        using Turn turn = ToRead(series);
        return turn.Tracker.StaleCategories();
    }

    /// <summary>
    /// The time of a series' last sample, here or in the fit, which is where to go on after a restart. Null if it has
    /// had none.
    /// </summary>
    public TimePoint? LastTime(string series) =>
        Read(series, state => state.LastTime) ?? Starts.EndOf(series)?.State.LastTime;

    /// <inheritdoc cref="Tracker.WarmUp"/>
    public void WarmUp()
    {
        Tracker workspace = workspaces.Borrow();
        workspace.State = pattern.Adopt(Common.State);
        workspace.WarmUp();
        workspaces.GiveBack(workspace);
    }

    /// <inheritdoc/>
    public override string ToString() => $"trackers of {Wording.Count(Count, "series", "series")}";

    /// <param name="sample">The sample.</param>
    /// <param name="lastSamples">Becomes the <see cref="FilterState.LastSamples"/> of its series.</param>
    /// <param name="cancellation">Stops the work that the first new series takes.</param>
    internal TrackerReport Observe(CountRow sample, long[]? lastSamples, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(sample);
        Occasion at = sample.Occasion;
        using Turn turn = ToChange(Starts.NameOf(at.GivenSeries), at.Covariates, cancellation);
        TrackerReport report = turn.Tracker.Observe(sample);
        turn.Tracker.State.LastSamples = lastSamples;
        Keep(turn);
        return report;
    }

    /// <summary>Something of a series' state, or the default if it is not followed.</summary>
    internal T? Read<T>(string series, Func<FilterState, T> read)
    {
        if (!followed.TryGetValue(series, out FollowedSeries? own))
        {
            return default;
        }

        lock (own)
        {
            return own.IsFollowed ? read(own.State) : default;
        }
    }

    [MethodImpl(Jit.Hot)]
    private Turn ToChange(string series, Covariates covariates, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        while (true)
        {
            FollowedSeries? known = followed.GetValueOrDefault(series);
            FollowedSeries own = known ?? NewEntry(Starts.Of(series, covariates, cancellation).State, covariates);
            RequireSameGroups(own, covariates);
            if ((known is not null || followed.TryAdd(series, own)) && TryEnter(own))
            {
                return new Turn(this, own, own.State);
            }
        }
    }

    /// <summary>Locks a series, unless it was removed while this thread waited.</summary>
    private static bool TryEnter(FollowedSeries own)
    {
        Monitor.Enter(own);
        if (own.IsRemoved)
        {
            Monitor.Exit(own);
            return false;
        }

        return true;
    }

    /// <summary>A fitted series that is not followed is where the fit left it.</summary>
    private Turn ToRead(string series)
    {
        ArgumentNullException.ThrowIfNull(series);
        if (followed.TryGetValue(series, out FollowedSeries? own))
        {
            Monitor.Enter(own);
            if (own.IsFollowed)
            {
                return new Turn(this, own, own.State);
            }

            Monitor.Exit(own);
        }

        return Starts.EndOf(series) is { } end
            ? new Turn(this, null, end.State)
            : throw Codes.UnknownSeries.Refuse(
                $"Series '{series}' is not in the fit, and has had no sample or was forgotten.",
                "Check its name, or give it a sample first."
            );
    }

    private FollowedSeries NewEntry(FilterState start, Covariates covariates)
    {
        Covariates groups = Starts.EndOf(start.Series)?.State.Covariates ?? covariates;
        return new FollowedSeries(pattern.Adopt(start), Starts.Grouping is [] ? Covariates.None : groups);
    }

    private void RequireSameGroups(FollowedSeries own, Covariates covariates)
    {
        foreach (string name in Starts.Grouping)
        {
            if (covariates.Find(name) is { } now && own.Groups.Find(name) is { } first && now != first)
            {
                string origin = Starts.EndOf(own.Name) is null ? "began" : "was fitted";
                throw new InputException(
                    $"Covariate '{name}' is '{now}', but series '{own.Name}' {origin} with '{first}', and shares that "
                        + "group's states. Correct the row, or give it a new series."
                );
            }
        }
    }

    /// <summary>The series takes the state that the workspace has written, and leaves it the old one.</summary>
    [MethodImpl(Jit.Hot)]
    private void Keep(in Turn turn)
    {
        turn.Series!.State = turn.Tracker.State;
        Follow(turn.Series);
    }

    private void Follow(FollowedSeries own)
    {
        own.IsFollowed = true;
        own.ChangedAt = Environment.TickCount64;
        if (own.State.LastTime is { } time && time.Value > latest)
        {
            latest = time.Value;
        }

        NoteChange(own);
    }

    /// <summary>A series that is locked, and a workspace that has its state.</summary>
    private readonly ref struct Turn
    {
        private readonly TrackerSet set;

        public Turn(TrackerSet set, FollowedSeries? series, FilterState state)
        {
            this.set = set;
            Series = series;
            Tracker = set.workspaces.Borrow();
            Tracker.State = state;
            Tracker.LongestGap = set.LongestGap;
            Tracker.GapsFrom = series is { IsFollowed: false } ? set.latest : double.NegativeInfinity;
        }

        public FollowedSeries? Series { get; }

        public Tracker Tracker { get; }

        public void Dispose()
        {
            set.workspaces.GiveBack(Tracker);
            if (Series is null)
            {
                return;
            }

            // Its first sample was refused.
            if (!Series.IsFollowed)
            {
                set.Remove(Series);
            }

            Monitor.Exit(Series);
        }
    }
}
