using Plotly.NET;
using Plotly.NET.LayoutObjects;
using Plotly.NET.TraceObjects;

namespace Fenrir.Charts;

/// <summary>A mean and its 95% credible interval at a time.</summary>
internal readonly record struct BandPoint(TimePoint Time, double Mean, double Lower, double Upper)
{
    public static BandPoint Of(Estimate cell) => new(cell.Time, cell.Mean, cell.Lower, cell.Upper);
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

    /// <summary>A dotted upright line at a time.</summary>
    public void Mark(TimePoint time)
    {
        object at = PlotlyObjects.Times([time])[0];
        figure.Add(
            new Shape().Set(
                ("type", "line"),
                ("xref", $"x{suffix}"),
                ("x0", at),
                ("x1", at),
                ("yref", $"y{suffix} domain"),
                ("y0", 0),
                ("y1", 1),
                ("line", PlotlyObjects.Stroke(Palette.Ink, width: 1, "dot"))
            )
        );
    }

    /// <summary>A line in its band, or for a single time a point with a bar.</summary>
    public void Band(IReadOnlyList<BandPoint> points, Pen pen)
    {
        object[] times = PlotlyObjects.Times(points.Select(point => point.Time));
        double?[] lower = figure.Values(points.Select(point => point.Lower));
        double?[] upper = figure.Values(points.Select(point => point.Upper));
        double?[] means = figure.Values(points.Select(point => point.Mean));
        Ribbon(times, lower, upper, pen);
        MeanLine(times, means, lower, upper, pen);
    }

    /// <summary>The share of one category in each sample.</summary>
    public void Observed(IReadOnlyList<CountRow> samples, int category, Pen pen)
    {
        Marker marker = new Marker().Set(
            ("color", Palette.Translucent(Palette.Lines[pen.Colour], opacity: 0.45)),
            ("size", 3.5),
            ("symbol", Palette.Symbols[pen.Colour])
        );
        string hover = $"{pen.Hover}<br>%{{x}}: observed {pen.Field("y")} of %{{customdata:,}}";
        Add(pen)
            .Set(
                ("x", PlotlyObjects.Times(samples.Select(sample => sample.Occasion.Time))),
                ("y", figure.Values(samples.Select(sample => (double)sample.Counts[category] / sample.Total))),
                ("customdata", samples.Select(sample => sample.Total).ToArray()),
                ("mode", "markers"),
                ("marker", marker),
                PlotlyObjects.HoverBox(hover)
            );
    }

    /// <summary>
    /// One outline, out along the top and back along the bottom. At a single time only its edge shows.
    /// </summary>
    private void Ribbon(object[] times, double?[] lower, double?[] upper, Pen pen)
    {
        string colour = Palette.Lines[pen.Colour];
        Add(pen)
            .Set(
                ("x", times.Concat(Enumerable.Reverse(times)).ToArray()),
                ("y", upper.Concat(Enumerable.Reverse(lower)).ToArray()),
                ("mode", "lines"),
                ("hoverinfo", "skip"),
                ("fill", "toself"),
                ("fillcolor", Palette.Translucent(colour, opacity: pen.Dashed ? 0.12 : 0.2)),
                ("line", PlotlyObjects.Stroke(colour, width: times.Length == 1 ? 1 : 0))
            );
    }

    private void MeanLine(object[] times, double?[] means, double?[] lower, double?[] upper, Pen pen)
    {
        string interval = $"{pen.Field("customdata[0]")} to {pen.Field("customdata[1]")}";
        Add(pen)
            .Set(
                ("x", times),
                ("y", means),
                ("customdata", lower.Zip(upper, (from, to) => new[] { from, to }).ToArray()),
                ("mode", times.Length == 1 ? "markers" : "lines"),
                ("line", PlotlyObjects.Stroke(Palette.Lines[pen.Colour], width: 1.5, pen.Dashed ? "4px,3px" : "solid")),
                ("showlegend", pen.InLegend && pen.Series is not null),
                PlotlyObjects.HoverBox($"{pen.Hover}<br>%{{x}}: {pen.Field("y")} ({interval})")
            );
    }

    private Trace2D Add(Pen pen) =>
        Add().Set(("name", Words.Label(pen.Series ?? pen.Category)), ("legendgroup", $"series{pen.Colour}"));
}
