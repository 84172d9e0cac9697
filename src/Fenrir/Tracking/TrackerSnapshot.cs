namespace Fenrir;

/// <summary>All that a tracker knows, frozen. Immutable, and safe to share between threads.</summary>
public sealed class TrackerSnapshot
{
    internal TrackerSnapshot(
        StateSpace space,
        double[] parameters,
        TrackedCovariance sigma,
        bool learnsCovariance,
        string series,
        TrackerState state
    )
    {
        Space = space;
        Parameters = parameters;
        Sigma = sigma;
        LearnsCovariance = learnsCovariance;
        Series = series;
        State = state;
    }

    /// <summary>The series that it follows.</summary>
    public string Series { get; }

    internal StateSpace Space { get; }

    internal double[] Parameters { get; }

    /// <summary>Shared by the trackers of a fit, which never change it.</summary>
    internal TrackedCovariance Sigma { get; }

    internal bool LearnsCovariance { get; }

    internal TrackerState State { get; }

    /// <summary>A new tracker that goes on from here.</summary>
    public Tracker Resume() => new(this);
}
