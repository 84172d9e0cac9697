using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace Fenrir.Charts;

/// <summary>Lays a figure out as small panels, row by row.</summary>
internal sealed class PanelGrid
{
    private const int RowGap = 66;
    private readonly Figure figure;
    private readonly int columns;
    private readonly int panelHeight;
    private readonly List<Annotation> headings = [];

    public PanelGrid(Figure figure, int panels, int columns)
    {
        this.figure = figure;
        this.columns = columns;
        int rows = (panels + columns - 1) / columns;
        panelHeight =
            rows == 1 ? 260
            : rows > 4 ? 110
            : 150;
        figure.PlotHeight = (rows * (panelHeight + RowGap)) - RowGap;
    }

    /// <summary>The letters of a heading that fit over a panel.</summary>
    public int HeadingLength => 108 / columns;

    /// <summary>Time wants width, so a few panels go one above another.</summary>
    public static int ColumnsFor(int panels) =>
        panels switch
        {
            <= 3 => 1,
            <= 8 => 2,
            <= 18 => 3,
            _ => 4,
        };

    /// <summary>Adds the next panel.</summary>
    /// <param name="heading">Text that is already safe for Plotly.</param>
    /// <param name="calendar">Whether the horizontal axis has dates.</param>
    /// <param name="linked">Whether that axis spans and zooms with the first panel's.</param>
    public Panel Add(string heading, bool calendar, bool linked = true)
    {
        int index = headings.Count;
        string suffix = index == 0 ? "" : Words.Show(index + 1, "F0");
        double gap = 0.06;
        double width = (1 - (gap * (columns - 1))) / columns;
        double left = index % columns * (width + gap);
        double top = 1 - ((double)(index / columns) * (panelHeight + RowGap) / figure.PlotHeight);
        LinearAxis x = Axis($"y{suffix}", left, left + width)
            .Set(
                ("type", calendar ? "date" : "linear"),
                ("zeroline", false),
                ("tickangle", 0),
                ("nticks", 1 + (12 / columns))
            );
        if (calendar)
        {
            // Months would run into each other with their years beside them.
            x.Set(
                (
                    "tickformatstops",
                    new[] { new TickFormatStop().Set(("dtickrange", (string[])["M1", "M6"]), ("value", "%b\n%Y")) }
                )
            );
        }

        LinearAxis y = Axis($"x{suffix}", top - ((double)panelHeight / figure.PlotHeight), top)
            .Set(("zerolinecolor", Palette.Rest), ("nticks", 6));
        figure.Layout.Set(($"xaxis{suffix}", linked && index > 0 ? x.Set(("matches", "x")) : x), ($"yaxis{suffix}", y));

        headings.Add(
            new Annotation().Set(
                ("text", heading),
                ("font", PlotlyObjects.Lettering(13)),
                ("showarrow", false),
                ("align", "left"),
                ("xref", "paper"),
                ("x", left),
                ("xanchor", "left"),
                ("yref", "paper"),
                ("y", top),
                ("yanchor", "bottom")
            )
        );
        figure.Layout.Set(("annotations", headings));
        return new Panel(figure, suffix, x, y);
    }

    private static LinearAxis Axis(string anchor, double from, double to) =>
        new LinearAxis().Set(
            ("anchor", anchor),
            ("domain", new[] { Math.Max(0, from), Math.Min(1, to) }),
            ("gridcolor", Palette.Grid),
            ("showline", true),
            ("linecolor", Palette.Axis),
            ("exponentformat", "e"),
            ("minexponent", 6),
            ("tickfont", PlotlyObjects.Lettering(11))
        );
}
