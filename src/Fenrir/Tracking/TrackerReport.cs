namespace Fenrir;

/// <summary>What a tracker makes of one sample.</summary>
/// <param name="Occasion">The sample's series and time.</param>
/// <param name="Score">How surprising the sample was.</param>
/// <param name="Filtered">The composition now, given every sample so far.</param>
/// <param name="NextTime">The time one step on.</param>
/// <param name="Next">
/// The composition forecast for then, with the covariates as they are now. Empty where raw matrices have run out.
/// </param>
/// <param name="Stale">Whether a refit is due: <see cref="Tracker.Stale"/> after this sample.</param>
public sealed record TrackerReport(
    Occasion Occasion,
    SampleScore Score,
    ImmutableArray<CategoryEstimate> Filtered,
    TimePoint NextTime,
    ImmutableArray<CategoryEstimate> Next,
    bool Stale
)
{
    /// <summary>Whether two reports say the same.</summary>
    public bool Equals(TrackerReport? other) =>
        other is not null
        && (Occasion, Score, NextTime, Stale) == (other.Occasion, other.Score, other.NextTime, other.Stale)
        && Filtered.SequenceEqual(other.Filtered)
        && Next.SequenceEqual(other.Next);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Occasion, Score);

    /// <inheritdoc/>
    public override string ToString()
    {
        const int MostShown = 6;
        string shares = string.Join(", ", Filtered.Take(MostShown)) + (Filtered.Length > MostShown ? ", …" : "");
        return $"{Occasion}: {Score}; {shares}{(Stale ? "; stale, so refit" : "")}";
    }
}
