namespace Fenrir.Charts;

/// <summary>The evidence on whether the model fits and the chains mixed.</summary>
internal static class CheckSection
{
    public static void Write(Page page, FitView fit)
    {
        FitDiagnostics diagnostics = fit.Posterior.Diagnose(fit.Cancellation);
        using Page.OpenElement section = page.Open("section");
        page.Element("h2", "Checks");
        PredictiveSection.Write(page, fit);
        page.Element("h3", "Did the chains mix?");
        page.Element("p", Mixing(fit, diagnostics));
        WriteUnresolved(page, diagnostics.Unresolved);
        if (!fit.HasIndependentDraws)
        {
            page.Figure("traces", TraceFigure.Of(fit), "h3");
        }
    }

    private static void WriteUnresolved(Page page, ImmutableArray<UnresolvedStretch> stretches)
    {
        if (stretches.IsEmpty)
        {
            return;
        }

        IGrouping<string, UnresolvedStretch>[] categories =
        [
            .. stretches.GroupBy(stretch => stretch.Category).OrderBy(own => own.Min(stretch => stretch.LeastEss)),
        ];
        using Page.OpenElement details = page.Open("details");
        page.Element(
            "summary",
            $"Periods that have not converged, in {Words.Show(categories.Length)} of the categories"
        );
        page.Element(
            "p",
            "Results are imprecise here: the ESS is under 100, or the chains disagree. The slowest come first."
        );
        page.List(Array.ConvertAll(categories, Describe));
    }

    private static string Describe(IGrouping<string, UnresolvedStretch> category)
    {
        IEnumerable<string> places = category.Select(stretch =>
            $"{stretch.Series}, {stretch.From} to {stretch.To}{(stretch.IsDetectable ? "" : " (too rare to count)")}"
        );
        return $"{category.Key}: {string.Join("; ", places)}";
    }

    private static string Mixing(FitView fit, FitDiagnostics diagnostics)
    {
        if (fit.HasIndependentDraws)
        {
            return "Its draws are independent, so there are no chains to mix.";
        }

        string mixing =
            "For the slowest result outside long absences, "
            + $"the {Wording.Count(fit.Posterior.DrawCount, "draw")} are worth "
            + $"{Wording.Count((long)Math.Round(diagnostics.LeastEss), "independent one")} (ESS). "
            + $"The worst R-hat, which is 1 when the chains agree, is {Words.Show(diagnostics.WorstRhat, "F3")}.";
        return fit.Posterior.Method == FitMethod.Exact
            ? $"{mixing} The sampler had {Wording.Count(diagnostics.Divergences, "divergence")}."
            : mixing;
    }
}
