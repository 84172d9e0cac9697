namespace Fenrir;

/// <summary>
/// A shared effect that the model holds constant, though it builds up or fades. The series' own random walks would take
/// that up, and leave the effect only its first step: docs/designs.md, "An effect that changes".
/// </summary>
/// <param name="Covariate">That of its regression.</param>
/// <param name="HasCurves">Whether its labels can be compared over time. Otherwise only its mean is estimated.</param>
internal sealed record ChangingEffect(string Covariate, bool HasCurves)
{
    public Message Note =>
        Codes.EffectVaries.Say(
            "The table clearly shows that its effect is not constant, so "
                + (HasCurves ? "its labels are compared over time." : "the fit estimates its mean over time."),
            place: Covariate
        );

    /// <summary>The one that most clearly changes, of those for which the model has no design of its own.</summary>
    /// <param name="given">The model as the user gave it.</param>
    /// <param name="resolved">The same with its regressions, and their labels.</param>
    /// <param name="counts">The rows that may show it.</param>
    public static ChangingEffect? ClearestIn(Model given, Model resolved, CountTable counts)
    {
        if (!given.HasFactors || given.Compared is not null || ComparisonModels.PlainWalkOf(given) is null)
        {
            return null;
        }

        var tests = (
            from effect in resolved.Components.OfType<RegressionComponent>()
            where effect.Sharing is not null && !ComparisonModels.HasOwnDesign(given, new Compared(effect.Name, null))
            let spells = new Spells(counts, effect.Name, resolved.Step!)
            let isNumber = effect.Levels.IsEmpty
            let labels = isNumber ? spells.Labels : [.. effect.Levels.Intersect(spells.Labels)]
            // A number with two values says no more than two labels do, but one with more has no switches.
            where labels.Length > 1 && labels.Length <= (isNumber && spells.Switches ? 2 : GroupLabels.MostGroups)
            let first = new SpellChanges(spells, labels[0], counts.Categories.Length)
            // The curves of groups run on the table's clock, and the effect on each series' own.
            let hasCurves = spells.Switches || !(isNumber || StudyTimes.AreStaggered(counts))
            let found = new ChangingEffect(effect.Name, hasCurves)
            from label in labels[1..]
            select (Found: found, P: new SpellChanges(spells, label, counts.Categories.Length).PAgainst(first))
        ).ToArray();
        return tests
            .Where(test => test.P * tests.Length < SpellChanges.FalseAlarm)
            .OrderBy(test => test.P)
            .Select(test => test.Found)
            .FirstOrDefault();
    }
}
