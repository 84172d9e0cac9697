namespace Fenrir;

/// <summary>All that a tracker knows, frozen. Immutable, and safe to share between threads.</summary>
public sealed partial class TrackerSnapshot
{
    /// <summary>The same fit gives the same ln |Σ| but for rounding.</summary>
    private const double SameFitTolerance = 1e-8;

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

    /// <summary>The time of its last sample. Null before the first.</summary>
    public TimePoint? LastTime => State.Clock is null ? default(TimePoint?) : State.Time;

    internal StateSpace Space { get; }

    internal double[] Parameters { get; }

    /// <summary>Shared by the trackers of a fit, which never change it.</summary>
    internal TrackedCovariance Sigma { get; }

    internal bool LearnsCovariance { get; }

    internal TrackerState State { get; }

    /// <summary>A new tracker that goes on from here.</summary>
    public Tracker Resume() => new(this);

    /// <summary>
    /// Whether both trackers began from one fit, as a saved tracker and a new one do until the model is fitted again.
    /// It is judged by their Σ.
    /// </summary>
    internal bool SharesFitWith(TrackerSnapshot other)
    {
        bool bothFitted = !LearnsCovariance && !other.LearnsCovariance;
        return bothFitted && Math.Abs(Sigma.LogDeterminant - other.Sigma.LogDeterminant) <= SameFitTolerance;
    }
}
