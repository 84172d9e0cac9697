namespace Fenrir;

/// <summary>What a tracker makes of one sample.</summary>
public sealed class TrackerReport
{
    internal TrackerReport(
        Occasion occasion,
        SampleScore score,
        ImmutableArray<CategoryEstimate> filtered,
        TimePoint nextTime,
        ImmutableArray<CategoryEstimate> next
    )
    {
        Occasion = occasion;
        Score = score;
        Filtered = filtered;
        NextTime = nextTime;
        Next = next;
    }

    /// <summary>The sample's series and time.</summary>
    public Occasion Occasion { get; }

    /// <summary>How surprising the sample was.</summary>
    public SampleScore Score { get; }

    /// <summary>The composition now, given every sample so far.</summary>
    public ImmutableArray<CategoryEstimate> Filtered { get; }

    /// <summary>The time one step on.</summary>
    public TimePoint NextTime { get; }

    /// <summary>The composition forecast for then, with the covariates as they are now. Empty where raw matrices have run out.</summary>
    public ImmutableArray<CategoryEstimate> Next { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Occasion}: {Score}; {string.Join(", ", Filtered.Take(6))}{(Filtered.Length > 6 ? ", …" : "")}";
}
