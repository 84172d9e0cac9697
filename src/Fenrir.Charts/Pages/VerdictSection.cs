namespace Fenrir.Charts;

/// <summary>The top of a report: whether the fit can be trusted, and how the table was understood.</summary>
internal static class VerdictSection
{
    public static void Write(Page page, FitView fit)
    {
        FitDiagnostics diagnostics = fit.Posterior.Diagnose(fit.Cancellation);
        string done = fit.HasIndependentDraws ? "The fit is complete" : "The fit converged";
        (string style, string verdict) =
            !diagnostics.Converged ? ("verdict failed", "The fit has not converged: do not rely on it yet")
            : diagnostics.Warnings.IsEmpty ? ("verdict", done)
            : ("verdict doubtful", $"{done}, but read it with care");
        page.Within("section", style, () =>
        {
            page.Element("h2", verdict);
            page.Element(
                "p",
                fit.HasIndependentDraws
                    ? "Its draws are independent, so there are no chains to mix."
                    : Mixing(fit.Posterior, diagnostics)
            );
            if (fit.Posterior.Method != FitMethod.Exact)
            {
                page.Element("p", "The bootstrap is an approximation, sound only for deep counts with few zeros.");
            }

            Listed("Warnings", diagnostics.Warnings);
            Listed("Notes on the data", fit.Posterior.Counts.Notes);
        });

        void Listed(string heading, ImmutableArray<string> items)
        {
            if (!items.IsEmpty)
            {
                page.Element("h3", heading);
                page.List(items);
            }
        }
    }

    private static string Mixing(Posterior posterior, FitDiagnostics diagnostics) =>
        $"For the slowest quantity, the {Words.Count(posterior.DrawCount, "draw")} are worth {Words.Show(diagnostics.LeastEss)} independent ones (ESS). "
        + $"The worst R-hat, which is 1 when the chains agree, is {Words.Show(diagnostics.WorstRhat, "F3")}."
        + (
            posterior.Method == FitMethod.Exact
                ? $" The sampler had {Words.Count(diagnostics.Divergences, "divergence")}."
                : ""
        );
}
