using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace Fenrir.Charts.Tests;

public sealed partial class ReportTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Path => folder["report.html"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_failed_verdict_comes_first_then_what_was_found_then_the_charts()
    {
        string page = Write(Fits.Seatbelts);

        Assert.Equal(
            [
                "What was found",
                "Proportions over time",
                "Composition",
                "Components",
                "Forecast",
                "Correlations",
                "Checks",
                "What was fitted",
            ],
            Captures(Heading(), page)
        );
        Assert.Equal(
            ["effects", "trajectories", "composition", "components", "forecast", "correlations", "traces"],
            Captures(ChartBox(), page)
        );
        string verdict = Before("What was found", page);
        Assert.Contains("The fit has not converged: do not rely on it yet", verdict);
        Assert.Contains(Fits.Seatbelts.Diagnose().Warnings[0], verdict);
        Assert.Contains($"Fenrir.Native {typeof(Posterior).Assembly.GetName().Version.ToString(3)}", verdict);
        UnresolvedStretch stretch = Fits.Seatbelts.Diagnose().Unresolved[0];
        Assert.Contains($"{stretch.Category}: {stretch.Series}, {stretch.From} to {stretch.To}", page);
        Assert.Contains("192 samples of 3 categories", page);
        Assert.Contains("level shift at 1983-02", page);
        Assert.DoesNotContain("NaN", page);
    }

    [Fact]
    public void Notes_on_the_data_are_at_the_top_and_idle_charts_are_left_out()
    {
        Posterior fit = Fits.Quick(Fits.Table(["a", "b"], ["1"], 9, (time, _) => time == 4 ? 0 : 500));
        string page = Write(fit);

        Assert.Contains(fit.Counts.Notes[0], Before("Proportions over time", page));
        Assert.Equal(["trajectories", "composition", "forecast"], Captures(ChartBox(), page));
        Assert.DoesNotContain("not being finite", page);
    }

    [Fact]
    public void A_model_with_covariates_shows_only_a_forecast_that_it_is_given()
    {
        Posterior fit = Fits.Quick(Fits.Wavy(3, 1, 10), Component.Regression("dose"));

        Assert.Contains("it needs future values of 'dose'", WebUtility.HtmlDecode(Write(fit)));
        Assert.Contains(
            "forecast",
            Captures(ChartBox(), Write(fit, fit.Forecast(1, [Covariates.None.With("dose", 1)])))
        );
    }

    [Theory]
    [InlineData(300, 4, 150, "of 300 categories")]
    [InlineData(1000, 7, 60, "finder-table")]
    [InlineData(4000, 1, 6, "of 4,000 categories")]
    [InlineData(12, 60, 120, "48 of 60 series")]
    [InlineData(12, 4, 2000, "thinned")]
    public void A_large_fit_stays_under_15_MB_and_says_what_is_left_out(
        int categories,
        int series,
        int times,
        string words
    )
    {
        string[] lineages = Fits.Names(new string('界', 150), categories);
        CountTable counts = Fits.Table(lineages, Fits.Names("s", series), times, (time, category) =>
            100 + (time * category % 97)
        );

        Assert.Contains(words, Write(Fits.Quick(counts, Component.Season(7, variance: 0.01))));
        Assert.InRange(new FileInfo(Path).Length, 3_000_000, 15_000_000);
    }

    [Fact]
    public void The_page_names_no_network_resource_and_keeps_the_licences()
    {
        Assert.DoesNotMatch(@"(?i)https?:|\b(src|href)\s*=|url\(|@import|<link", Write(Fits.Seatbelts));
        string whole = File.ReadAllText(Path);

        Assert.Contains("default-src 'none'", whole);
        Assert.Contains("Copyright 2012-2024, Plotly, Inc.", whole);
        Assert.Contains("ieee754. BSD-3-Clause License", whole);
    }

    [Fact]
    public void The_script_is_found_whatever_its_version()
    {
        string[] resources = ["Plotly.NET.favicon.png", "Plotly.NET.plotly-3.1.0.min.js.LICENSE.txt"];

        Assert.Equal(
            "Plotly.NET.plotly-3.1.0.min.js",
            Page.PlotlyScriptAmong([.. resources, "Plotly.NET.plotly-3.1.0.min.js"])
        );
        Assert.Throws<InvalidOperationException>(() => Page.PlotlyScriptAmong(resources));
    }

    [Fact]
    public void Names_reach_neither_html_nor_plotly_as_markup()
    {
        string page = Write(Fits.Hostile);

        Assert.Equal(Captures(ChartBox(), page).Length + 1, Regex.Count(page, "</script>"));
        Assert.All(["<b>", "<i>", "<u>", "<!--", "\\u003c/script", "\\u003ci>", "\"%{x}", "\"$x$"], markup =>
            Assert.DoesNotContain(markup, page)
        );
        Assert.Contains("&#37;{x}, series &#37;{y}", page);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("ar-SA")]
    public void The_culture_changes_nothing(string name)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            string expected = Write(Fits.Seatbelts);
            CultureInfo.CurrentCulture = new CultureInfo(name);
            Assert.Equal(expected, Write(Fits.Seatbelts));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Cancelling_leaves_the_earlier_file()
    {
        File.WriteAllText(Path, "earlier");

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Report.Write(Fits.Seatbelts, Path, cancellation: new CancellationToken(canceled: true))
        );
        Assert.Equal("earlier", File.ReadAllText(Path));
    }

    [Fact]
    public void A_page_replaces_the_earlier_file_and_a_bad_path_leaves_nothing()
    {
        File.WriteAllText(Path, "earlier");
        Assert.StartsWith("<!DOCTYPE html>", Write(Fits.Hostile));

        Assert.Contains("is a folder", Refusal(folder.Root));
        Assert.Contains("cannot be written", Refusal(folder["absent/report.html"]));
        Assert.Equal([Path], Directory.GetFileSystemEntries(folder.Root));

        static string Refusal(string path) =>
            Assert.Throws<InputException>(() => Report.Write(Fits.Hostile, path)).Message;
    }

    private static string[] Captures(Regex pattern, string page) =>
        [.. pattern.Matches(page).Select(match => match.Groups[1].Value)];

    private static string Before(string heading, string page) =>
        WebUtility.HtmlDecode(page[..page.IndexOf(heading, StringComparison.Ordinal)]);

    [GeneratedRegex("<h2>(.*?)</h2>")]
    private static partial Regex Heading();

    [GeneratedRegex("class=\"chart\" id=\"(\\w+)\"")]
    private static partial Regex ChartBox();

    [GeneratedRegex("<script id=\"plotly\">.*?</script>", RegexOptions.Singleline)]
    private static partial Regex PlotlyScript();

    /// <summary>The page without plotly.js.</summary>
    private string Write(Posterior fit, Prediction forecast = null)
    {
        Report.Write(fit, Path, forecast);
        return PlotlyScript().Replace(File.ReadAllText(Path), "");
    }
}
