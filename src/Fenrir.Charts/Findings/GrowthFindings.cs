namespace Fenrir.Charts;

/// <summary>How fast each category is growing at the end of the data.</summary>
internal sealed class GrowthFindings : IFindings
{
    private const string File = "growth.csv";
    private readonly FitView fit;
    private readonly string title;
    private readonly Choice series;
    private readonly Comparison[] comparisons;

    public GrowthFindings(FitView fit, TimeStep per)
    {
        this.fit = fit;
        title = per.IsCalendar ? $"Growth per {per}" : $"Growth per {per} of time";
        series = fit.Overlaid(null, File);
        comparisons = Comparison.OfGrowth(fit, per, series.Names);
    }

    public IEnumerable<string> Headlines()
    {
        Comparison place = comparisons.MaxBy(each => each.Intervals.Max(interval => interval.Lower))!;
        Interval surest = place.Intervals.MaxBy(interval => interval.Lower)!;
        yield return surest.Lower > 0
            ? $"{title} is clearest {place.Name}: {LogRatioWords.Sentence(fit, surest)}."
            : $"{title}: at the last time, no category is clearly gaining on {fit.Against}.";
    }

    public void Write(Page page)
    {
        Figure figure = IntervalFigure.Of(fit, title, comparisons, File);
        figure.Note(series.Note);
        page.Figure("growth", figure, "h3");
        LogRatioWords.Table(page, fit, "growth", comparisons, File);
    }
}
