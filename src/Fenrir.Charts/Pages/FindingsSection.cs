namespace Fenrir.Charts;

/// <summary>What the fit found: a few sentences, and then the numbers behind each.</summary>
internal static class FindingsSection
{
    public static void Write(Page page, FitView fit, ReportOptions options, string[] notes)
    {
        // A drift is told as growth, in a unit of time that the reader knows.
        Effect[] effects = [.. fit.Effects.Where(effect => !effect.IsDrift)];
        List<IFindings> parts = [];
        if (effects.Length > 0)
        {
            parts.Add(new EffectFindings(fit, effects));
            parts.Add(new ChangeFindings(fit, effects, options.FalseSignRate));
        }

        if (fit.Posterior.Model.HasSlope || options.GrowthPer is not null)
        {
            parts.Add(new GrowthFindings(fit, options.GrowthPer ?? TimeStep.Parse(fit.IsCalendar ? "1w" : "1")));
        }

        parts.Add(new MovementFindings(fit));

        using Page.OpenElement section = page.Open("section", "findings");
        page.Element("h2", "What was found");
        page.List([.. parts.SelectMany(part => part.Headlines())]);
        page.Element("p", "Brackets hold 95% credible intervals.", "note");
        if (notes.Length > 0)
        {
            page.Element("h3", "Bear in mind");
            page.List(notes);
        }

        parts.ForEach(part => part.Write(page));
    }
}
