namespace Fenrir;

/// <summary>An effect on each coordinate, clearest first.</summary>
internal sealed record EffectFinding(Effect Effect, Estimate[] Cells);

/// <summary>The growth of each coordinate, clearest first, at the last time of some series that share it.</summary>
internal sealed record GrowthFinding(string[] Series, Estimate[] Cells)
{
    public TimePoint Time => Cells[0].Time;

    /// <summary>Of the growing coordinates the clearest, or else the one that comes nearest.</summary>
    public Estimate ClearestGain => Cells.MaxBy(cell => (cell.Mean > 0, Interval.Of(cell).Clarity));
}

/// <summary>The categories that some effects moved, surest first.</summary>
/// <param name="Listed">Each with its effect.</param>
/// <param name="AreMany">Whether an effect moved so many that the median category may be among them.</param>
internal sealed record ChangeList((Effect Effect, ChangedCategory Change)[] Listed, bool AreMany);

/// <summary>What a fit found, in the order in which a reader should hear it. Each front end words it.</summary>
internal sealed class FitFindings(Posterior fit, Coordinates coordinates, CancellationToken cancellation)
{
    public const double UsualFalseSignRate = 0.05;

    /// <summary>The rows of a headline table: as many as keep a fit's whole summary on one screen.</summary>
    public const int MostRows = 8;

    /// <summary>The effects that get a sentence each.</summary>
    public const int MostEffects = 3;

    /// <summary>Σ is written, and judged, for at least so many of the commonest categories.</summary>
    public const int KeptInCovariance = 100;

    public Presences Presences => fit.Presences;

    /// <summary>Null unless the model compares groups.</summary>
    public GroupComparison? Comparison => fit.Model.Compared is null ? null : fit.Comparison(coordinates);

    public ImmutableArray<Effect> AllEffects { get; } = fit.Effects(coordinates);

    /// <summary>
    /// A drift is told as growth, in a unit of time that the reader knows, unless it compares groups.
    /// </summary>
    public Effect[] Effects => [.. AllEffects.Where(effect => !effect.IsDrift || effect.Group.Length > 0)];

    /// <summary>The series, from the one with the most counts.</summary>
    public string[] SeriesByDepth =>
        field ??= [
            .. fit
                .Counts.Rows.GroupBy(row => row.Occasion.Series)
                .OrderByDescending(own => own.Sum(row => (double)row.Total))
                .Select(own => own.Key),
        ];

    /// <summary>
    /// A series that ended early tells of the past, so this is the deepest of those that reach the end.
    /// </summary>
    public string LeadingSeries => field ??= SeriesByDepth.MaxBy(name => fit.Occasions[RowsOf[name][^1]].Time)!;

    private EffectFinding[] EffectFindings => field ??= Of(Effects);

    private Dictionary<string, int[]> RowsOf => field ??= Rows.BySeries(fit.Occasions);

    public static TimeStep UsualGrowthPer(CountTable counts) => counts.Rows[0].Occasion.Time.IsCalendar ? "1w" : "1";

    /// <summary>The coordinates, from that of the category with the most counts.</summary>
    public IEnumerable<string> CommonestFirst()
    {
        double[] totals = new double[fit.CountedCategories.Length];
        foreach (CountRow row in fit.Counts.Rows)
        {
            for (int category = 0; category < totals.Length; category++)
            {
                totals[category] += row.Counts[category];
            }
        }

        return fit
            .CountedCategories.Index()
            .OrderByDescending(category => totals[category.Index])
            .Select(category => category.Item)
            .Intersect(coordinates.NamesFor(fit.CountedCategories));
    }

    public static Estimate[] ClearestFirst(IEnumerable<Estimate> cells) =>
        [.. cells.OrderByDescending(cell => Interval.Of(cell).Clarity)];

    /// <summary>What each log-ratio is measured against.</summary>
    public string Against(Func<string, string> quote) =>
        coordinates == Coordinates.Clr ? "the geometric mean of all categories"
        : coordinates == Coordinates.Ilr ? "the categories after each"
        : quote(fit.CountedCategories.Except(coordinates.NamesFor(fit.CountedCategories)).Single());

