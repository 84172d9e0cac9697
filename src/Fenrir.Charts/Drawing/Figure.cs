using System.Globalization;
using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace Fenrir.Charts;

/// <summary>A chart being built, with the words that go beside it.</summary>
/// <param name="title">Its heading.</param>
/// <param name="guide">One sentence on how to read it.</param>
internal sealed class Figure(string title, string guide)
{
    // Sizes in pixels. The margins hold the first panel's heading and the tick labels.
    private const int TopMargin = 48;
    private const int BottomMargin = 45;
    private const int LeftMargin = 65;
    private const int RightMargin = 20;
    private const int CaptionLineHeight = 18;

    /// <summary>The letters in a line of the caption.</summary>
    private const int CaptionWidth = 110;

    private readonly List<Trace> traces = [];
    private readonly List<string> notes = [];
    private readonly List<Shape> shapes = [];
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

    /// <summary>What the page's scripts need to know of it. Plotly ignores these.</summary>
    public Dictionary<string, object> Hints { get; } = [];

    /// <summary>What is left out, thinned or blank.</summary>
    public IEnumerable<string> Notes => blanks == 0 ? notes : notes.Append(BlanksNote);

    private string BlanksNote =>
        $"Left blank for not being finite: {Wording.Count(blanks, "value")}. Do not rely on this fit.";

    public void Add(Trace trace) => traces.Add(trace);

    public void Add(Shape shape) => shapes.Add(shape);

    public void NameLegend(string name, string order = "normal")
    {
        Title heading = new Title().Set(("text", name));
        Legend legend = new Legend().Set(("title", heading), ("traceorder", order), ("itemsizing", "constant"));
        Layout.Set(("legend", legend));
    }

    /// <summary>Adds a sentence to the notes, unless it is null or already there.</summary>
    public void Note(string? note)
    {
        if (note is not null && !notes.Contains(note))
        {
            notes.Add(note);
        }
    }

    /// <summary>
    /// Every estimate passes through here: five digits keep the page small, and a value that is not finite is counted.
    /// </summary>
    public double?[] Values(IEnumerable<double> values)
    {
        double?[] rounded = [.. values.Select(Rounded)];
        blanks += rounded.Count(value => value is null);
        return rounded;
    }

    /// <summary>The chart alone, for a page that prints the words itself.</summary>
    public GenericChart Bare() => Finish(TopMargin);

    /// <summary>The chart under its title and notes.</summary>
    public GenericChart Captioned()
    {
        string caption = string.Join(' ', Notes.Prepend(guide));
        string[] lines = [$"<b>{Words.Literal(title)}</b>", .. Words.Wrap(caption, CaptionWidth).Select(Words.Literal)];
        Title heading = new Title().Set(
            ("text", string.Join("<br>", lines)),
            ("font", PlotlyObjects.Lettering(13)),
            ("x", 0.01),
            ("y", 1),
            ("yanchor", "top"),
            ("pad", new Padding().Set(("t", 20)))
        );
        Layout.Set(("title", heading));
        return Finish(TopMargin + (lines.Length * CaptionLineHeight));
    }

    private static double? Rounded(double value) =>
        double.IsFinite(value) ? double.Parse(Words.Show(value, "G5"), CultureInfo.InvariantCulture) : null;

    private GenericChart Finish(int top)
    {
        Margin margin = new Margin().Set(("t", top), ("b", BottomMargin), ("l", LeftMargin), ("r", RightMargin));
        Layout.Set(("height", top + PlotHeight + BottomMargin), ("margin", margin), ("meta", Hints));
        if (shapes.Count > 0)
        {
            Layout.Set(("shapes", shapes));
        }

        Config config = new Config().Set(
            ("responsive", true),
            ("displaylogo", false),
            ("modeBarButtonsToRemove", (string[])["select2d", "lasso2d"])
        );
        GenericChart chart = GenericChart.ofTraceObjects(useDefaults: false, traces);
        return GenericChart.setConfig(config, GenericChart.setLayout(Layout, chart));
    }
}
