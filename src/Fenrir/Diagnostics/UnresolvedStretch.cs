namespace Fenrir;

/// <summary>
/// A run of one category's samples whose effective sample size is under 100, or whose R-hat is over 1.05. Its
/// log-ratios there are rough.
/// </summary>
/// <param name="Category">The category.</param>
/// <param name="Series">The series.</param>
/// <param name="From">The time of its first sample.</param>
/// <param name="To">The time of its last sample.</param>
/// <param name="LeastEss">The least bulk effective sample size in it.</param>
/// <param name="IsDetectable">
/// Whether any of its slow cells is common enough to be counted in a sample of the median depth.
/// </param>
public sealed record UnresolvedStretch(
    string Category,
    string Series,
    TimePoint From,
    TimePoint To,
    double LeastEss,
    bool IsDetectable
)
{
    internal static UnresolvedStretch Of(Design design, SlowRun run)
    {
        Occasion first = design.Observed[run.FirstSample].Occasion;
        TimePoint last = design.Observed[run.LastSample].Occasion.Time;
        return new(
            design.Counts.Categories[run.Category],
            first.Series,
            first.Time,
            last,
            run.LeastEss,
            run.IsDetectable
        );
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Category} in {Series} from {From} to {To}: least ESS {Wording.Show(Math.Floor(LeastEss))}";
}
