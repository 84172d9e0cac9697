using System.Text.Json.Nodes;
using Plotly.NET;

namespace Fenrir.Charts.Tests;

/// <summary>A chart as plotly.js receives it.</summary>
internal sealed class ChartJson(GenericChart chart)
{
    private readonly JsonNode root = JsonNode.Parse(GenericChart.toJson(chart));

    public JsonNode Layout => root["layout"];

    public JsonNode[] Traces => [.. root["data"].AsArray()];

    public string Caption => ((string)Layout["title"]["text"]).Replace("<br>", " ", StringComparison.Ordinal);

    public string[] Headings => [.. Layout["annotations"].AsArray().Select(heading => (string)heading["text"])];

    public JsonNode[] TracesInLegend => Array.FindAll(Traces, trace => (bool)trace["showlegend"]);

    public string[] Legend => [.. TracesInLegend.Select(trace => (string)trace["name"])];

    public static double[] Numbers(JsonNode array) => [.. array.AsArray().Select(value => (double)value)];

    /// <summary>The traces of a panel, counting from 1.</summary>
    public JsonNode[] Panel(int number) =>
        Array.FindAll(Traces, trace => (string)trace["xaxis"] == (number == 1 ? "x" : $"x{number}"));
}
