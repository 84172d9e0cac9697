namespace Fenrir.Charts;

/// <summary>The categories that the effects moved, at a false-sign rate.</summary>
internal sealed class ChangeFindings(FitView fit, double falseSignRate) : IFindings
{
    // So many rows are in view, and so many with those that are folded away.
    private const int OpenRows = 12;
    private const int MostRows = 300;

    private static readonly string[] Header = ["effect", "category", "log-ratio", "factor"];

    private readonly ChangeList found = fit.Findings.Changes(falseSignRate);

    private Change[] Changes => field ??= Array.ConvertAll(found.Listed, row => new Change(
            Comparison.NameOf(fit, row.Effect),
            Interval.Of(row.Change.Estimate),
            row.Change.From is null ? ""
                : row.Change.From == row.Change.To ? $" at {row.Change.From}"
                : $", {row.Change.From} to {row.Change.To}"
        ));

    private string Rate => $"{Words.Show(100 * falseSignRate, "G6")}%";

    public IEnumerable<string> Headlines()
    {
        string[] names = [.. Changes.Select(change => change.LogRatio.Name).Distinct()];
        string lead = $"At a false-sign rate of {Rate}, ";
        string doubt = found.AreMany ? " With so many listed, the median may have changed too." : "";
        yield return names.Length == 0
            ? $"{lead}no category changed against the median category."
            : $"{lead}{Words.Show(names.Length)} of {Words.Show(fit.Posterior.CountedCategories.Length)} "
                + "categories changed "
                + $"against the median category: {Words.List(names, most: 5)}.{doubt}";
    }

    public void Write(Page page)
    {
        if (Changes.Length == 0)
        {
            return;
        }

        page.Element("h3", "Categories that changed");
        page.Element(
            "p",
            "These are measured against the median category, which stands still if most categories do. Of those "
                + $"listed for an effect, at most {Rate} are expected to have the wrong sign, or no effect at all."
        );
        Table(page, Changes.Take(OpenRows));
        if (Changes.Length > OpenRows)
        {
            using Page.OpenElement details = page.Open("details");
            page.Element("summary", $"{Words.Show(Changes.Length - OpenRows)} more");
            Table(page, Changes.Take(OpenRows..MostRows));
            page.Element("p", $"Up to {MostRows} are listed here, surest first. All are in changes.csv.", "note");
        }
    }

    private static void Table(Page page, IEnumerable<Change> listed) =>
        page.Table(
            Header,
            listed.Select(change => LogRatioWords.Cells(change.Effect + change.Times, change.LogRatio)),
            wordColumns: 2
        );

    private sealed record Change(string Effect, Interval LogRatio, string Times);
}
