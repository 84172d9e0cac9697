using System.Net;
using System.Text.RegularExpressions;

namespace Fenrir.Charts.Tests;

public sealed class BrowserTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public async Task Every_chart_of_a_report_is_drawn_and_shows_names_as_they_were_written()
    {
        Report.Write(Fits.Hostile, folder["report.html"]);
        LoadedPage page = await Chromium.Load(folder["report.html"], folder["profile"]);
        string[] charts = DrawnCharts(page);

        Assert.Empty(page.Console);
        Assert.Equal(6, charts.Length);
        Assert.All(charts, chart => Assert.Matches("class=\"js-line\" d=\"M|<image ", chart));
        Assert.Superset(Fits.HostileNames.Append("</script><u>").Append("%{y}").ToHashSet(), Labels(charts[0]));
        Assert.All([charts[1], charts[4]], chart => Assert.Superset(Fits.HostileNames.ToHashSet(), Labels(chart)));
    }

    [SkippableFact]
    public async Task A_saved_chart_is_drawn_and_a_script_error_would_be_heard()
    {
        FitCharts.Save(FitCharts.Trajectories(Fits.Seatbelts), folder["chart.html"]);
        File.AppendAllText(folder["chart.html"], "<script>throw new Error('planted')</script>");
        LoadedPage page = await Chromium.Load(folder["chart.html"], folder["profile"]);

        Assert.Contains("planted", Assert.Single(page.Console));
        Assert.Superset(new HashSet<string> { "front", "1980", "30%" }, Labels(Assert.Single(DrawnCharts(page))));
    }

    private static string[] DrawnCharts(LoadedPage page) =>
        [
            .. Regex
                .Matches(page.Dom, "data-state=\"drawn\".*?<script", RegexOptions.Singleline)
                .Select(match => match.Value),
        ];

    /// <summary>Text that Plotly had read as markup would have child elements, and would not match.</summary>
    private static HashSet<string> Labels(string chart) =>
        [.. Regex.Matches(chart, ">([^<>]+)</text>").Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))];
}
