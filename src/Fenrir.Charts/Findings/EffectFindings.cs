namespace Fenrir.Charts;

/// <summary>The effects of covariates and level shifts.</summary>
internal sealed class EffectFindings(FitView fit, Effect[] effects) : IFindings
{
    public const string File = "effects.csv";

    private const string Meaning =
        "An effect is a change in the log of a ratio of proportions: 0.69 doubles the ratio, and −0.69 halves it. "
        + "It is for one unit of a numeric covariate, for a label against the baseline label, "
        + "or for the time from a level shift on. "
        + "It does not say whether an absolute amount rose or fell, since a category also gains when others shrink. "
        + "Nor does it show a cause, unless the design of the study does.";

    private readonly Comparison[] comparisons = Comparison.OfEffects(fit, effects);

    public IEnumerable<string> Headlines() => comparisons.Take(FitFindings.MostEffects).Select(Headline);

    public void Write(Page page)
    {
        page.Figure("effects", IntervalFigure.OfEffects(fit, comparisons), "h3");
        LogRatioWords.Table(page, fit, "effect", comparisons, File);
        page.Element(
            "p",
            fit.Findings.Comparison is null ? Meaning : $"{Meaning} That of a group is its mean over the study."
        );
    }

    private string Headline(Comparison effect)
    {
        Interval largest = effect.Intervals[0];
        return largest.SureSize > 0
            ? $"Clearest effect of {effect.Name}: {LogRatioWords.Sentence(fit, largest)}."
            : $"No clear effect of {effect.Name}: every category's interval holds 0.";
    }
}
