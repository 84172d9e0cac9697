namespace Fenrir.Charts;

/// <summary>The posterior predictive check, with as many simulated tables as are cheap.</summary>
internal static class PredictiveSection
{
    /// <summary>The cells of all simulated tables together.</summary>
    private const double CellBudget = 300_000;

    private const int MostTables = 200;

    /// <summary>With fewer, a 95% range would be the range of them all.</summary>
    private const int LeastTables = 40;

    /// <summary>Past this even the fewest tables would take many seconds.</summary>
    private const double MostCells = 500_000;

    public static void Write(Page page, FitView fit)
    {
        page.Element("h3", "Does the model reproduce the data?");
        double cells = (double)fit.Posterior.Counts.Rows.Length * fit.Posterior.CountedCategories.Length;
        if (cells > MostCells)
        {
            page.Element("p", "The table is too large to check quickly. Run fenrir check, or call Posterior.Check.");
            return;
        }

        int tables = (int)Math.Clamp(CellBudget / cells, LeastTables, MostTables);
        ImmutableArray<CheckedStatistic> features = fit.Posterior.Check(tables, fit.Cancellation).Statistics;
        string[] missed = [.. features.Where(IsMissed).Select(feature => feature.Name)];
        string outcome =
            missed.Length == 0
                ? "Each feature of the data lies within their range."
                : $"The data lie outside their range in {Words.List(missed)}. Judge by the size of the gap whether "
                    + "that matters: a large table shows up even a small one.";
        page.Element(
            "p",
            $"This predictive check simulates {tables} tables from the fit, at the data's times and depths. {outcome}"
        );
        page.Table(["feature", "meaning", "data", "95% of simulated", "p"], features.Select(Cells), wordColumns: 2);
    }

    private static bool IsMissed(CheckedStatistic feature) =>
        feature.Observed < feature.Lower || feature.Observed > feature.Upper;

    private static string[] Cells(CheckedStatistic feature) =>
        [
            feature.Name,
            Meaning(feature.Name),
            Words.Show(feature.Observed, "G4"),
            $"{Words.Show(feature.Lower, "G4")} to {Words.Show(feature.Upper, "G4")}",
            Words.Show(feature.PValue, "F2"),
        ];

    private static string Meaning(string feature) =>
        feature switch
        {
            "zeros" => "The fraction of counts that are 0.",
            "diversity" => "A sample's mean Shannon diversity.",
            "change" => "A sample's mean Aitchison distance from the one before.",
            "spread" => "A sample's mean Aitchison distance from its series' centre.",
            _ => "",
        };
}
