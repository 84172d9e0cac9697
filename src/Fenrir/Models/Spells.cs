namespace Fenrir;

/// <summary>
/// The stretches for which each series keeps a label of a covariate. One begins at the first row that has the label,
/// with or without counts.
/// </summary>
internal sealed class Spells
{
    private readonly CountTable counts;
    private readonly string covariate;
    private readonly TimeStep step;
    private readonly ILookup<(string Series, string Label), Spell> spells;

    public Spells(CountTable counts, string covariate, TimeStep step)
    {
        this.counts = counts;
        this.covariate = covariate;
        this.step = step;
        spells = counts
            .Rows.Select(row => row.Occasion)
            .GroupBy(at => at.Series)
            .SelectMany(SpellsOf)
            .ToLookup(spell => (spell.Series, spell.Label));
    }

    /// <summary>Null if the table does not give the series that label then.</summary>
    public double? StepsSince(string series, string label, TimePoint time) =>
        spells[(series, label)].FirstOrDefault(spell => spell.Start <= time && !(spell.Until <= time)) is { } holding
            ? SeriesClock.Tidy(new SeriesClock(holding.Start, step, monthEnds: false).Position(time) - 1, "G12")
            : null;

    /// <summary>Each sample that has counts and the label, with the steps since the switch.</summary>
    public IEnumerable<(string Series, double Steps)> Samples(string label) =>
        from row in counts.Rows
        let at = row.Occasion
        where row.Total > 0 && at.Covariates.Find(covariate) == label
        select (at.Series, StepsSince(at.Series, label, at.Time)!.Value);

    /// <summary>Samples of one time may have several labels, and each of those then has a spell.</summary>
    private List<Spell> SpellsOf(IGrouping<string, Occasion> series)
    {
        List<Spell> all = [];
        List<Spell> open = [];
        foreach (IGrouping<TimePoint, Occasion> visit in series.GroupBy(at => at.Time))
        {
            string[] labels = [.. visit.Select(at => at.Covariates.Find(covariate)).OfType<string>()];
            all.AddRange(
                open.Where(spell => !labels.Contains(spell.Label)).Select(spell => spell with { Until = visit.Key })
            );
            open =
            [
                .. labels
                    .Distinct()
                    .Select(label => open.Find(spell => spell.Label == label) ?? new(series.Key, label, visit.Key)),
            ];
        }

        return [.. all, .. open];
    }

    private sealed record Spell(string Series, string Label, TimePoint Start, TimePoint? Until = null);
}
