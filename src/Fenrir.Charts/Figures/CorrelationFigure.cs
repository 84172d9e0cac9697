using Plotly.NET;
using Plotly.NET.LayoutObjects;
using Plotly.NET.TraceObjects;

namespace Fenrir.Charts;

/// <summary>A heat map of the correlations of Σ.</summary>
internal static class CorrelationFigure
{
    private const int UsualCategories = 30;
    private const int MostCategories = 40;

    /// <summary>
    /// Likeness to the last few rows, and not the last alone, keeps a group from drifting into the next.
    /// </summary>
    private const int Neighbours = 3;

    // Pixels across: for a letter of a name, for a column whose slanted name clears the next, and for the colour bar.
    private const int LetterWidth = 7;
    private const int LeastCellWidth = 20;
    private const int BarWidth = 100;

    public static Figure Of(FitView fit, IEnumerable<string>? categories = null)
    {
        var figure = new Figure("Correlations", Guide(fit));
        Choice shown = fit.LogRatios(categories, UsualCategories, MostCategories, "covariance.csv");
        figure.Note(shown.Note);
        using CovarianceDraws covariance = fit.Posterior.Covariance(fit.Coordinates, shown.Names, fit.Cancellation);
        Summary summary = covariance.Correlations.Summarize(fit.Cancellation);
        int[] order = [.. shown.Names.Select(name => summary.Columns.IndexOf(name))];
        if (categories is null)
        {
            order = LikeWithLike(order, summary);
        }

        string[] names = [.. order.Select(index => summary.Columns[index])];
        Estimate[][] cells = Array.ConvertAll(order, row => Array.ConvertAll(order, column => summary[row, column]));
        LayOut(figure, names);
        figure.Add(HeatMap(figure, names, cells));
        figure.Add(Dots(cells));
        return figure;
    }

    private static string Guide(FitView fit)
    {
        const string Colours =
            "Red pairs move together and blue pairs apart, and a dot marks a 95% interval that excludes zero.";
        string measure = $"{Colours} The log-ratios are against {fit.Against}";
        if (fit.Coordinates == Coordinates.Ilr)
        {
            return $"{measure}.";
        }

        return fit.Coordinates == Coordinates.Clr
            ? $"{measure}, so they sum to zero, which tilts a table of few categories to blue."
            : $"{measure}, whose own movement tilts every pair to red.";
    }

    private static void LayOut(Figure figure, string[] names)
    {
        // The axes are numbered and only labelled with names, which may look like numbers or dates, or shorten alike.
        int[] places = [.. Enumerable.Range(0, names.Length)];
        string[] labels = [.. names.Select(name => Words.Label(name))];
        int mapHeight = Math.Clamp(160 + (30 * names.Length), 260, 680);
        int letters = Math.Min(32, labels.Max(label => label.Length));
        int slantedLabelHeight = 5 * letters;
        figure.Hints["leastWidth"] = (LetterWidth * letters) + (LeastCellWidth * names.Length) + BarWidth;
        figure.PlotHeight = mapHeight + slantedLabelHeight;
        figure.Layout.Set(
            ("xaxis", Axis(places, labels).Set(("tickangle", -45))),
            ("yaxis", Axis(places, labels).Set(("autorange", "reversed"), ("scaleanchor", "x")))
        );
    }

    private static Trace2D HeatMap(Figure figure, string[] names, Estimate[][] cells)
    {
        double?[][] means = [.. cells.Select(row => figure.Values(row.Select(cell => cell.Mean)))];
        string[][] hovers = [.. cells.Select((row, y) => Array.ConvertAll(row, cell => Describe(names[y], cell)))];
        return new Trace2D("heatmap").Set(
            ("z", means),
            ("text", hovers),
            PlotlyObjects.HoverBox("%{text}"),
            ("zmin", -1),
            ("zmax", 1),
            ("colorscale", Palette.Diverging()),
            ("xgap", 1),
            ("ygap", 1),
            ("colorbar", new ColorBar().Set(("thickness", 12), ("outlinewidth", 0)))
        );
    }

    /// <summary>Marks the pairs whose interval excludes zero.</summary>
    private static Trace2D Dots(Estimate[][] cells)
    {
        List<int> across = [];
        List<int> down = [];
        for (int y = 0; y < cells.Length; y++)
        {
            for (int x = 0; x < cells.Length; x++)
            {
                if (x != y && (cells[y][x].Lower > 0 || cells[y][x].Upper < 0))
                {
                    across.Add(x);
                    down.Add(y);
                }
            }
        }

        return new Trace2D("scatter").Set(
            ("x", across.ToArray()),
            ("y", down.ToArray()),
            ("mode", "markers"),
            ("marker", new Marker().Set(("color", Palette.Ink), ("size", 4))),
            ("hoverinfo", "skip"),
            ("showlegend", false)
        );
    }

    /// <summary>
    /// Follows each category with the one most like it of those that are left, so that groups show as blocks.
    /// </summary>
    private static int[] LikeWithLike(int[] categories, Summary correlations)
    {
        List<int> placed = [categories[0]];
        while (placed.Count < categories.Length)
        {
            placed.Add(categories.Except(placed).MaxBy(Likeness));
        }

        return [.. placed];

        double Likeness(int next) => placed.TakeLast(Neighbours).Sum(last => correlations[last, next].Mean);
    }

    private static string Describe(string other, Estimate cell)
    {
        string interval = $"{Words.Show(cell.Lower, "F2")} to {Words.Show(cell.Upper, "F2")}";
        return $"{Words.Hover(other)}<br>{Words.Hover(cell.Name)}<br>{Words.Show(cell.Mean, "F2")} ({interval})";
    }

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
