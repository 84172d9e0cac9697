namespace Fenrir.Cli;

/// <summary>What a finished fit prints of its effects and growth.</summary>
internal static class EffectSummary
{
    /// <summary>As many as keep the whole summary on one screen.</summary>
    private const int MostRows = 8;

    /// <summary>
    /// A drift is told as growth in one series, in a unit of time that the reader knows. That would hide the drifts of
    /// other groups.
    /// </summary>
    public static IEnumerable<string> Describe(Posterior fit, Effect[] effects, Draws? growth, EffectView view) =>
        OfEffects(fit, Array.FindAll(effects, effect => !effect.IsDrift || effect.Group.Length > 0), view)
            .Concat(growth is null ? [] : OfGrowth(fit, growth.Summarize(), view));

    public static string Interval(Estimate estimate) =>
        $"{Brief(estimate.Mean)} ({Brief(estimate.Lower)} to {Brief(estimate.Upper)})";

    /// <summary>The least size that its interval allows, which is negative if that holds 0.</summary>
    public static double SureSize(Estimate estimate) => Math.Max(estimate.Lower, -estimate.Upper);

    /// <summary>What each of some log-ratios is measured against.</summary>
    public static string Against(Coordinates coordinates, Posterior fit)
    {
        if (coordinates == Coordinates.Clr || coordinates == Coordinates.Ilr)
        {
            return coordinates == Coordinates.Clr
                ? "the geometric mean of all categories"
                : "the categories after each";
        }

        return $"'{fit.CountedCategories.Except(coordinates.NamesFor(fit.CountedCategories)).Single()}'";
    }

    private static string Brief(double value) => Wording.Show(value, "G3");

    private static IEnumerable<string> OfEffects(Posterior fit, Effect[] effects, EffectView view)
    {
        if (effects.Length == 0)
        {
            return [];
        }

        IEnumerable<string[]> rows =
            from effect in effects
            let positive = effect.Draws.ProbabilityPositive()
            from cell in effect.Draws.Summarize().Estimates().Index()
            orderby SureSize(cell.Item) descending
            select new[]
            {
                effect.ToString(),
                cell.Item.Name,
                Interval(cell.Item),
                Wording.Show(positive[0, cell.Index], "F3"),
            };
        string[] header = ["effect", "category", "mean (95% interval)", "P(> 0)"];
        int[] listed = Array.ConvertAll(effects, effect => effect.Changes(view.FalseSignRate).Length);
        string doubt =
            2 * listed.Max() >= fit.CountedCategories.Length
                ? " With so many listed, that one may have changed too."
                : "";
        return
        [
            $"\nLargest effects, as log-ratios against {Against(view.Coordinates, fit)}:",
            .. Wording.Table([header, .. rows.Take(MostRows)]),
            $"At a false-sign rate of {Wording.Show(100 * view.FalseSignRate)}%, changes.csv lists "
                + $"{Wording.Count(listed.Sum(), "change")} against the median category.{doubt}",
            "An effect of 0.7 doubles a ratio of shares. It does not say whether an absolute amount rose or fell.",
        ];
    }

    private static IEnumerable<string> OfGrowth(Posterior fit, Summary growth, EffectView view)
    {
        string series = fit.Counts.Series[0];

        Estimate[] last =
        [
            .. growth.Columns.Select(name => growth.Last(name, series)).OrderByDescending(SureSize).Take(MostRows),
        ];
        IEnumerable<string[]> rows = last.OrderByDescending(cell => cell.Mean)
            .Select(cell => new[] { cell.Name, Interval(cell) });
        return
        [
            $"\nGrowth per {view.GrowthPer} in series '{series}' at {last[0].Time}, "
                + $"as log-ratios against {Against(view.Coordinates, fit)}:",
            .. Wording.Table([
                ["category", "mean (95% interval)"],
                .. rows,
            ]),
        ];
    }
}
