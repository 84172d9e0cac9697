namespace Fenrir;

/// <summary>
/// A run of times at which some result of one category has a bulk or tail effective sample size under 100, or an R-hat
/// over 1.05.
/// </summary>
/// <param name="Category">The category.</param>
/// <param name="Series">The series.</param>
/// <param name="From">The time of its first sample.</param>
/// <param name="To">The time of its last sample.</param>
/// <param name="LeastEss">The least bulk or tail effective sample size in it.</param>
/// <param name="IsDetectable">False if all of it lies in long absences of the category.</param>
public sealed record UnresolvedStretch(
    string Category,
    string Series,
    TimePoint From,
    TimePoint To,
    double LeastEss,
    bool IsDetectable
)
{
    /// <param name="run">The stretch, by its places.</param>
    /// <param name="categories">The categories that were counted.</param>
    /// <param name="times">The table's occasions, with one for each set of replicates.</param>
    internal static UnresolvedStretch Of(SlowRun run, ImmutableArray<string> categories, List<Occasion> times) =>
        new(
            categories[run.Category],
            times[run.FirstRow].Series,
            times[run.FirstRow].Time,
            times[run.LastRow].Time,
            run.LeastEss,
            run.IsDetectable
        );

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Category} in {Series} from {From} to {To}: least ESS {Wording.Show(Math.Floor(LeastEss))}";
}
