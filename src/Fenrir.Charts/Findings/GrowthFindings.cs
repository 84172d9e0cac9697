namespace Fenrir.Charts;

/// <summary>How fast each category is growing at the end of the data.</summary>
internal sealed class GrowthFindings : IFindings
{
    public const string File = "growth.csv";
    private readonly FitView fit;
    private readonly string title;
    private readonly Choice series;
    private readonly Comparison[] comparisons;
    private readonly Comparison leading;
    private readonly Interval gain;

    public GrowthFindings(FitView fit, TimeStep per)
    {
        this.fit = fit;
        title = $"Growth per {Describe(per)}";
        series = fit.Overlaid(null, File);
        comparisons = Comparison.OfGrowth(fit, per, series.Names);

        leading = Comparison.OfGrowth(fit, per, series.Names.Prepend(fit.Findings.LeadingSeries).Distinct())[0];
        gain = Interval.Of(fit.Findings.Growth(per, fit.Findings.LeadingSeries)[0].ClearestGain);
    }

    public IEnumerable<string> Headlines()
    {
        string lead = gain.Lower > 0 ? "is clearest" : "is not clearly positive for any category. It comes nearest";
        yield return $"{title} {lead} {leading.Name}: {LogRatioWords.Sentence(fit, gain)}.";
    }

    public void Write(Page page)
    {
        Figure figure = IntervalFigure.OfGrowth(fit, title, comparisons);
        figure.Note(series.Note);
        page.Figure("growth", figure, "h3");
        LogRatioWords.Table(page, fit, "growth", comparisons, File);
    }

    private static string Describe(TimeStep per) =>
        $"{per}" switch
        {
            "1" => "unit of time",
            "1d" => "day",
            "1w" => "week",
            string length => per.IsCalendar ? length : $"{length} units of time",
        };
}
