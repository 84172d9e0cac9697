using Plotly.NET;
using Plotly.NET.LayoutObjects;
using Plotly.NET.TraceObjects;

namespace Fenrir.Charts;

/// <summary>A mean and its 95% credible interval at a time.</summary>
internal readonly record struct BandPoint(TimePoint Time, double Mean, double Lower, double Upper);

/// <summary>How one category of one series is drawn and named.</summary>
/// <param name="Category">The category.</param>
/// <param name="Series">The series, or null where the fit has only one.</param>
/// <param name="Colour">Its place in the palette.</param>
/// <param name="Format">The d3 format of its values in hover boxes.</param>
internal sealed record Pen(string Category, string? Series, int Colour, string Format = ".3~p")
{
    public bool InLegend { get; init; }

    public bool Dashed { get; init; }

    public string Hover =>
        Series is null ? Words.Hover(Category) : $"{Words.Hover(Category)}, series {Words.Hover(Series)}";
}

/// <summary>One pair of axes in a figure.</summary>
internal sealed class Panel(Figure figure, string suffix, LinearAxis x, LinearAxis y)
{
    public LinearAxis X => x;

    public LinearAxis Y => y;

    public Trace2D Add(string kind = "scatter")
    {
        Trace2D trace = new Trace2D(kind).Set(("xaxis", $"x{suffix}"), ("yaxis", $"y{suffix}"), ("showlegend", false));
        figure.Add(trace);
        return trace;
    }

    /// <summary>A line in its band, or for a single time a point with a bar.</summary>
    public void Band(IReadOnlyList<BandPoint> points, Pen pen)
    {
        string colour = Palette.Lines[pen.Colour];
        object[] times = PlotlyObjects.Times(points.Select(point => point.Time));
        double?[] lower = figure.Values(points.Select(point => point.Lower));
        double?[] upper = figure.Values(points.Select(point => point.Upper));
        Add(pen)
            .Set(
                ("x", times.Concat(Enumerable.Reverse(times)).ToArray()),
                ("y", upper.Concat(Enumerable.Reverse(lower)).ToArray()),
                ("mode", "lines"),
                ("hoverinfo", "skip"),
                ("fill", "toself"),
                ("fillcolor", Palette.Translucent(colour, pen.Dashed ? 0.12 : 0.2)),
                ("line", PlotlyObjects.Stroke(colour, points.Count == 1 ? 1 : 0))
            );
        Add(pen)
            .Set(
                ("x", times),
                ("y", figure.Values(points.Select(point => point.Mean))),
                ("customdata", lower.Zip(upper, (from, to) => new[] { from, to }).ToArray()),
                ("mode", points.Count == 1 ? "markers" : "lines"),
                ("line", PlotlyObjects.Stroke(colour, 1.5, pen.Dashed ? "4px,3px" : "solid")),
                ("showlegend", pen.InLegend && pen.Series is not null),
                (
                    "hovertemplate",
                    $"{pen.Hover}<br>%{{x}}: %{{y:{pen.Format}}} (%{{customdata[0]:{pen.Format}}} to %{{customdata[1]:{pen.Format}}})<extra></extra>"
                )
            );
    }

    /// <summary>The share of one category in each sample.</summary>
    public void Observed(IReadOnlyList<CountRow> samples, int category, Pen pen) =>
        Add(pen)
            .Set(
                ("x", PlotlyObjects.Times(samples.Select(sample => sample.Occasion.Time))),
                ("y", figure.Values(samples.Select(sample => (double)sample.Counts[category] / sample.Total))),
                ("customdata", samples.Select(sample => sample.Total).ToArray()),
                ("mode", "markers"),
                (
                    "marker",
                    new Marker().Set(
                        ("color", Palette.Translucent(Palette.Lines[pen.Colour], 0.45)),
                        ("size", 3.5),
                        ("symbol", Palette.Symbols[pen.Colour])
                    )
                ),
                (
                    "hovertemplate",
                    $"{pen.Hover}<br>%{{x}}: observed %{{y:{pen.Format}}} of %{{customdata:,}}<extra></extra>"
                )
            );

    private Trace2D Add(Pen pen) =>
        Add().Set(("name", Words.Label(pen.Series ?? pen.Category)), ("legendgroup", $"series{pen.Colour}"));
}
