namespace Fenrir.Charts;

/// <summary>The categories that the effects moved, at a false-sign rate.</summary>
internal sealed class ChangeFindings(FitView fit, Effect[] effects, double falseSignRate) : IFindings
{
    // So many rows are in view, and so many with those that are folded away.
    private const int OpenRows = 12;
    private const int MostRows = 300;

    private static readonly string[] Header = ["effect", "category", "log-ratio", "factor"];

    private readonly Change[] changes =
    [
        .. from effect in effects
        from change in effect.Changes(falseSignRate)
        orderby change.FalseSignRate
        select new Change(Comparison.NameOf(fit, effect), Interval.Of(change.Estimate)),
    ];

    private string Rate => $"{Words.Show(100 * falseSignRate, "G6")}%";

    public IEnumerable<string> Headlines()
    {
        string[] names = [.. changes.Select(change => change.LogRatio.Name).Distinct()];
        string lead = $"At a false-sign rate of {Rate}, ";
        bool areMany = changes
            .CountBy(change => change.Effect)
            .Any(own => 2 * own.Value >= fit.Posterior.CountedCategories.Length);
        string doubt = areMany ? " With so many listed, that one may have changed too." : "";
        yield return names.Length == 0
            ? $"{lead}no category changed against the median category."
            : $"{lead}{Words.Show(names.Length)} of {Words.Show(fit.Posterior.CountedCategories.Length)} "
                + "categories changed "
                + $"against the median category: {Words.List(names, most: 5)}.{doubt}";
    }

    public void Write(Page page)
    {
        if (changes.Length == 0)
        {
            return;
        }

        page.Element("h3", "Categories that changed");
        page.Element(
            "p",
            "These are measured against the median category, which stands still if most categories do. Of those "
                + $"listed for an effect, at most {Rate} are expected to have the wrong sign, or no effect at all."
        );
        Table(page, changes.Take(OpenRows));
        if (changes.Length > OpenRows)
        {
            using Page.OpenElement details = page.Open("details");
            page.Element("summary", $"{Words.Show(changes.Length - OpenRows)} more");
            Table(page, changes.Take(OpenRows..MostRows));
            page.Element("p", $"Up to {MostRows} are listed here, surest first. All are in changes.csv.", "note");
        }
    }

    private static void Table(Page page, IEnumerable<Change> listed) =>
        page.Table(
            Header,
            listed.Select(change => LogRatioWords.Cells(change.Effect, change.LogRatio)),
            wordColumns: 2
        );

    private sealed record Change(string Effect, Interval LogRatio);
}
