namespace Fenrir;

/// <summary>
/// How the groups of a model that is <see cref="Model.Comparing"/> them differ over time. All of it is about a typical
/// subject, so its intervals allow for how much subjects differ.
/// </summary>
public sealed class GroupComparison
{
    private readonly GroupCurves curves;
    private readonly Coordinates coordinates;

    internal GroupComparison(string covariate, GroupCurves curves, Coordinates coordinates)
    {
        Covariate = covariate;
        this.curves = curves;
        this.coordinates = coordinates;
        Effects = [.. Groups[1..].Select(EffectOf)];
    }

    /// <summary>The covariate whose labels are compared.</summary>
    public string Covariate { get; }

    /// <summary>Its labels. The first is the one that effects are measured against.</summary>
    public ImmutableArray<string> Groups => curves.Subjects.Groups;

    /// <summary>
    /// Whether the label changes within a series. Times are then numbers that count from the switch: in the table's
    /// own unit, or for dates in days, or in months if the step is.
    /// </summary>
    public bool IsWithinSeries => curves.Subjects.Switches;

    /// <summary>
    /// For each group after the first, its mean difference from that one, called as in "arm.drug". Its changes are the
    /// categories that differ at any time.
    /// </summary>
    public ImmutableArray<Effect> Effects { get; }

    /// <summary>"days" or "months" where times since a switch have a unit, and otherwise "".</summary>
    internal string Unit => curves.Subjects.Unit;

    /// <summary>Each group with each one before it.</summary>
    internal IEnumerable<(string Group, string Against)> Pairs =>
        Groups.SelectMany((against, place) => Groups[(place + 1)..].Select(group => (group, against)));

    /// <summary>
    /// The shares in a typical subject of each group, at the table's mean of any other covariates. The groups stand as
    /// its series.
    /// </summary>
    public Draws Composition() => curves.Composition;

    /// <summary>The log-ratios of one group less those of another, with a row for each time.</summary>
    /// <param name="group">A label.</param>
    /// <param name="against">Another, by default the first.</param>
    public Draws Difference(string group, string? against = null)
    {
        against ??= Groups[0];
        Wording.IndicesOf([group, against], Groups, $"label of '{Covariate}'");
        return group == against
            ? throw new InputException(
                $"'{group}' would be compared with itself. Name another of {Wording.List(Groups)}."
            )
            : curves.Difference(group, against, coordinates);
    }

    /// <summary>
    /// The p-value of the hypothesis that the groups differ in no category at any time. It is the least false-sign rate
    /// at which a change would be listed.
    /// </summary>
    public double OverallP() => curves.Changes.P;

    /// <inheritdoc/>
    public override string ToString() => $"{Covariate}: {Wording.List(Groups[1..])} against '{Groups[0]}'";

    /// <inheritdoc cref="TypicalSubjects.PooledCounts"/>
    internal CountTable PooledCounts() => curves.Subjects.PooledCounts();

    /// <summary>The categories, from the one that most surely differs in any group.</summary>
    internal IEnumerable<string> SurestFirst() =>
        Effects
            .SelectMany((_, place) => curves.Changes.Tails(place))
            .OrderBy(own => own.Tail)
            .Select(own => own.Category)
            .Distinct();

    private Effect EffectOf(string group, int place) =>
        new($"{Covariate}.{group}", "", "", curves.Mean(group, coordinates), rate => curves.Changes.Of(place, rate));
}
