namespace Fenrir;

/// <summary>
/// Finds a shared effect that the model holds constant, though it builds up or fades. The series' own random walks
/// would take that up, and leave the effect only its first step: docs/models.md, "An effect that changes".
/// </summary>
internal static class ChangingEffects
{
    /// <summary>
    /// The covariate whose effect most clearly changes, of those that a ready design could take over.
    /// </summary>
    /// <param name="given">The model as the user gave it.</param>
    /// <param name="resolved">The same with its regressions, and their labels.</param>
    /// <param name="counts">The rows that may show it.</param>
    public static string? ClearestIn(Model given, Model resolved, CountTable counts)
    {
        if (!given.HasFactors || given.Compared is not null || ReadyDesigns.PlainWalkOf(given) is null)
        {
            return null;
        }

        (string Covariate, double P)[] tests =
        [
            .. from effect in resolved.Components.OfType<RegressionComponent>()
            where effect.Sharing is not null && !ReadyDesigns.HasOwnDesign(given, new Compared(effect.Name, null))
            let spells = new Spells(counts, effect.Name, resolved.Step!)
            let labels = LabelsOf(effect, spells)
            where labels.Length is > 1 and <= GroupLabels.MostGroups
            let first = new SpellChanges(spells, labels[0], counts.Categories.Length)
            from label in labels[1..]
            select (effect.Name, new SpellChanges(spells, label, counts.Categories.Length).PAgainst(first)),
        ];
        return tests
            .Where(test => test.P * tests.Length < SpellChanges.FalseAlarm)
            .OrderBy(test => test.P)
            .Select(test => test.Covariate)
            .FirstOrDefault();
    }

    /// <summary>A number with two values, such as 0 and 1, says no more than two labels do.</summary>
    private static string[] LabelsOf(RegressionComponent effect, Spells spells) =>
        effect.Levels.IsEmpty
            ? (spells.Labels.Length == 2 ? spells.Labels : [])
            : [.. effect.Levels.Intersect(spells.Labels)];
}
