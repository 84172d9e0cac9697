namespace Fenrir.Charts;

/// <summary>The top of a report: whether the fit can be trusted, and how the table was understood.</summary>
internal static class VerdictSection
{
    /// <summary>Without a front end's words, the warnings name the library's settings.</summary>
    public static void Write(Page page, FitView fit, SettingWords? words)
    {
        FitDiagnostics diagnostics = fit.Posterior.Diagnose(fit.Cancellation);
        (string style, string verdict) = Verdict(fit, diagnostics);
        using Page.OpenElement section = page.Open("section", style);
        page.Element("h2", verdict);
        page.Element("p", Mixing(fit, diagnostics));
        if (fit.Posterior.Method != FitMethod.Exact)
        {
            page.Element("p", "The bootstrap is an approximation, sound only for deep counts with few zeros.");
        }

        ListIfAny(page, "Warnings", words is null ? diagnostics.Warnings : diagnostics.WarningsIn(words));
        ListIfAny(page, "Notes on the data", fit.Posterior.Counts.Notes);
        WriteUnresolved(page, diagnostics.Unresolved);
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
        page.Element("summary", $"Unresolved stretches, in {Words.Show(categories.Length)} of the categories");
        page.Element(
            "p",
            "Log-ratios are rough here: the ESS is under 100, or the chains disagree. The slowest come first."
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

    private static (string Style, string Text) Verdict(FitView fit, FitDiagnostics diagnostics)
    {
        if (!diagnostics.Converged)
        {
            return ("verdict failed", "The fit has not converged: do not rely on it yet");
        }

        string done = fit.HasIndependentDraws ? "The fit is complete" : "The fit converged";
        return diagnostics.Warnings.IsEmpty
            ? ("verdict", done)
            : ("verdict doubtful", $"{done}, but read it with care");
    }

    private static string Mixing(FitView fit, FitDiagnostics diagnostics)
    {
        if (fit.HasIndependentDraws)
        {
            return "Its draws are independent, so there are no chains to mix.";
        }

        string mixing =
            $"For the slowest quantity, the {Words.Count(fit.Posterior.DrawCount, "draw")} are worth "
            + $"{Words.Show(diagnostics.LeastEss)} independent ones (ESS). "
            + $"The worst R-hat, which is 1 when the chains agree, is {Words.Show(diagnostics.WorstRhat, "F3")}.";
        return fit.Posterior.Method == FitMethod.Exact
            ? $"{mixing} The sampler had {Words.Count(diagnostics.Divergences, "divergence")}."
            : mixing;
    }

    private static void ListIfAny(Page page, string heading, ImmutableArray<string> items)
    {
        if (!items.IsEmpty)
        {
            page.Element("h3", heading);
            page.List(items);
        }
    }
}
