using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace Fenrir.Charts;

/// <summary>Lays a figure out as small panels, row by row.</summary>
internal sealed class PanelGrid
{
    /// <summary>Pixels, for one row's tick labels and the next row's headings.</summary>
    private const int RowGap = 66;

    /// <summary>A part of the figure's width, for tick labels.</summary>
    private const double ColumnGap = 0.06;

    // What fits across the whole figure, to be shared among its columns.
    private const int LettersAcross = 108;
    private const int TicksAcross = 12;

    /// <summary>The letters of a heading on a phone, where the page puts the panels in one column.</summary>
    private const int NarrowLetters = 38;

    private readonly Figure figure;
    private readonly int columns;
    private readonly int panelHeight;
    private readonly List<Annotation> headings = [];
    private readonly List<string> narrowHeadings = [];

    public PanelGrid(Figure figure, int panels, int columns, int? height = null)
    {
        this.figure = figure;
        this.columns = columns;
        int rows = (panels + columns - 1) / columns;
        panelHeight = height
            ?? rows switch
            {
                1 => 260,
                <= 4 => 150,
                _ => 110,
            };
        figure.PlotHeight = (rows * (panelHeight + RowGap)) - RowGap;
        figure.Hints["grid"] = new
        {
            panelHeight,
            rowGap = RowGap,
            headings = narrowHeadings,
        };
    }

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
    /// <param name="heading">Gives text that is safe for Plotly, of at most so many letters.</param>
    /// <param name="calendar">Whether the horizontal axis has dates.</param>
    /// <param name="linked">Whether that axis spans and zooms with the first panel's.</param>
    public Panel Add(Func<int, string> heading, bool calendar, bool linked = true)
    {
        int index = headings.Count;

        // Plotly calls its axes x, x2, x3 and so on, and places them in fractions of the figure, from the bottom left.
        string suffix = index == 0 ? "" : Words.Show(index + 1, "F0");
        (int row, int column) = Math.DivRem(index, columns);
        double width = (1 - (ColumnGap * (columns - 1))) / columns;
        double left = column * (width + ColumnGap);
        double top = 1 - ((double)row * (panelHeight + RowGap) / figure.PlotHeight);
        double bottom = top - ((double)panelHeight / figure.PlotHeight);

        LinearAxis x = TimeAxis($"y{suffix}", left, left + width, calendar);
        if (linked && index > 0)
        {
            x.Set(("matches", "x"));
        }

        LinearAxis y = Axis($"x{suffix}", bottom, top).Set(("zerolinecolor", Palette.Rest), ("nticks", 6));
        headings.Add(Heading(heading(LettersAcross / columns), left, top));
        narrowHeadings.Add(heading(NarrowLetters));
        figure.Layout.Set(($"xaxis{suffix}", x), ($"yaxis{suffix}", y), ("annotations", headings));
        return new Panel(figure, suffix, x, y);
    }

    private static Annotation Heading(string text, double left, double top) =>
        new Annotation().Set(
            ("text", text),
            ("font", PlotlyObjects.Lettering(13)),
            ("showarrow", false),
            ("align", "left"),
            ("xref", "paper"),
            ("x", left),
            ("xanchor", "left"),
            ("yref", "paper"),
            ("y", top),
            ("yanchor", "bottom")
        );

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

    private LinearAxis TimeAxis(string anchor, double from, double to, bool calendar)
    {
        LinearAxis axis = Axis(anchor, from, to)
            .Set(
                ("type", calendar ? "date" : "linear"),
                ("zeroline", false),
                ("tickangle", 0),
                // The ticks keep the first label clear of the other axis's lowest.
                ("ticks", "outside"),
                ("ticklen", 5),
                ("tickcolor", Palette.Axis),
                ("nticks", 1 + (TicksAcross / columns))
            );
        if (calendar)
        {
            // Months would run into each other with their years beside them.
            TickFormatStop months = new TickFormatStop().Set(
                ("dtickrange", (string[])["M1", "M6"]),
                ("value", "%b\n%Y")
            );
            axis.Set(("tickformatstops", new[] { months }));
        }

        return axis;
    }
}
