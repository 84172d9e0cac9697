namespace Fenrir;

/// <summary>
/// An earlier fit from which chains can start, matched to a new design: docs/refits.md. It changes only where they
/// begin and how long they warm up, so a bad one costs only time.
/// </summary>
internal sealed class WarmStart
{
    /// <summary>
    /// Every so many chains, one starts cold. Chains that only ever resume would keep to their mode after the data had
    /// come to favour another, and would agree with each other there.
    /// </summary>
    private const int ColdEvery = 4;

    /// <summary>The share of a warm-up that tunes the steps again, where no cell is new.</summary>
    private const double LeastShareOfWarmup = 0.25;

    private const int MostGrowth = 4;

    private readonly Design design;
    private readonly double shareOfNewCells;

    private WarmStart(FitRecord earlier, Design design)
    {
        Earlier = earlier;
        this.design = design;
        var samples = Keys(earlier.Design).Index().ToDictionary(at => at.Item, at => at.Index);
        var categories = earlier.Design.Counts.Categories.Index().ToDictionary(at => at.Item, at => at.Index);
        Samples = [.. Keys(design).Select(key => samples.GetValueOrDefault(key, -1))];
        Categories = [.. design.Counts.Categories.Select(name => categories.GetValueOrDefault(name, -1))];
        long known = Enumerable
            .Range(0, design.Samples)
            .Sum(sample => (long)Enumerable.Range(0, design.Categories).Count(category => Knows(sample, category)));
        shareOfNewCells = 1 - ((double)known / design.Samples / design.Categories);
    }

    public FitRecord Earlier { get; }

    /// <summary>For each sample, the earlier fit's at the same series and time, or −1.</summary>
    public int[] Samples { get; }

    /// <summary>For each category, the earlier fit's of the same name, or −1.</summary>
    public int[] Categories { get; }

    /// <summary>Null where the earlier fit is of another kind, or has none of these counts.</summary>
    public static WarmStart? From(FitRecord? earlier, Design design)
    {
        bool isAlike =
            earlier is { Settings: ExactSettings, Design.Space: var space }
            && space.Model.Covariance.Factors == design.Space.Model.Covariance.Factors
            && space.Parameters.Names.SequenceEqual(design.Space.Parameters.Names);
        return isAlike && new WarmStart(earlier!, design) is { shareOfNewCells: < 1 } start ? start : null;
    }

    /// <summary>Whether the earlier fit had this cell, with the same count.</summary>
    public bool Knows(int sample, int category)
    {
        if (Samples[sample] < 0 || Categories[category] < 0)
        {
            return false;
        }

        CountRow now = design.Observed[sample];
        CountRow before = Earlier.Design.Observed[Samples[sample]];
        return now.Counts[category] == before.Counts[Categories[category]]
            && !now.Unasked.Contains(category)
            && !before.Unasked.Contains(Categories[category]);
    }

    /// <summary>The earlier draw from which the chain of a number starts. Null for one that starts cold.</summary>
    public int? DrawFor(int number) =>
        number % ColdEvery == 0 ? null : ((((number - 1) % Earlier.Chains.Length) + 1) * Earlier.DrawsPerChain) - 1;

    /// <summary>The warm-up of a resumed chain, which grows with what is new.</summary>
    public int Shorten(int warmup) => (int)Math.Ceiling(warmup * Math.Min(1, LeastShareOfWarmup + shareOfNewCells));

    /// <summary>A run that needs many times the earlier one's length is better begun again from cold.</summary>
    public RunLength Bound(RunLength usual) =>
        usual with
        {
            MostGrowth = Math.Clamp(
                MostGrowth * Earlier.Chains[0].Thinning / usual.Thinning,
                MostGrowth,
                usual.MostGrowth
            ),
        };

    /// <summary>The learned parameters of a draw that suit their new priors, on their unbounded scales.</summary>
    public IEnumerable<(int Place, double Value)> ParametersOf(int draw) =>
        from place in design.Space.Parameters.Learned
        let prior = design.Space.Parameters.Priors[place]
        let value = prior.ToUnbounded(Earlier.ParametersOf(draw)[place])
        where double.IsFinite(prior.LogDensity(value))
        select (place, value);

    private static IEnumerable<(string Series, TimePoint Time, int Replicate)> Keys(Design design) =>
        design
            .Observed.GroupBy(row => (row.Occasion.Series, row.Occasion.Time))
            .SelectMany(same => same.Select((_, replicate) => (same.Key.Series, same.Key.Time, replicate)));
}
