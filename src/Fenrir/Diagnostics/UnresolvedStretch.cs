namespace Fenrir;

/// <summary>
/// A run of one category's samples whose effective sample size is under 100, or whose R-hat is over 1.05. Its
/// log-ratios there are rough.
/// </summary>
public sealed class UnresolvedStretch
{
    internal UnresolvedStretch(Problem problem, SlowRun run)
    {
        Occasion first = problem.Observed[run.FirstSample].Occasion;
        Category = problem.Counts.Categories[run.Category];
        Series = first.Series;
        From = first.Time;
        To = problem.Observed[run.LastSample].Occasion.Time;
        LeastEss = run.LeastEss;
        IsDetectable = run.IsDetectable;
    }

    /// <summary>The category.</summary>
    public string Category { get; }

    /// <summary>The series.</summary>
    public string Series { get; }

    /// <summary>The time of its first sample.</summary>
    public TimePoint From { get; }

    /// <summary>The time of its last sample.</summary>
    public TimePoint To { get; }

    /// <summary>The least bulk effective sample size in it.</summary>
    public double LeastEss { get; }

    /// <summary>Whether any of its slow cells is common enough to be counted in a sample of the median depth.</summary>
    public bool IsDetectable { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Category} in {Series} from {From} to {To}: least ESS {Wording.Show(Math.Floor(LeastEss))}";
}
