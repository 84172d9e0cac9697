namespace Fenrir.Charts;

/// <summary>The groups that a model compares: whether they differ, and their curves.</summary>
internal sealed class CurveFindings(FitView fit, GroupComparison comparison, double falseSignRate) : IFindings
{
    public IEnumerable<string> Headlines()
    {
        IEnumerable<string> surest =
            from effect in comparison.Effects.Zip(comparison.Groups[1..])
            from change in effect.First.Changes(falseSignRate)
            orderby change.FalseSignRate
            select Sentence(effect.Second, change);
        return [GroupFindings.Overall(comparison, falseSignRate, Words.Quote), .. surest.Take(FitFindings.MostEffects)];
    }

    public void Write(Page page)
    {
        page.Figure("groups", GroupFigure.OfShares(fit), "h3");
        page.Figure("differences", GroupFigure.OfDifferences(fit), "h3");
    }

    private string Sentence(string group, ChangedCategory change)
    {
        string first = change.From!.Value.IsCalendar ? $"{change.From}" : $"time {change.From}";
        string times = change.From == change.To ? $"At {first}" : $"From {first} to {change.To}";
        string clock = comparison.IsWithinSeries ? $" ({GroupFindings.TimeInWords(comparison)})" : "";
        return $"{times}{clock}, the ratio of {Words.Quote(change.Estimate.Name)} to the median category in "
            + $"{Words.Quote(group)} is {Words.Range(Interval.Of(change.Estimate).Through(Math.Exp))} times that in "
            + $"{Words.Quote(comparison.Groups[0])}.";
    }
}
