namespace Fenrir.Charts;

/// <summary>
/// The top of a report: one line if all is well, and otherwise why the findings cannot be taken as they are.
/// </summary>
internal static class VerdictSection
{
    public static void Write(Page page, FitView fit, string[] warnings)
    {
        FitDiagnostics diagnostics = fit.Posterior.Diagnose(fit.Cancellation);
        (string style, string verdict) = Verdict(fit, diagnostics);
        using Page.OpenElement section = page.Open("section", style);
        page.Element("strong", verdict);
        if (fit.Posterior.Method != FitMethod.Exact)
        {
            page.Element("p", "The bootstrap is an approximation, sound only for large counts with few zeros.");
        }

        if (warnings.Length > 0)
        {
            page.List(warnings);
        }
    }

    private static (string Style, string Text) Verdict(FitView fit, FitDiagnostics diagnostics)
    {
        if (!diagnostics.Converged)
        {
            return ("verdict failed", "The fit has not converged: do not rely on it yet");
        }

        if (diagnostics.Outcome == FitOutcome.Partly)
        {
            return ("verdict doubtful", "The fit converged in part: some results are imprecise");
        }

        string done = fit.HasIndependentDraws ? "The fit is complete" : "The fit converged";
        return diagnostics.Warnings.IsEmpty
            ? ("verdict", done)
            : ("verdict doubtful", $"{done}, but read it with care");
    }
}
