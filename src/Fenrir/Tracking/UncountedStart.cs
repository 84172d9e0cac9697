namespace Fenrir;

/// <summary>How a tracker starts the categories that its fit left out for having no counts.</summary>
/// <param name="Space">The model on all the categories.</param>
/// <param name="Places">For each of those, its place among the counted ones, or −1.</param>
/// <param name="Share">That of each uncounted one.</param>
/// <param name="Variance">That of its logarithm.</param>
internal sealed record UncountedStart(StateSpace Space, int[] Places, double Share, double Variance)
{
    /// <summary>
    /// One may be on the rise, so its interval reaches this many counts in one sample: the rule of three.
    /// </summary>
    private const double MostCount = 3;

    /// <summary>Their places among all the categories.</summary>
    public IEnumerable<int> Uncounted => Enumerable.Range(0, Places.Length).Where(category => Places[category] < 0);

    /// <summary>
    /// Widens their intervals, and not the forecasts that their first counts must surprise to raise an alarm.
    /// </summary>
    public void Widen(FilterState state)
    {
        foreach (int category in Uncounted)
        {
            state.Watches[category].Excess.Set(Variance, modelVariance: 0);
        }
    }

    public static UncountedStart Of(Design design)
    {
        ImmutableArray<string> all = design.Counts.AllCategories;
        Dictionary<string, int> counted = design.Counts.Categories.Index().ToDictionary(at => at.Item, at => at.Index);
        double each = UncountedProportions.PseudoCount / Math.Max(1, all.Length - design.Categories);
        return new(
            new StateSpace(
                design.Space.Model.WithCovarianceForAnyWidth(design.Categories).Resolve(all.Length, null),
                all
            ),
            [.. all.Select(name => counted.GetValueOrDefault(name, -1))],
            each / design.TotalCount,
            Math.Pow(Math.Log(MostCount * design.Samples / each) / 2, 2)
        );
    }
}
