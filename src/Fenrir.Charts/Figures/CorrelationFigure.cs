using Plotly.NET;
using Plotly.NET.LayoutObjects;
using Plotly.NET.TraceObjects;

namespace Fenrir.Charts;

/// <summary>A heat map of the correlations of Σ.</summary>
internal static class CorrelationFigure
{
    private const int UsualCategories = 30;
    private const int MostCategories = 40;

    public static Figure Of(FitView fit, IEnumerable<string>? categories = null)
    {
        var figure = new Figure(
            "Correlations",
            "Red pairs move together and blue pairs apart, and a dot marks a 95% interval that excludes zero; centred log-ratios sum to zero, which tilts a table of few categories to blue."
        );
        Choice shown = fit.Categories(categories, UsualCategories, MostCategories, "covariance.csv");
        figure.Note(shown.Note);
        Summary summary = fit
            .Posterior.Covariance(only: shown.Names, cancellation: fit.Cancellation)
            .Correlations.Summarize(fit.Cancellation);
        int[] order = [.. shown.Names.Select(name => summary.Columns.IndexOf(name))];
        order = categories is null ? LikeWithLike(order, summary) : order;

        // The axes are numbered and only labelled with names, which may look like numbers or dates, or shorten alike.
        int[] places = [.. Enumerable.Range(0, order.Length)];
        string[] labels = [.. order.Select(index => Words.Label(summary.Columns[index]))];
        figure.PlotHeight =
            Math.Clamp(160 + (30 * order.Length), 260, 680) + (5 * Math.Min(32, labels.Max(label => label.Length)));
        figure.Layout.Set(
            ("xaxis", Axis(places, labels).Set(("tickangle", -45))),
            ("yaxis", Axis(places, labels).Set(("autorange", "reversed"), ("scaleanchor", "x")))
        );
        figure.Add(
            new Trace2D("heatmap").Set(
                ("z", order.Select(row => figure.Values(order.Select(column => summary[row, column].Mean))).ToArray()),
                (
                    "text",
                    order
                        .Select(row =>
                            order.Select(column => Describe(summary.Columns[row], summary[row, column])).ToArray()
                        )
                        .ToArray()
                ),
                ("hovertemplate", "%{text}<extra></extra>"),
                ("zmin", -1),
                ("zmax", 1),
                ("colorscale", Palette.Diverging()),
                ("xgap", 1),
                ("ygap", 1),
                ("colorbar", new ColorBar().Set(("thickness", 12), ("outlinewidth", 0)))
            )
        );

        (int X, int Y)[] clear =
        [
            .. from y in places
            from x in places
            where x != y && summary[order[y], order[x]] is { Lower: > 0 } or { Upper: < 0 }
            select (x, y),
        ];
        figure.Add(
            new Trace2D("scatter").Set(
                ("x", clear.Select(cell => cell.X).ToArray()),
                ("y", clear.Select(cell => cell.Y).ToArray()),
                ("mode", "markers"),
                ("marker", new Marker().Set(("color", Palette.Ink), ("size", 4))),
                ("hoverinfo", "skip"),
                ("showlegend", false)
            )
        );
        return figure;
    }

    /// <summary>Follows each category with the one most like it of those that are left, so that groups show as blocks.</summary>
    private static int[] LikeWithLike(int[] categories, Summary correlations)
    {
        List<int> placed = [categories[0]];
        while (placed.Count < categories.Length)
        {
            placed.Add(
                categories.Except(placed).MaxBy(next => placed.TakeLast(3).Sum(last => correlations[last, next].Mean))
            );
        }

        return [.. placed];
    }

    private static string Describe(string other, Estimate cell) =>
        $"{Words.Hover(other)}<br>{Words.Hover(cell.Name)}<br>{Words.Show(cell.Mean, "F2")} ({Words.Show(cell.Lower, "F2")} to {Words.Show(cell.Upper, "F2")})";

    private static LinearAxis Axis(int[] places, string[] labels) =>
        new LinearAxis().Set(
            ("tickvals", places),
            ("ticktext", labels),
            ("ticks", ""),
            ("showgrid", false),
            ("zeroline", false),
            ("automargin", true),
            ("constrain", "domain")
        );
}
