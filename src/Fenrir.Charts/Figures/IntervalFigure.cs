using Plotly.NET.TraceObjects;

namespace Fenrir.Charts;

/// <summary>Log-ratios as points in their intervals: a panel for each comparison, a row for each category.</summary>
internal static class IntervalFigure
{
    private const int MostPanels = 8;
    private const int UsualRows = 12;
    private const int MostRows = 48;

    /// <summary>Pixels.</summary>
    private const int RowHeight = 22;

    /// <summary>A longer name would leave a phone no room for the intervals.</summary>
    private const int LabelLetters = 22;

    public static Figure OfEffects(FitView fit, IEnumerable<string>? effects, IEnumerable<string>? categories)
    {
        string[] known = [.. fit.Findings.AllEffects.Select(effect => effect.Name).Distinct()];
        if (known.Length == 0)
        {
            throw new InputException("The model has no effects to chart. Add a regression, a level shift or a drift.");
        }

        string[] names = effects is null ? known : Choice.Given(effects, known, known.Length, nameof(effects)).Names;
        string[]? rows = categories is null
            ? null
            : Choice.Given(categories, fit.CoordinateNames, MostRows, nameof(categories)).Names;
        Comparison[] chosen = Comparison.OfEffects(
            fit,
            fit.Findings.AllEffects.Where(effect => names.Contains(effect.Name))
        );
        return OfEffects(fit, chosen, rows);
    }

    /// <summary>Effects have units of their own, so each has its own axis.</summary>
    public static Figure OfEffects(FitView fit, Comparison[] effects, string[]? rows = null) =>
        Fill(Blank(fit, "Effects"), effects, EffectFindings.File, rows, oneAxis: false);

    public static Figure OfGrowth(FitView fit, string title, Comparison[] series) =>
        Fill(Blank(fit, title), series, GrowthFindings.File, rows: null, oneAxis: true);

    private static Figure Blank(FitView fit, string title) =>
        new(
            title,
            $"Each point is a log-ratio against {fit.Against}, in its 95% credible interval. "
                + "It is hollow where the interval holds 0."
        );

    private static Figure Fill(Figure figure, Comparison[] comparisons, string file, string[]? rows, bool oneAxis)
    {
        string[] categories = Array.ConvertAll(comparisons[0].Intervals, interval => interval.Name);
        string[] names = Array.ConvertAll(comparisons, comparison => comparison.Name);
        figure.Note(Choice.Leading(names, MostPanels, "effects that are clearest", file).Note);
        if (rows is null)
        {
            figure.Note(Choice.Leading(categories, UsualRows, "categories that moved most clearly", file).Note);
        }

        Comparison[] shown = [.. comparisons.Take(MostPanels)];
        int height = RowHeight * (1 + (rows?.Length ?? Math.Min(UsualRows, categories.Length)));
        var grid = new PanelGrid(figure, shown.Length, columns: 1, height);
        foreach ((string name, Interval[] intervals) in shown)
        {
            Panel panel = grid.Add(letters => Words.Label(name, letters), calendar: false, linked: oneAxis);
            IEnumerable<Interval> drawn = rows is null
                ? intervals.Take(UsualRows).OrderByDescending(interval => interval.Mean)
                : rows.Select(row => intervals.First(interval => interval.Name == row));
            Draw(figure, panel, [.. drawn]);
        }

        return figure;
    }

    private static void Draw(Figure figure, Panel panel, Interval[] intervals)
    {
        // The rows are numbered and only labelled with names, which may look like numbers, or shorten alike.
        int[] places = [.. Enumerable.Range(0, intervals.Length)];
        panel.X.Set(("zeroline", true), ("zerolinecolor", Palette.Ink), ("rangemode", "tozero"));
        panel.Y.Set(
            ("tickvals", places),
            ("ticktext", Array.ConvertAll(intervals, interval => Words.Label(interval.Name, LabelLetters))),
            ("range", (double[])[intervals.Length - 0.5, -0.5]),
            ("zeroline", false),
            ("showline", false),
            ("automargin", true)
        );

        string colour = Palette.Lines[0];
        Error bars = new Error().Set(
            ("array", figure.Values(intervals.Select(interval => interval.Upper - interval.Mean))),
            ("arrayminus", figure.Values(intervals.Select(interval => interval.Mean - interval.Lower))),
            ("color", colour),
            ("width", 0)
        );
        Marker marker = new Marker().Set(
            ("color", Array.ConvertAll(intervals, interval => interval.SureSize > 0 ? colour : "white")),
            ("size", 8),
            ("line", PlotlyObjects.Stroke(colour, width: 1.5))
        );
        panel
            .Add()
            .Set(
                ("x", figure.Values(intervals.Select(interval => interval.Mean))),
                ("y", places),
                ("mode", "markers"),
                ("marker", marker),
                ("error_x", bars),
                (
                    "text",
                    Array.ConvertAll(intervals, interval => $"{Words.Hover(interval.Name)}<br>{Words.Range(interval)}")
                ),
                PlotlyObjects.HoverBox("%{text}")
            );
    }
}
