using System.Globalization;

namespace Fenrir.Charts;

/// <summary>The data, the model and the parameters of a report.</summary>
internal static class FittedSection
{
    public static void Write(Page page, FitView fit, string? howRead)
    {
        using Page.OpenElement section = page.Open("section");
        page.Element("h2", "What was fitted");
        page.Element("h3", "Data");
        page.Element("p", Describe(fit.Posterior.Counts));
        if (howRead is not null)
        {
            page.Element("p", howRead);
        }

        page.Element("h3", "Model");
        page.List([.. fit.Posterior.Model.ToString().Split('\n'), DescribeRun(fit.Posterior)]);
        ParameterLayout layout = fit.Posterior.Fit.Design.Space.Parameters;
        page.Element("h3", "Parameters");
        page.Table(
            ["name", "meaning", "mean (95% interval)", "ESS", "R-hat"],
            fit.Parameters.Zip(layout.Reported, (parameter, place) => Cells(parameter, layout.All[place])),
            wordColumns: 2
        );
    }

    private static string[] Cells(Quantity parameter, Parameter kind)
    {
        Estimate estimate = parameter.Estimate;

        // A variance's bounds may be decades apart, so each has its own digits.
        string range =
            $"{Words.Number(estimate.Mean)} ({Words.Number(estimate.Lower)} to {Words.Number(estimate.Upper)})";
        string[] numbers = parameter.Varies
            ? [range, Words.Show(estimate.Ess), Words.Show(estimate.Rhat, "F3")]
            : [$"{Words.Number(estimate.Mean)} (constant)", "", ""];
        return [estimate.Name, ParameterMeaning.Of(kind), .. numbers];
    }

    private static string Describe(CountTable counts)
    {
        CountRow[] counted = [.. counts.Rows.Where(row => row.Total > 0).OrderBy(row => row.Total)];
        if (counted.Length == 0)
        {
            return $"{counts}.";
        }

        double zeros = counted.Sum(row => (double)row.Counts.AsSpan().Count(0));
        double zeroShare = zeros / counted.Length / counts.Categories.Length;
        return $"{counts}. Samples hold from {Words.Show(counted[0].Total)} to {Words.Show(counted[^1].Total)} counts, "
            + $"typically {Words.Show(counted[counted.Length / 2].Total)}, "
            + $"and {Words.Show(100 * zeroShare, "0.#")}% of their cells are zero.";
    }

    private static string DescribeRun(Posterior posterior)
    {
        string size = $"{Wording.Count(posterior.DrawCount, "draw")} in {Wording.Count(posterior.Chains, "chain")}";
        return $"{Describe(posterior.Method)}: {size}, seed {posterior.Seed.ToString(CultureInfo.InvariantCulture)}";
    }

    private static string Describe(FitMethod method) =>
        method switch
        {
            FitMethod.Exact => "exact posterior, by Hamiltonian Monte Carlo",
            FitMethod.Bootstrap => "approximate posterior, by the debiased bootstrap",
            _ => "approximate posterior, by the plain bootstrap",
        };
}
