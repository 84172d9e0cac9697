namespace Fenrir.Cli;

/// <summary>What a finished fit prints of its effects and growth.</summary>
internal static class EffectSummary
{
    public static IEnumerable<string> Describe(FitFindings findings, ResultView view) =>
        [.. OfEffects(findings, view), .. view.GrowthPer is { } per ? OfGrowth(findings, per) : []];

    public static string Against(FitFindings findings) => findings.Against(name => $"'{name}'");

    public static string InWords(Estimate estimate) =>
        $"{Brief(estimate.Mean)} ({Brief(estimate.Lower)} to {Brief(estimate.Upper)})";

    private static string Brief(double value) => Wording.Show(value, "G3");

    private static IEnumerable<string> OfEffects(FitFindings findings, ResultView view)
    {
        (Effect Effect, Estimate Cell)[] effects = findings.ClearestEffects();
        if (effects.Length == 0)
        {
            return [];
        }

        IEnumerable<string[]> rows =
            from row in effects
            let draws = row.Effect.Draws
            let positive = draws.Select(row.Cell.Name).ProbabilityPositive()[0, 0]
            select new[] { $"{row.Effect}", row.Cell.Name, InWords(row.Cell), Wording.Show(positive, "F3") };
        string[] header = ["effect", "category", "mean (95% interval)", "P(> 0)"];
        ChangeList changes = findings.Changes(view.FalseSignRate);
        string doubt = changes.AreMany ? " With so many listed, the median may have changed too." : "";
        return
        [
            $"\nLargest effects, as log-ratios against {Against(findings)}:",
            .. Wording.Table([header, .. rows]),
            $"At a false-sign rate of {Wording.Show(100 * view.FalseSignRate)}%, changes.csv lists "
                + $"{Wording.Count(changes.Listed.Length, "change")} against the median category.{doubt}",
            "An effect of 0.7 doubles a ratio of proportions. It does not say whether an absolute amount rose or fell.",
        ];
    }

    private static IEnumerable<string> OfGrowth(FitFindings findings, TimeStep per)
    {
        GrowthFinding growth = findings.Growth(per, findings.LeadingSeries)[0];
        IEnumerable<string[]> rows = growth
            .Cells.Take(FitFindings.MostRows)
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
