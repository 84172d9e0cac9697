namespace Fenrir;

/// <summary>
/// The stretches for which each series keeps a label of a covariate. One begins at the first row that has the label,
/// with or without counts.
/// </summary>
internal sealed class Spells
{
    private static readonly Comparer<Spell> ByStart = Comparer<Spell>.Create((a, b) => a.Start.CompareTo(b.Start));

    private readonly CountTable counts;
    private readonly string covariate;
    private readonly TimeStep step;
    private readonly Dictionary<(string Series, string Label), Spell[]> spells;

    public Spells(CountTable counts, string covariate, TimeStep step)
    {
        this.counts = counts;
        this.covariate = covariate;
        this.step = step;
        spells = counts
            .Rows.Select(row => row.Occasion)
            .GroupBy(at => at.Series)
            .SelectMany(SpellsOf)
            .GroupBy(spell => (spell.Series, spell.Label))
            .ToDictionary(own => own.Key, own => own.ToArray());
        Labels = [.. spells.Keys.Select(key => key.Label).Distinct()];
    }

    public string[] Labels { get; }

    /// <summary>Whether any series has more than one of them.</summary>
    public bool Switches => spells.Count > spells.Keys.DistinctBy(key => key.Series).Count();

    /// <summary>Null if the table does not give the series that label then.</summary>
    public double? StepsSince(string series, string label, TimePoint time)
    {
        Spell[] own = spells.GetValueOrDefault((series, label), []);
        int place = Array.BinarySearch(own, new(series, label, time), ByStart);
        int latest = place < 0 ? ~place - 1 : place;
        return latest < 0 || own[latest].Until <= time
            ? null
            : SeriesClock.Tidy(new SeriesClock(own[latest].Start, step, monthEnds: false).Position(time) - 1, "G12");
    }

    /// <summary>Each sample that has counts and the label, with the steps since the switch.</summary>
    public IEnumerable<(CountRow Row, double Steps)> Samples(string label) =>
        from row in counts.Rows
        let at = row.Occasion
        where row.Total > 0 && at.Covariates.Find(covariate) == label
        select (row, StepsSince(at.Series, label, at.Time)!.Value);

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
