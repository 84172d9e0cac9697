namespace Fenrir;

/// <summary>One series of a <see cref="TrackerSet"/>. It is its own lock.</summary>
/// <param name="state">What its filter knows.</param>
/// <param name="groups">The covariates that it began with, which say whose states it shares.</param>
internal sealed class FollowedSeries(FilterState state, Covariates groups)
{
    public string Name { get; } = state.Series;

    public FilterState State { get; set; } = state;

    public Covariates Groups { get; set; } = groups;

    /// <summary>False until its first sample has been taken, and once it is forgotten.</summary>
    public bool IsFollowed { get; set; }

    /// <summary>Whether it has left its set, so that a thread which waited for it must look again.</summary>
    public bool IsRemoved { get; set; }

    /// <summary>Whether it is in its set's list of changes.</summary>
    public bool IsListed { get; set; }

    public FollowedSeries? NextChanged { get; set; }

    /// <summary>The <see cref="Environment.TickCount64"/> of its last change.</summary>
    public long ChangedAt { get; set; }
}
