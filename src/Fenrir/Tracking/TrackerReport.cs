namespace Fenrir;

/// <summary>What a tracker makes of one sample.</summary>
public sealed class TrackerReport
{
    internal TrackerReport(
        Occasion occasion,
        SampleScore score,
        ImmutableArray<CategoryEstimate> filtered,
        TimePoint nextTime,
        ImmutableArray<CategoryEstimate> next,
        bool stale
    )
    {
        Occasion = occasion;
        Score = score;
        Filtered = filtered;
        NextTime = nextTime;
        Next = next;
        Stale = stale;
    }

    /// <summary>The sample's series and time.</summary>
    public Occasion Occasion { get; }

    /// <summary>How surprising the sample was.</summary>
    public SampleScore Score { get; }

    /// <summary>The composition now, given every sample so far.</summary>
    public ImmutableArray<CategoryEstimate> Filtered { get; }

    /// <summary>The time one step on.</summary>
    public TimePoint NextTime { get; }

    /// <summary>
    /// The composition forecast for then, with the covariates as they are now. Empty where raw matrices have run out.
    /// </summary>
    public ImmutableArray<CategoryEstimate> Next { get; }

    /// <summary>Whether a refit is due: <see cref="Tracker.Stale"/> after this sample.</summary>
    public bool Stale { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        const int MostShown = 6;
        string shares = string.Join(", ", Filtered.Take(MostShown)) + (Filtered.Length > MostShown ? ", …" : "");
        return $"{Occasion}: {Score}; {shares}{(Stale ? "; stale, so refit" : "")}";
    }
}
