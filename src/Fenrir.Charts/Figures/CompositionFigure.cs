using Plotly.NET;
using Plotly.NET.TraceObjects;

namespace Fenrir.Charts;

/// <summary>Mean proportions, stacked.</summary>
internal static class CompositionFigure
{
    private const int MostSeries = 48;
    private const int TimeBudget = 5_000;
    private const string File = "composition.csv";

    public static Figure Of(FitView fit, IEnumerable<string>? categories = null, IEnumerable<string>? series = null)
    {
        var figure = new Figure(
            "Composition",
            "The thickness of each layer is a category's mean proportion, so the layers add up to 100%; uncertainty is not drawn."
        );
        ImmutableArray<string> all = fit.Posterior.Categories;
        Choice shown = fit.Series(series, MostSeries, MostSeries, File);
        Choice layers = categories is null
            ? Choice.Leading(Ranking.ByShare(fit.Shares), Palette.Areas.Length, "categories that are commonest", File)
            : Choice.Given(categories, all, Palette.Areas.Length, nameof(categories));
        figure.Note(layers.Note);
        figure.Note(shown.Note);
        figure.NameLegend("", "reversed");
        figure.Layout.Set(("barmode", "stack"));

        var grid = new PanelGrid(figure, shown.Names.Length, PanelGrid.ColumnsFor(shown.Names.Length));
        int allowance = Thinning.Allowance(TimeBudget, shown.Names.Length);
        Summary shares = fit.Shares;
        foreach (string name in shown.Names)
        {
            Panel panel = grid.Add(
                fit.Posterior.Counts.Series.Length == 1 ? "" : $"series {Words.Label(name, grid.HeadingLength - 7)}",
                fit.IsCalendar,
                linked: false
            );
            ArraySegment<int>[] runs = [.. Thinning.Runs(fit.Rows(name), allowance)];
            figure.Note(
                runs.Length < fit.Rows(name).Length
                    ? $"Long series are thinned for display to {Words.Show(allowance)} averages of neighbouring times."
                    : null
            );
            object[] times = PlotlyObjects.Times(runs.Select(run => shares.Occasions[run[run.Count / 2]].Time));
            double[] rest = [.. runs.Select(_ => 1.0)];
            foreach ((int layer, string category) in layers.Names.Index())
            {
                int column = all.IndexOf(category);
                double[] means = [.. runs.Select(run => run.Average(row => shares[row, column].Mean))];
                rest = [.. rest.Zip(means, (left, mean) => Math.Max(0, left - mean))];
                Stack(category, Palette.Areas[layer], means);
            }

            if (layers.Names.Length < all.Length)
            {
                Stack(
                    $"({Words.Count(all.Length - layers.Names.Length, "more category", "more categories")})",
                    Palette.Rest,
                    rest
                );
            }

            // In a wide, even table the named layers would be too thin to see under the rest.
            double named = 1 - rest.Min();
            double top = named is > 0 and < 0.2 ? 1.25 * named : 1;
            panel.Y.Set(("tickformat", "~p"), ("range", (double[])[0, top]));
            figure.Note(top < 1 ? "Where these are a small part of the whole, the axis stops short of 100%." : null);

            void Stack(string label, string colour, double[] means) =>
                Layer(panel, colour, times.Length)
                    .Set(
                        ("x", times),
                        ("y", figure.Values(means)),
                        ("name", Words.Label(label)),
                        ("legendgroup", colour),
                        ("showlegend", name == shown.Names[0]),
                        ("hovertemplate", $"{Words.Hover(label)}<br>%{{x}}: %{{y:.3~p}}<extra></extra>")
                    );
        }

        return figure;
    }

    /// <summary>An area at a single time would have no width, so it becomes a bar.</summary>
    private static Trace2D Layer(Panel panel, string colour, int times) =>
        times == 1
            ? panel.Add("bar").Set(("marker", new Marker().Set(("color", colour))))
            : panel
                .Add()
                .Set(
                    ("stackgroup", "shares"),
                    ("mode", "lines"),
                    ("fillcolor", colour),
                    ("line", PlotlyObjects.Stroke(colour, 0))
                );
}
