namespace Fenrir.Cli;

/// <summary>What a finished fit prints of its effects and growth.</summary>
internal static class EffectSummary
{
    /// <summary>As many as keep the whole summary on one screen.</summary>
    private const int MostRows = 8;

    public static IEnumerable<string> Describe(FitFindings findings, EffectView view) =>
        [.. OfEffects(findings, view), .. view.GrowthPer is { } per ? OfGrowth(findings, per) : []];

    public static string Against(FitFindings findings) => findings.Against(name => $"'{name}'");

    public static string InWords(Estimate estimate) =>
        $"{Brief(estimate.Mean)} ({Brief(estimate.Lower)} to {Brief(estimate.Upper)})";

    private static string Brief(double value) => Wording.Show(value, "G3");

    private static IEnumerable<string> OfEffects(FitFindings findings, EffectView view)
    {
        EffectFinding[] effects = findings.Of(findings.Effects);
        if (effects.Length == 0)
        {
            return [];
        }

        IEnumerable<string[]> rows =
            from found in effects
            let positive = found.Effect.Draws.ProbabilityPositive()
            from cell in found.Cells.Take(MostRows)
            let column = found.Effect.Draws.Columns.IndexOf(cell.Name)
            orderby Interval.Of(cell).Clarity descending
            select new[] { $"{found.Effect}", cell.Name, InWords(cell), Wording.Show(positive[0, column], "F3") };
        string[] header = ["effect", "category", "mean (95% interval)", "P(> 0)"];
        ChangeList changes = findings.Changes(view.FalseSignRate);
        string doubt = changes.AreMany ? " With so many listed, that one may have changed too." : "";
        return
        [
            $"\nLargest effects, as log-ratios against {Against(findings)}:",
            .. Wording.Table([header, .. rows.Take(MostRows)]),
            $"At a false-sign rate of {Wording.Show(100 * view.FalseSignRate)}%, changes.csv lists "
                + $"{Wording.Count(changes.Listed.Length, "change")} against the median category.{doubt}",
            "An effect of 0.7 doubles a ratio of shares. It does not say whether an absolute amount rose or fell.",
        ];
    }

    private static IEnumerable<string> OfGrowth(FitFindings findings, TimeStep per)
    {
        GrowthFinding growth = findings.Growth(per, findings.LeadingSeries)[0];
        IEnumerable<string[]> rows = growth
            .Cells.Take(MostRows)
            .OrderByDescending(cell => cell.Mean)
            .Select(cell => new[] { cell.Name, InWords(cell) });
        return
        [
            $"\nGrowth per {per} in series '{findings.LeadingSeries}' at {growth.Time}, "
                + $"as log-ratios against {Against(findings)}:",
            .. Wording.Table([
                ["category", "mean (95% interval)"],
                .. rows,
            ]),
        ];
    }
}
