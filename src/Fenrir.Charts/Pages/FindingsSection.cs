namespace Fenrir.Charts;

/// <summary>What the fit found: a few sentences, and then the numbers behind each.</summary>
internal static class FindingsSection
{
    public static List<IFindings> Parts(FitView fit, ReportOptions options)
    {
        Effect[] effects = fit.Findings.Effects;
        List<IFindings> parts = fit.Findings.Comparison is { } comparison
            ? [new CurveFindings(fit, comparison, options.FalseSignRate)]
            : [];
        if (effects.Length > 0)
        {
            parts.Add(new EffectFindings(fit, effects));
            parts.Add(new ChangeFindings(fit, options.FalseSignRate));
        }

        if (fit.Posterior.Model.HasSlope || options.GrowthPer is not null)
        {
            parts.Add(new GrowthFindings(fit, options.GrowthPer ?? FitFindings.UsualGrowthPer(fit.Posterior.Counts)));
        }

        // One subject's rises and falls are beside the point of a study of groups.
        return fit.Findings.Comparison is null ? [.. parts, new MovementFindings(fit)] : parts;
    }

    public static void Write(Page page, FitView fit, ReportOptions options, string[] notes)
    {
        List<IFindings> parts = Parts(fit, options);
        using Page.OpenElement section = page.Open("section", "findings");
        page.Element("h2", "What was found");
        page.List([
            .. parts.SelectMany(part => part.Headlines()),
            .. UnusualSamples.Describe(fit.Posterior, Words.Quote),
        ]);
        page.Element("p", "Brackets hold 95% credible intervals.", "note");
        if (notes.Length > 0)
        {
            page.Element("h3", "Bear in mind");
            page.List(notes);
        }

        parts.ForEach(part => part.Write(page));
    }
}
