namespace Fenrir;

/// <summary>
/// A constant of the model that says how much something matters: the effect of a covariate or of one of its labels, the
/// size of a level shift, a drift for each step, or the mean difference between groups that are compared over time.
/// </summary>
public sealed class Effect
{
    private readonly Func<double, ImmutableArray<ChangedCategory>> changesAt;

    internal Effect(
        string name,
        string series,
        string group,
        Draws draws,
        Func<double, ImmutableArray<ChangedCategory>> changesAt
    )
    {
        Name = name;
        Series = series;
        Group = group;
        Draws = draws;
        this.changesAt = changesAt;
    }

    /// <summary>The name of its state, such as "arm.drug".</summary>
    public string Name { get; }

    /// <summary>The series that it belongs to, or "" if it is shared.</summary>
    public string Series { get; }

    /// <summary>The series that share it, as "site=north", if only some do. Otherwise "".</summary>
    public string Group { get; }

    /// <summary>Whether it is a drift, which <see cref="Trajectories.Growth"/> gives in any unit of time.</summary>
    internal bool IsDrift { get; init; }

    /// <summary>For a level shift, the time from which it holds. Otherwise null.</summary>
    public TimePoint? Start { get; internal init; }

    /// <summary>One row, with a column for each coordinate.</summary>
    public Draws Draws { get; }

    /// <summary>
    /// The categories that it raises or lowers against the median category, surest first. Of those listed, at most the
    /// given share are expected to have the wrong sign, or no effect at all.
    /// </summary>
    public ImmutableArray<ChangedCategory> Changes(double falseSignRate = 0.05)
    {
        Require.That(falseSignRate is > 0 and < 1, falseSignRate, Setting.FalseSignRate, "between 0 and 1");
        return changesAt(falseSignRate);
    }

    /// <summary>Its name, and whose it is.</summary>
    public override string ToString() =>
        (Series, Group) switch
        {
            ("", "") => Name,
            ("", _) => $"{Name} where {Group}",
            _ => $"{Name} in series '{Series}'",
        };
}
