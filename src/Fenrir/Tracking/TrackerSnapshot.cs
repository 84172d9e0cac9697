namespace Fenrir;

/// <summary>All that a tracker knows, frozen. Immutable, and safe to share between threads.</summary>
public sealed partial class TrackerSnapshot
{
    internal TrackerSnapshot(IFrozenFilter filter) => Filter = filter;

    /// <summary>The series that it follows.</summary>
    public string Series => Filter.State.Series;

    /// <summary>The time of its last sample. Null before the first.</summary>
    public TimePoint? LastTime => Filter.State.LastTime;

    internal IFrozenFilter Filter { get; }

    /// <summary>A new tracker that goes on from here.</summary>
    public Tracker Resume() => new(Filter);
}
