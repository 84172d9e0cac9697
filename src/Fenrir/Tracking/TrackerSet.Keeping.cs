namespace Fenrir;

/// <content>Which series are followed: forgetting, snapshots, and what has changed.</content>
public sealed partial class TrackerSet
{
    private readonly Lock changesLock = new();

    /// <summary>Null while nobody asks for them, since forgotten series would pile up here.</summary>
    private volatile Changes? changes;

    /// <summary>The number of series that have had a sample here, or were restored, and are not forgotten.</summary>
    public int Count => followed.Count;

    /// <summary>The names of those series, in order.</summary>
    public ImmutableArray<string> Series() => [.. Names().Order(StringComparer.Ordinal)];

    /// <summary>A copy of all that it knows of one series.</summary>
    public TrackerSnapshot Snapshot(string series)
    {
        using Turn turn = ToRead(series);
        return turn.Tracker.Snapshot();
    }

    /// <summary>A snapshot of each series that it follows, in order of their names.</summary>
    public ImmutableArray<TrackerSnapshot> Snapshots() =>
        [.. Series().Select(series => Read(series, SnapshotOf)).OfType<TrackerSnapshot>()];

    /// <summary>
    /// Goes on from snapshots, in place of what it knows of their series. If any is of another fit, none is taken.
    /// </summary>
    public void Restore(IEnumerable<TrackerSnapshot> snapshots)
    {
        ArgumentNullException.ThrowIfNull(snapshots);
        TrackerSnapshot[] all = [.. snapshots];
        if (Array.Find(all, snapshot => !IsOfSameFit(snapshot)) is { } other)
        {
            throw Codes.StateOfOtherFit.Refuse(
                $"The snapshot of series '{other.Series}' came from another fit.",
                "Restore it into the trackers of that fit."
            );
        }

        // Another release may have averaged the same fit's parameters otherwise, and saved trackers keep theirs.
        if (Count == 0 && all is [{ Filter: var first }, ..] && !first.Parameters.SequenceEqual(Common.Parameters))
        {
            Common = first;
            workspaces = new(() => new Tracker(first));
        }

        foreach (FilterState saved in all.Select(snapshot => snapshot.Filter.State))
        {
            FollowedSeries fresh = NewEntry(saved, saved.Covariates);
            FollowedSeries own;
            do
            {
                own = followed.GetOrAdd(fresh.Name, fresh);
            } while (!TryEnter(own));

            (own.State, own.Groups) = (fresh.State, fresh.Groups);
            Follow(own);
            Monitor.Exit(own);
        }
    }

    /// <summary>
    /// Frees a series' memory, and returns whether it was followed. If it has another sample, it begins again from the
    /// fit.
    /// </summary>
    public bool Forget(string series) =>
        followed.TryGetValue(series, out FollowedSeries? own) && ForgetIf(own, _ => true) is not null;

    /// <summary>
    /// Forgets the series that have not been updated or restored for so long by the computer's clock. Their snapshots
    /// are returned, and can be restored if they come back.
    /// </summary>
    public ImmutableArray<TrackerSnapshot> ForgetIdle(TimeSpan idle)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(idle, TimeSpan.Zero);
        long now = Environment.TickCount64;
        return ForgetAll(own => now - own.ChangedAt >= idle.TotalMilliseconds);
    }

    /// <summary>As <see cref="ForgetIdle"/>, for the series whose last sample is earlier than a time.</summary>
    public ImmutableArray<TrackerSnapshot> ForgetBefore(TimePoint time) =>
        ForgetAll(own => own.State.LastTime is not { } last || time - last > 0);

    internal IEnumerable<string> Names() => followed.Select(pair => pair.Key);

    internal bool IsOfSameFit(TrackerSnapshot snapshot) =>
        snapshot.Filter.SharesFitWith(Common) && snapshot.Filter.Space.Categories.SequenceEqual(Categories);

    /// <summary>Begins to list the series that change. Only one reader may do so at a time.</summary>
    internal void WatchChanges()
    {
        lock (changesLock)
        {
            changes = changes is null
                ? new Changes()
                : throw new InvalidOperationException("The trackers already have a checkpoint. Dispose of it first.");
        }
    }

    internal void StopWatchingChanges()
    {
        Changes? last;
        lock (changesLock)
        {
            (last, changes) = (changes, null);
        }

        Unlist(last?.First);
    }

    /// <summary>The series that were updated, restored or forgotten since the last call.</summary>
    internal HashSet<string> TakeChanges()
    {
        FollowedSeries? first;
        lock (changesLock)
        {
            (first, changes!.First) = (changes.First, null);
        }

        return Unlist(first);
    }

    private static HashSet<string> Unlist(FollowedSeries? first)
    {
        HashSet<string> names = [];
        while (first is { } own)
        {
            lock (own)
            {
                (first, own.NextChanged, own.IsListed) = (own.NextChanged, null, false);
            }

            names.Add(own.Name);
        }

        return names;
    }

    /// <summary>The list runs through the series themselves, so that joining it allocates nothing.</summary>
    private void NoteChange(FollowedSeries own)
    {
        if (changes is null || own.IsListed)
        {
            return;
        }

        lock (changesLock)
        {
            if (changes is { } list)
            {
                (own.NextChanged, list.First, own.IsListed) = (list.First, own, true);
            }
        }
    }

    private TrackerSnapshot SnapshotOf(FilterState state) => new(Common.With(state.Copy()));

    private ImmutableArray<TrackerSnapshot> ForgetAll(Func<FollowedSeries, bool> isIdle) =>
        [
            .. followed
                .Select(pair => ForgetIf(pair.Value, isIdle))
                .OfType<TrackerSnapshot>()
                .OrderBy(snapshot => snapshot.Series, StringComparer.Ordinal),
        ];

    private TrackerSnapshot? ForgetIf(FollowedSeries own, Func<FollowedSeries, bool> isIdle)
    {
        lock (own)
        {
            if (!own.IsFollowed || !isIdle(own))
            {
                return null;
            }

            Remove(own);
            NoteChange(own);
            return SnapshotOf(own.State);
        }
    }

    private void Remove(FollowedSeries own)
    {
        (own.IsFollowed, own.IsRemoved) = (false, true);
        followed.TryRemove(own.Name, out _);
    }

    private sealed class Changes
    {
        public FollowedSeries? First { get; set; }
    }
}
