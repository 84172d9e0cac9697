using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Fenrir.IO;

namespace Fenrir.Charts.Tests;

public sealed class FindingsTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_effect_leads_as_a_factor_against_the_reference()
    {
        var options = new ReportOptions { Coordinates = Coordinates.AlrAgainst("rear") };
        Estimate front = Fits.Seatbelts.Effects(options.Coordinates)[0].Draws.Summarize().Last("front");
        string text = Text(Fits.Seatbelts, options);

        Expect.Close(
            [Math.Exp(front.Mean), Math.Exp(front.Lower), Math.Exp(front.Upper)],
            RangeAfter("shift, from 1983-02: the ratio of 'front' to 'rear' is multiplied by", text),
            1e-3
        );
        Assert.Contains("does not say whether an absolute amount rose or fell", text);
        Assert.DoesNotContain("geometric mean", text);
    }

    [Fact]
    public void An_isometric_log_ratio_is_not_called_a_factor()
    {
        string text = Text(Fits.Seatbelts, new ReportOptions { Coordinates = Coordinates.Ilr });

        Assert.Contains("the isometric log-ratio of", text);
        Assert.DoesNotContain("multiplied by", text);
    }

    [Fact]
    public void The_changed_categories_are_those_at_the_stated_rate()
    {
        Posterior fit = Fits.Shifted(Fits.Names("c", 40), raised: 15, "1");
        string text = Text(fit, new ReportOptions { FalseSignRate = 0.001 });
        string list = text[
            text.IndexOf("Categories that changed", StringComparison.Ordinal)..text.IndexOf(
                "What rose",
                StringComparison.Ordinal
            )
        ];

        Assert.Contains("At a false-sign rate of 0.1%, 15 of 40 categories changed", text);
        Assert.Equal(Fits.Names("c", 15).Order(), Regex.Matches(list, @"\bc\d+").Select(match => match.Value).Order());
    }

    [Theory]
    [InlineData(null, "unit of time", 1)]
    [InlineData("10", "10 units of time", 10)]
    public void Growth_is_given_over_the_chosen_time(string? per, string words, int length)
    {
        const double Rate = 0.05;
        CountTable counts = Fits.Table(["new", "old"], ["1"], 40, (time, category) =>
            category == 0 ? (int)(5000 * Math.Exp(Rate * time)) : 10_000
        );
        Posterior fit = Fits.Quick(counts, Model.Of(Component.Level(0.0001), Component.Drift()));
        var options = new ReportOptions
        {
            Coordinates = Coordinates.Alr,
            GrowthPer = per is null ? null : TimeStep.Parse(per),
        };
        string lead = $"Growth per {words} is clearest at time 39: the ratio of 'new' to 'old' is multiplied by";

        Assert.Equal(Rate, Math.Log(RangeAfter(lead, Text(fit, options))[0]) / length, tolerance: 0.005);
    }

    [Fact]
    public void What_rose_and_fell_agrees_with_the_contrast_of_the_two_times()
    {
        Posterior fit = Fits.Shifted(["up", "down"], raised: 1, "1");
        Estimate up = fit.Proportions().Change(0, 39).Summarize().Last("up");
        string text = Text(fit);

        Assert.Matches("Rose most: 'up', from .*\n.*Fell most: 'down'", text);
        Expect.Close([100 * up.Mean, 100 * up.Lower, 100 * up.Upper], RangeAfter("a change of", text), 0.01);
    }

    [Fact]
    public void Where_nothing_moved_nothing_is_claimed()
    {
        CountTable counts = Fits.Table(["a", "b", "c"], ["1"], 20, (time, category) =>
            1000 + (50 * ((time + category) % 2))
        );
        string text = Text(Fits.Quick(counts, Model.Of(Component.Level(0.001), Component.LevelShift(10))));

        Assert.Contains("No clear effect of shift", text);
        Assert.Contains("no category changed", text);
        Assert.DoesNotContain("Rose most", text);
    }

    [Fact]
    public void The_predictive_check_and_the_meaning_of_each_parameter_are_given()
    {
        string text = Text(Fits.Seatbelts);

        Assert.All(Fits.Seatbelts.Check().Statistics, feature =>
            Assert.Matches(
                $"{feature.Name} [A-Z].*\\. {Words.Show(feature.Observed, "G4")} {Words.Show(feature.Lower, "G4")} to",
                text
            )
        );
        Assert.All(Fits.Seatbelts.Parameters().Columns, name => Assert.Matches($"{name} (How|The) ", text));
        Assert.Contains("'slope' that lasts", ParameterMeaning.Of(new("slope", ParameterKind.Damping)));
        Assert.Contains("'a.b' that lasts", ParameterMeaning.Of(new("a.b", ParameterKind.Coefficient)));
    }

    [Fact]
    public void Files_are_named_without_their_folders()
    {
        string secret = Directory.CreateDirectory(folder["my-study, by me as a folder"]).FullName;
        string table = Path.Combine(secret, "counts.csv");
        string sheet = Path.Combine(secret, "sheet.csv");
        File.WriteAllText(table, "id,a,b\ns1,50,60\ns2,55,65\ns3,52,70\ns4,9,9\n");
        File.WriteAllText(sheet, "id,day\ns1,1\ns2,2\ns3,3\n");
        CountTable counts = CountFile.Read(table, "day", options: new TableOptions { Samples = sheet });
        string text = Text(Fits.Quick(counts));

        Assert.DoesNotContain(counts.Notes, note => note.Contains(secret, StringComparison.Ordinal));
        Assert.Contains("from counts.csv.", text);
        Assert.Contains("since sheet.csv has no row", text);
        Assert.DoesNotContain("my-study", File.ReadAllText(folder["report.html"]));
    }

    [Theory]
    [InlineData(-0.3561, -0.4423, -0.2688, "−0.356 (−0.442 to −0.269)")]
    [InlineData(0.00001, -0.2, 0.3, "0.000 (−0.200 to 0.300)")]
    [InlineData(1.00031, 1.00012, 1.00049, "1.00031 (1.00012 to 1.00049)")]
    [InlineData(2e-7, 1e-7, 3.5e-7, "2e−7 (1e−7 to 3.5e−7)")]
    public void An_interval_has_the_digits_that_tell_its_ends_apart(
        double mean,
        double lower,
        double upper,
        string text
    ) => Assert.Equal(text, Words.Range(mean, lower, upper));

    private static double[] RangeAfter(string lead, string text)
    {
        Match match = Regex.Match(text.Replace('−', '-'), Regex.Escape(lead) + @" (\S+) \((\S+) to (\S+)\)");
        Assert.True(match.Success, text);
        return
        [
            .. match.Groups.Values.Skip(1).Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture)),
        ];
    }

    /// <summary>The words of a report, without its scripts and tags.</summary>
    private string Text(Posterior fit, ReportOptions options = null)
    {
        Report.WriteWith(options ?? new ReportOptions(), fit, folder["report.html"]);
        string page = Regex.Replace(File.ReadAllText(folder["report.html"]), "(?s)<(script|style).*?</\\1>", "");
        return WebUtility.HtmlDecode(Regex.Replace(page, "(<[^>]+>)+", " "));
    }
}