    /// <summary>Some effects, from the clearest.</summary>
    public EffectFinding[] Of(IEnumerable<Effect> effects) =>
        [
            .. effects
                .Select(effect => new EffectFinding(
                    effect,
                    ClearestFirst(effect.Draws.Summarize(cancellation).Estimates())
                ))
                .OrderByDescending(finding => Interval.Of(finding.Cells[0]).Clarity),
        ];

    public ChangeList Changes(double falseSignRate)
    {
        (Effect Effect, ChangedCategory Change)[] listed =
        [
            .. from effect in Effects
            from change in effect.Changes(falseSignRate)
            orderby change.FalseSignRate
            select (effect, change),
        ];
        bool areMany = listed
            .DistinctBy(row => (row.Effect, row.Change.Estimate.Name))
            .CountBy(row => row.Effect)
            .Any(own => 2 * own.Value >= fit.CountedCategories.Length);
        return new(listed, areMany);
    }

    /// <summary>The growth at the last time of some series. Those that share their slope are told once.</summary>
    public GrowthFinding[] Growth(TimeStep per, params IEnumerable<string> series)
    {
        Draws growth = fit.Growth(per, coordinates);

        // Only a shared slope gives two series the very same interval.
        return
        [
            .. series
                .Select(name => growth.EstimatesOf(RowsOf[name][^1], [.. Enumerable.Range(0, growth.Columns.Length)]))
                .GroupBy(cells => Interval.Of(cells[0]))
                .Select(alike => new GrowthFinding(
                    [.. alike.Select(cells => cells[0].Series)],
                    ClearestFirst(alike.First())
                )),
        ];
    }

    /// <summary>The clearest cells over all effects.</summary>
    public (Effect Effect, Estimate Cell)[] ClearestEffects() =>
        [
            .. EffectFindings
                .SelectMany(found => found.Cells.Take(MostRows), (found, cell) => (found.Effect, Cell: cell))
                .OrderByDescending(row => Interval.Of(row.Cell).Clarity)
                .Take(MostRows),
        ];

    /// <summary>The first and last share of the first series' commonest categories.</summary>
    public static (Estimate First, Estimate Last)[] Ends(Summary shares)
    {
        int last = shares.Occasions.Count(at => at.Series == shares.Occasions[0].Series) - 1;
        return
        [
            .. Enumerable
                .Range(0, shares.Columns.Length)
                .Select(column => (First: shares[0, column], Last: shares[last, column]))
                .OrderByDescending(ends => ends.First.Mean + ends.Last.Mean)
                .Take(MostRows),
        ];
    }

    /// <summary>The clear rises from the largest, and the clear falls from the largest.</summary>
    public (Movement[] Rises, Movement[] Falls) Movements()
    {
        Movement[] clear = fit.ClearMovements(cancellation);
        return (
            Array.FindAll(clear, movement => movement.Change.Mean > 0),
            [.. Enumerable.Reverse(clear).Where(movement => movement.Change.Mean < 0)]
        );
    }

    /// <summary>
    /// Every number that the console or the report leads with, and what it is. Neither gives a share that lies in a
    /// long absence.
    /// </summary>
    public IEnumerable<(string Quantity, Estimate Number)> Headlines(TimeStep per)
    {
        (Movement[] rises, Movement[] falls) = Movements();
        Movement[] largest = [.. rises.Take(1), .. falls.Take(1)];
        IEnumerable<Estimate> shares = Ends(fit.Proportions().Summarize(cancellation))
            .Concat(largest.Select(movement => (movement.First, movement.Last)))
            .SelectMany(ends => new[] { ends.First, ends.Last });
        IEnumerable<(Effect Effect, Estimate Cell)> effects = EffectFindings
            .Take(MostEffects)
            .Select(found => (found.Effect, Cell: found.Cells[0]))
            .Concat(ClearestEffects());
        GrowthFinding[] leading = fit.Model.HasSlope ? Growth(per, LeadingSeries) : [];
        IEnumerable<Estimate> growth = leading.SelectMany(own => own.Cells.Take(MostRows).Prepend(own.ClearestGain));
        return
        [
            .. shares.Where(share => !Presences.IsLongAbsent(share)).Select(share => ("proportion", share)),
            .. largest.Select(movement => ("change", movement.Change)),
            .. effects.Select(row => ($"effect '{row.Effect.Name}'", row.Cell)),
            .. growth.Select(cell => ("growth", cell)),
        ];
    }
}
