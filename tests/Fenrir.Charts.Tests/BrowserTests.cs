using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Fenrir.Charts.Tests;

public sealed class BrowserTests : IDisposable
{
    /// <summary>Chromium's narrowest window. The page in it is then narrowed to 390 pixels.</summary>
    private const int PhoneWindow = 500;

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

    [SkippableFact]
    public async Task Any_of_hundreds_of_categories_is_found_by_name_and_seen_on_a_log_scale()
    {
        string[] names = [.. Fits.Names("otu", 299), "<b>Last"];
        Posterior fit = Fits.Quick(CountTable.FromRows(names, Fits.Wavy(300, 6, 12).Rows));
        const string Search = """
            const search = document.querySelector("[type=search]");
            search.parentElement.querySelector("[type=checkbox]").checked = true;
            search.parentElement.querySelector("select").value = "s1";
            search.value = "<B>la";
            search.dispatchEvent(new Event("input"));
            const box = document.getElementById("finder");
            const [samples, , line] = box.data.filter(trace => trace.visible);
            const chosen = document.querySelector("[aria-pressed=true]").textContent;
            return [chosen, box.layout.yaxis.type, samples.y.at(-1), line.y.at(-1), ...line.customdata.at(-1)];
            """;
        JsonArray seen = await Ask(fit, Search);
        Estimate share = fit.Proportions().Summarize().Last("<b>Last", "s1");
        CountRow sample = fit.Counts.Rows[11];
        double[] expected = [(double)sample.Counts[^1] / sample.Total, share.Mean, share.Lower, share.Upper];

        Assert.Equal(("<b>Last", "log"), ((string)seen[0], (string)seen[1]));
        Assert.All(expected.Zip(seen.Skip(2)), pair =>
            Assert.Equal(1, (double)pair.Second / pair.First, tolerance: 1e-3)
        );
    }

    [SkippableFact]
    public async Task On_a_phone_nothing_overprints_splits_or_leaves_the_page()
    {
        string[] names = Fits.Names("k__Bacteria;p__Firmicutes;c__Clostridia;o__Clostridiales;g__", 14);
        Posterior fit = Fits.Shifted(names, raised: 3, "first subject", "second subject", "third subject");

        Assert.Empty(
            await Ask(
                fit,
                File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Fixtures", "phone.js")),
                PhoneWindow
            )
        );
    }

    [SkippableTheory]
    [InlineData(1200)]
    [InlineData(PhoneWindow)]
    public async Task A_comparison_leads_with_the_curves_of_its_groups(int width)
    {
        string[] labels = ["</script><u>", "%{y} under a diet with a long name"];
        IEnumerable<CountRow> rows =
            from subject in Enumerable.Range(0, 8)
            from time in Enumerable.Range(0, 6)
            let counts = Enumerable.Range(0, 9).Select(d => 500 + ((subject + 1) * (time + 2) * (d + 3) % 97))
            select CountRow.Of(
                time,
                counts.Select((count, d) => d == 7 ? count * (1 + (subject % 2 * time)) : count),
                $"s{subject}",
                Covariates.None.With("diet", labels[subject % 2])
            );
        Posterior fit = Model
            .Default.Comparing("diet", labels[0])
            .Sample(
                CountTable.FromRows(Fits.Names("c", 9), rows),
                new SampleOptions
                {
                    Draws = 100,
                    Warmup = 60,
                    Chains = 1,
                }
            );
        const string Leading = """
            const chart = document.querySelector(".js-plotly-plot");
            const texts = kind => [...chart.querySelectorAll(kind)].map(element => element.textContent);
            return [chart.id, texts(".annotation-text")[0], texts(".legendtext")[0], texts(".js-fill").length];
            """;
        if (width == PhoneWindow)
        {
            Assert.Empty(await Ask(fit, File.ReadAllText(Repository.Fixture("phone.js")), width));
            return;
        }

        JsonArray seen = await Ask(fit, Leading, width);
        Assert.Equal(("groups", "c8", labels[0]), ((string)seen[0], (string)seen[1], (string)seen[2]));
        Assert.InRange((int)seen[3], 6 * labels.Length, int.MaxValue);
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

    /// <summary>What a script returns, once the charts of a report are drawn.</summary>
    private async Task<JsonArray> Ask(Posterior fit, string script, int width = 1200)
    {
        Report.Write(fit, folder["report.html"]);
        string answer = "answer => (document.body.dataset.answer = JSON.stringify(answer))";
        string style = width == PhoneWindow ? "<style>html { width: 390px }</style>" : "";
        string asking = $"<script>chartsDrawn.then(() => {{ {script} }}).then({answer})</script>";
        string report = File.ReadAllText(folder["report.html"]);
        File.WriteAllText(
            folder["report.html"],
            report.Insert(report.IndexOf("</head>", StringComparison.Ordinal), style) + asking
        );
        LoadedPage page = await Chromium.Load(folder["report.html"], folder["profile"], width);

        Assert.Empty(page.Console);
        return JsonNode
            .Parse(WebUtility.HtmlDecode(Regex.Match(page.Dom, "data-answer=\"(.*?)\"").Groups[1].Value))
            .AsArray();
    }
}
