using Plotly.NET;

namespace Fenrir.Charts;

/// <summary>
/// Fills Plotly.NET's objects by plotly.js's attribute names. Keeping their types lets users restyle a chart.
/// </summary>
internal static class PlotlyObjects
{
    public static T Set<T>(this T target, params ReadOnlySpan<(string Name, object Value)> attributes)
        where T : DynamicObj.DynamicObj
    {
        foreach ((string name, object value) in attributes)
        {
            target.SetProperty(name, value);
        }

        return target;
    }

    public static Line Stroke(string colour, double width, string dash = "solid") =>
        new Line().Set(("color", colour), ("width", width), ("dash", dash));

    public static Font Lettering(int size) => new Font().Set(("size", size));

    /// <summary>
    /// The attribute for a hover box. The empty tag hides the second box, which has the trace's name.
    /// </summary>
    public static (string Name, object Value) HoverBox(string template) =>
        ("hovertemplate", $"{template}<extra></extra>");

    /// <summary>Dates go as text, because plotly.js would shift a number by the reader's time zone.</summary>
    public static object[] Times(IEnumerable<TimePoint> times) =>
        [.. times.Select(time => time.IsCalendar ? (object)AxisDate(time) : time.Value)];

    /// <summary>Plotly knows no weeks or quarters, so they are drawn at their first day.</summary>
    private static string AxisDate(TimePoint time) =>
        time.ToString().AsSpan().ContainsAny('W', 'Q')
            ? TimePoint.FromDateOnly(time.ToDateOnly()).ToString()
            : time.ToString().TrimEnd('Z');
}
