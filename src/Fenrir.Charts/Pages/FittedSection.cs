using System.Globalization;

namespace Fenrir.Charts;

/// <summary>The data, the model and the parameters of a report.</summary>
internal static class FittedSection
{
    public static void Write(Page page, FitView fit) => page.Within("section", null, () =>
        {
            Posterior posterior = fit.Posterior;
            page.Element("h2", "What was fitted");
            page.Element("h3", "Data");
            page.Element("p", Describe(posterior.Counts));
            page.Element("h3", "Model");
            page.List([
                .. posterior.Model.ToString().Split('\n'),
                $"{Describe(posterior.Method)}: {Words.Count(posterior.DrawCount, "draw")} in {Words.Count(posterior.Chains, "chain")}, seed {posterior.Seed.ToString(CultureInfo.InvariantCulture)}",
            ]);
            page.Element("h3", "Parameters");
            page.Within("table", null, () =>
            {
                page.Row("th", "name", "mean", "95% interval", "ESS", "R-hat");
                foreach (Quantity parameter in fit.Parameters)
                {
                    page.Row(
                        "td",
                        [
                            parameter.Estimate.Name,
                            Words.Show(parameter.Estimate.Mean, "g3"),
                            .. parameter.Varies ? Spread(parameter.Estimate) : ["constant", "", ""],
                        ]
                    );
                }
            });
        });

    private static string[] Spread(Estimate estimate) =>
        [
            $"{Words.Show(estimate.Lower, "g3")} to {Words.Show(estimate.Upper, "g3")}",
            Words.Show(estimate.Ess),
            Words.Show(estimate.Rhat, "F3"),
        ];

    private static string Describe(CountTable counts)
    {
        CountRow[] counted = [.. counts.Rows.Where(row => row.Total > 0).OrderBy(row => row.Total)];
        double zeros =
            counted.Sum(row => (double)row.Counts.AsSpan().Count(0)) / counted.Length / counts.Categories.Length;
        return counted.Length == 0
            ? $"{counts}."
            : $"{counts}. Samples hold from {Words.Show(counted[0].Total)} to {Words.Show(counted[^1].Total)} counts, typically {Words.Show(counted[counted.Length / 2].Total)}, "
                + $"and {Words.Show(100 * zeros, "0.#")}% of their cells are zero.";
    }

    private static string Describe(FitMethod method) =>
        method switch
        {
            FitMethod.Exact => "exact posterior, by Hamiltonian Monte Carlo",
            FitMethod.Bootstrap => "approximate posterior, by the debiased bootstrap",
            _ => "approximate posterior, by the plain bootstrap",
        };
}
