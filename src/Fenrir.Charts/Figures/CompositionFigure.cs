using Plotly.NET;
using Plotly.NET.TraceObjects;

namespace Fenrir.Charts;

/// <summary>Mean proportions, stacked.</summary>
internal static class CompositionFigure
{
    private const int MostSeries = 48;

    /// <summary>The times in all the panels, each of which has a point in every layer.</summary>
    private const int TimeBudget = 5_000;

    /// <summary>Layers that together stay below this share would be too thin to see under the rest.</summary>
    private const double ThinShare = 0.2;

    /// <summary>A shortened axis goes this far above the named layers, so that the rest still shows.</summary>
    private const double Headroom = 1.25;

    private const string File = "composition.csv";

    private const string Guide =
        "The thickness of each layer is a category's mean proportion, so the layers add up to 100%; uncertainty "
        + "is not drawn.";

    public static Figure Of(FitView fit, IEnumerable<string>? categories = null, IEnumerable<string>? series = null)
    {
        Figure figure = Empty();
        ImmutableArray<string> all = fit.Posterior.CountedCategories;
        Choice shown = fit.Series(series, MostSeries, MostSeries, File);
        Choice layers = categories is null
            ? Choice.Leading(Ranking.ByShare(fit.Shares), Palette.Areas.Length, "categories that are commonest", File)
            : Choice.Given(categories, all, Palette.Areas.Length, nameof(categories));
        figure.Note(layers.Note);
        figure.Note(shown.Note);
        int pooled = all.Length - layers.Names.Length;
        string? rest = pooled > 0 ? $"({Wording.Count(pooled, "more category", "more categories")})" : null;
        var grid = new PanelGrid(figure, shown.Names.Length, PanelGrid.ColumnsFor(shown.Names.Length));
        int allowance = Thinning.Allowance(TimeBudget, shown.Names.Length);
        foreach (string name in shown.Names)
        {
            Panel panel = grid.Add(letters => Heading(fit, name, letters), fit.IsCalendar, linked: false);
            ArraySegment<int>[] runs = [.. Thinning.Runs(fit.Rows(name), allowance)];
            if (runs.Length < fit.Rows(name).Length)
            {
                figure.Note(
                    $"Long series are thinned for display to {Words.Show(allowance)} averages of neighbouring times."
                );
            }

            Stack(
                figure,
                panel,
                Times(fit, runs),
                layers.Names,
                own => Means(fit, runs, own),
                rest,
                name == shown.Names[0]
            );
            ShiftMarks.Draw(figure, fit, panel, [name], Period.Of(fit, [name]));
        }

        return figure;
    }

    /// <summary>The figure, before it has any panels.</summary>
    public static Figure Empty()
    {
        var figure = new Figure("Composition", Guide);
        figure.NameLegend("", "reversed");
        figure.Layout.Set(("barmode", "stack"));
        return figure;
    }

    /// <summary>The middle time of each run of rows.</summary>
    public static TimePoint[] Times(FitView fit, ArraySegment<int>[] runs) =>
        Array.ConvertAll(runs, run => fit.Shares.Occasions[run[run.Count / 2]].Time);

    /// <summary>A category's mean share in each run of rows.</summary>
    public static double[] Means(FitView fit, ArraySegment<int>[] runs, string category)
    {
        int column = fit.Posterior.CountedCategories.IndexOf(category);
        return Array.ConvertAll(runs, run => run.Average(row => fit.Shares[row, column].Mean));
    }

    /// <summary>Draws the named layers, and then the rest if it has a label.</summary>
    public static void Stack(
        Figure figure,
        Panel panel,
        TimePoint[] points,
        string[] categories,
        Func<string, double[]> meansOf,
        string? restLabel,
        bool inLegend
    )
    {
        object[] times = PlotlyObjects.Times(points);
        double[] rest = [.. points.Select(_ => 1.0)];
        foreach ((int layer, string category) in categories.Index())
        {
            double[] means = meansOf(category);
            rest = [.. rest.Zip(means, (left, mean) => Math.Max(0, left - mean))];
            Draw(category, Palette.Areas[layer], means);
        }

        if (restLabel is not null)
        {
            Draw(restLabel, Palette.Rest, rest);
        }

        FitAxis(figure, panel, mostNamed: 1 - rest.Min());

        void Draw(string label, string colour, double[] means) =>
            Layer(panel, colour, times.Length)
                .Set(
                    ("x", times),
                    ("y", figure.Values(means)),
                    ("name", Words.Label(label)),
                    ("legendgroup", colour),
                    ("showlegend", inLegend),
                    PlotlyObjects.HoverBox($"{Words.Hover(label)}<br>%{{x}}: %{{y:.3~p}}")
                );
    }

    private static string Heading(FitView fit, string series, int letters)
    {
        const string Prefix = "series ";
        return fit.HasOneSeries ? "" : Prefix + Words.Label(series, letters - Prefix.Length);
    }

    private static void FitAxis(Figure figure, Panel panel, double mostNamed)
    {
        double top = 1;
        if (mostNamed is > 0 and < ThinShare)
        {
            top = Headroom * mostNamed;
            figure.Note("Where these are a small part of the whole, the axis stops short of 100%.");
        }

        panel.Y.Set(("tickformat", "~p"), ("range", (double[])[0, top]));

        // Both axes start at the corner, where their first labels would otherwise touch.
        panel.X.Set(("ticks", "outside"), ("tickcolor", Palette.Axis));
    }

    /// <summary>An area at a single time would have no width, so it becomes a bar.</summary>
    private static Trace2D Layer(Panel panel, string colour, int times)
    {
        if (times == 1)
        {
            return panel.Add("bar").Set(("marker", new Marker().Set(("color", colour))));
        }

        Line edge = PlotlyObjects.Stroke(colour, width: 0);
        return panel.Add().Set(("stackgroup", "shares"), ("mode", "lines"), ("fillcolor", colour), ("line", edge));
    }
}
