using System.Globalization;
using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace Fenrir.Charts;

/// <summary>A chart being built, with the words that go beside it.</summary>
/// <param name="title">Its heading.</param>
/// <param name="guide">One sentence on how to read it.</param>
internal sealed class Figure(string title, string guide)
{
    private const int TopMargin = 48;
    private const int BottomMargin = 45;
    private const int CaptionLineHeight = 18;
    private const int CaptionWidth = 110;
    private readonly List<Trace> traces = [];
    private readonly List<string> notes = [];
    private int blanks;

    public string Title => title;

    public string Guide => guide;

    /// <summary>The height in pixels between the margins.</summary>
    public int PlotHeight { get; set; }

    public Layout Layout { get; } =
        new Layout().Set(
            ("font", PlotlyObjects.Lettering(12).Set(("family", "system-ui, sans-serif"), ("color", Palette.Ink))),
            ("hovermode", "closest")
        );

    /// <summary>What is left out, thinned or blank.</summary>
    public IEnumerable<string> Notes =>
        blanks == 0
            ? notes
            : notes.Append(
                $"Left blank for not being finite: {Words.Count(blanks, "value")}. Do not rely on this fit."
            );

    public void Add(Trace trace) => traces.Add(trace);

    public void NameLegend(string name, string order = "normal") =>
        Layout.Set(
            (
                "legend",
                new Legend().Set(
                    ("title", new Title().Set(("text", name))),
                    ("traceorder", order),
                    ("itemsizing", "constant")
                )
            )
        );

    public void Note(string? note)
    {
        if (note is not null && !notes.Contains(note))
        {
            notes.Add(note);
        }
    }

    /// <summary>Every estimate passes through here: five digits keep the page small, and a value that is not finite is counted.</summary>
    public double?[] Values(IEnumerable<double> values)
    {
        double?[] rounded =
        [
            .. values.Select(value =>
                double.IsFinite(value)
                    ? double.Parse(Words.Show(value, "G5"), CultureInfo.InvariantCulture)
                    : (double?)null
            ),
        ];
        blanks += rounded.Count(value => value is null);
        return rounded;
    }

    /// <summary>The chart alone, for a page that prints the words itself.</summary>
    public GenericChart Bare() => Finish(TopMargin);

    /// <summary>The chart under its title and notes.</summary>
    public GenericChart Captioned()
    {
        string[] lines =
        [
            $"<b>{title}</b>",
            .. Words.Wrap(string.Join(' ', Notes.Prepend(guide)), CaptionWidth).Select(Words.Literal),
        ];
        Layout.Set(
            (
                "title",
                new Title().Set(
                    ("text", string.Join("<br>", lines)),
                    ("font", PlotlyObjects.Lettering(13)),
                    ("x", 0.01),
                    ("y", 1),
                    ("yanchor", "top"),
                    ("pad", new Padding().Set(("t", 20)))
                )
            )
        );
        return Finish(TopMargin + (lines.Length * CaptionLineHeight));
    }

    private GenericChart Finish(int top)
    {
        Layout.Set(
            ("height", top + PlotHeight + BottomMargin),
            ("margin", new Margin().Set(("t", top), ("b", BottomMargin), ("l", 65), ("r", 20)))
        );
        Config config = new Config().Set(
            ("responsive", true),
            ("displaylogo", false),
            ("modeBarButtonsToRemove", (string[])["select2d", "lasso2d"])
        );
        return GenericChart.setConfig(
            config,
            GenericChart.setLayout(Layout, GenericChart.ofTraceObjects(false, traces))
        );
    }
}
