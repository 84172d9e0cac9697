namespace Fenrir;

/// <summary>Finds where the series contradict what a shared effect or drift takes for granted.</summary>
internal static class EffectAssumptions
{
    /// <summary>The chance of each warning where the model is right, shared among the categories.</summary>
    private const double FalseAlarm = 0.01;

    /// <summary>Intervals of 95% then cover 89%.</summary>
    private const double MostSpread = 1.5;

    /// <summary>A mean delay of this share of a series' mean length hardly changes a drift.</summary>
    private const double MostStagger = 0.1;

    public static IEnumerable<Finding> Check(Problem problem, Dictionary<int, SeriesEvidence> effects) =>
        [
            .. effects.SelectMany(effect => OfEffect(problem, problem.Space.StateNames[effect.Key], effect.Value)),
            .. StaggeredDrifts(problem),
        ];

    private static IEnumerable<Finding> OfEffect(Problem problem, string state, SeriesEvidence evidence)
    {
        int[] Unlikely(Func<int, double> chance) =>
            [.. Enumerable.Range(0, problem.Categories).Where(d => chance(d) < FalseAlarm / problem.Categories)];
        string[] Names(IEnumerable<int> categories) => [.. categories.Select(d => problem.Counts.Categories[d])];

        int[] spread =
        [
            .. Unlikely(evidence.ChanceOfSpread)
                .Where(d => evidence.Spreads[d] > MostSpread)
                .OrderByDescending(d => evidence.Spreads[d]),
        ];
        if (spread.Length > 0)
        {
            yield return new Finding.SeriesDifferMore(state, Names(spread), Math.Sqrt(evidence.Spreads[spread[0]]));
        }

        int[] diverging = Unlikely(evidence.ChanceOfDivergence);
        if (diverging.Length > 0)
        {
            yield return new Finding.EffectChanges(state, Names(diverging.OrderBy(evidence.ChanceOfDivergence)));
        }
    }

    /// <summary>A drift for each group counts from one time for all, which suits places but not subjects.</summary>
    private static IEnumerable<Finding> StaggeredDrifts(Problem problem)
    {
        TimePoint[][] times =
        [
            .. problem
                .Observed.GroupBy(row => row.Occasion.Series, row => row.Occasion.Time)
                .Select(own => own.ToArray()),
        ];
        TimePoint first = times.Min(own => own[0]);
        double length = times.Average(own => own[^1] - own[0]);
        bool isStaggered = length > 0 && times.Average(own => own[0] - first) > MostStagger * length;
        return from drift in problem.Space.Model.Components.OfType<DriftComponent>()
            where drift.Sharing?.Covariate is not null && isStaggered
            select new Finding.StaggeredDrift(drift.Name);
    }
}
