namespace Fenrir.Charts;

/// <summary>Log-ratios in sentences and tables, with the factors that they stand for.</summary>
internal static class LogRatioWords
{
    private const int MostRows = 10;

    public static string Sentence(FitView fit, Interval logRatio)
    {
        string name = Words.Quote(logRatio.Name);
        return HasFactor(fit)
            ? $"the ratio of {name} to {fit.Against} is multiplied by {Words.Range(logRatio.Through(Math.Exp))}"
            : $"the isometric log-ratio of {name} to the categories after it changes by {Words.Range(logRatio)}";
    }

    /// <summary>The clearest, of all the comparisons.</summary>
    public static void Table(Page page, FitView fit, string subject, Comparison[] comparisons, string file)
    {
        string[] header = [subject, "category", "log-ratio", "factor"];
        int columns = HasFactor(fit) ? header.Length : header.Length - 1;
        var all = comparisons
            .SelectMany(each => each.Intervals, (each, interval) => (each.Name, Interval: interval))
            .ToArray();
        IEnumerable<string[]> rows = all.OrderByDescending(row => row.Interval.Clarity)
            .Take(MostRows)
            .Select(row => Cells(row.Name, row.Interval)[..columns]);
        page.Table(header[..columns], rows, wordColumns: 2);
        if (all.Length > MostRows)
        {
            page.Element(
                "p",
                $"Listed: the {MostRows} of {Words.Show(all.Length)} that are clearest; the rest are in {file}.",
                "note"
            );
        }
    }

    public static string[] Cells(string subject, Interval logRatio) =>
        [subject, logRatio.Name, Words.Range(logRatio), Words.Range(logRatio.Through(Math.Exp))];

    /// <summary>An isometric log-ratio is scaled, so e to it is not the factor of any ratio.</summary>
    private static bool HasFactor(FitView fit) => fit.Coordinates != Coordinates.Ilr;
}
