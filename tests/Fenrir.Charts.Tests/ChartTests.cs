using System.Text.Json.Nodes;
using static Fenrir.Charts.Tests.ChartJson;

namespace Fenrir.Charts.Tests;

public sealed class ChartTests
{
    private const double Rounding = 1e-4;

    [Fact]
    public void Trajectories_draw_the_samples_the_interval_and_the_mean_on_a_date_axis()
    {
        Posterior fit = Fits.Seatbelts;
        var chart = new ChartJson(FitCharts.Trajectories(fit, ["rear", "front"]));
        Estimate[] front = SharesOf("front", fit.Proportions());
        JsonNode[] panel = chart.Panel(2);

        Assert.Equal(["rear", "front"], chart.Headings);
        Expect.Close(
            fit.Counts.Rows.Select(row => (double)row.Counts[1] / row.Total),
            Numbers(panel[0]["y"]),
            Rounding
        );
        Expect.Close(
            [.. front.Select(share => share.Upper), .. front.Select(share => share.Lower).Reverse()],
            Numbers(panel[1]["y"]),
            Rounding
        );
        Expect.Close(front.Select(share => share.Mean), Numbers(panel[2]["y"]), Rounding);
        Assert.Equal(("date", "1969-01"), ((string)chart.Layout["xaxis2"]["type"], (string)panel[2]["x"][0]));
    }

    [Fact]
    public void A_sure_change_leads_a_noisy_rare_category_and_one_never_seen()
    {
        var random = new Random(1);
        CountTable counts = Fits.Table(
            ["noisy", "unseen", "rising", .. Fits.Names("steady", 17)],
            ["1"],
            60,
            (time, category) =>
                category switch
                {
                    0 => random.Next(3) == 0 ? 40 : 0,
                    1 => 0,
                    2 => 2000 + (30 * time),
                    _ => 10_000 + random.Next(1000),
                }
        );
        var chart = new ChartJson(FitCharts.Trajectories(Fits.Quick(counts, Model.Of(Component.Level(0.05)))));

        Assert.Equal("rising", chart.Headings[0]);
        Assert.DoesNotContain("unseen", chart.Headings);
        Assert.Contains(
            "the 12 of 20 categories that changed most against their uncertainty; the rest are in composition.csv",
            chart.Caption
        );
    }

    [Fact]
    public void Of_many_series_the_deepest_are_overlaid_and_all_are_stacked()
    {
        Posterior fit = Fits.Quick(Fits.Wavy(3, 47, 5));
        var chart = new ChartJson(FitCharts.Trajectories(fit));

        Assert.Equal(["s44", "s45", "s46", "s47"], chart.Legend);
        Assert.Distinct(chart.TracesInLegend.Select(trace => (string)trace["line"]["color"]));
        Assert.Contains("the 4 of 47 series", chart.Caption);
        Assert.Equal(47, new ChartJson(FitCharts.Composition(fit)).Headings.Length);
    }

    [Fact]
    public void Thinning_a_long_series_keeps_its_ends_and_a_single_spike()
    {
        Posterior fit = Fits.Quick(
            Fits.Table(["spiky", "steady"], ["1"], 35_000, (time, category) =>
                (time, category) == (12_345, 0) ? 90_000 : 1000
            )
        );
        var chart = new ChartJson(FitCharts.Trajectories(fit, ["spiky"]));
        double[] times = Numbers(chart.Traces[2]["x"]);

        Assert.InRange(times.Length, 500, 1000);
        Assert.Equal(times.Order(), times);
        Assert.Superset(new HashSet<double> { 0, 12_345, 34_999 }, times.ToHashSet());
        Assert.Contains("thinned", chart.Caption);
    }

    [Fact]
    public void Thinned_points_meet_every_phase_of_a_cycle() =>
        Assert.Equal(
            24,
            Thinning.Scattered([.. Enumerable.Range(0, 2402)], 102).Select(hour => hour % 24).Distinct().Count()
        );

    [Fact]
    public void Layers_and_the_pooled_rest_add_up_to_one()
    {
        Posterior fit = Fits.Quick(
            Fits.Table(Fits.Names("c", 14), ["1"], 8, (time, category) => (1000 * (category + 1)) + time)
        );
        var chart = new ChartJson(FitCharts.Composition(fit));

        Assert.Equal([.. Enumerable.Reverse(Fits.Names("c", 14)).Take(10), "(4 more categories)"], chart.Legend);

        // The rest is what the layers leave, so the sum alone would hold for any layers.
        Expect.Close(SharesOf("c14", fit.Proportions()).Select(s => s.Mean), Numbers(chart.Traces[0]["y"]), Rounding);
        Expect.Close(SharesOf("c5", fit.Proportions()).Select(s => s.Mean), Numbers(chart.Traces[9]["y"]), Rounding);
        Expect.Close(
            Enumerable.Repeat(1.0, 8),
            Enumerable.Range(0, 8).Select(time => chart.Traces.Sum(layer => (double)layer["y"][time])),
            Rounding
        );
    }

    [Fact]
    public void Thin_layers_get_a_shorter_axis()
    {
        var chart = new ChartJson(
            FitCharts.Composition(Fits.Quick(Fits.Table(Fits.Names("c", 200), ["1"], 4, (_, _) => 1000)))
        );

        Assert.InRange((double)chart.Layout["yaxis"]["range"][1], 0.05, 0.1);
        Assert.Contains("stops short", chart.Caption);
    }

    [Fact]
    public void Components_show_each_contribution_with_its_interval()
    {
        var chart = new ChartJson(FitCharts.Components(Fits.Seatbelts, ["front"]));
        Estimate shift = Fits.Seatbelts.Contribution("shift").Summarize().Last("front");
        JsonNode line = chart.Panel(3)[1];

        Assert.Equal(["<b>level</b> front", "<b>season</b> front", "<b>shift</b> front"], chart.Headings);
        Expect.Close(
            [0, shift.Mean, shift.Lower, shift.Upper],
            [(double)line["y"][0], (double)line["y"][191], .. Numbers(line["customdata"][191])],
            Rounding
        );
    }

    [Fact]
    public void A_forecast_follows_the_recent_history()
    {
        Prediction forecast = Fits.Seatbelts.Forecast(13);
        JsonNode[] panel = new ChartJson(FitCharts.Forecast(Fits.Seatbelts, forecast, ["rear"])).Panel(1);

        Assert.InRange(panel[2]["x"].AsArray().Count, 30, 40);
        Assert.Equal(("1984-12", "1985-01"), ((string)panel[2]["x"].AsArray()[^1], (string)panel[4]["x"][0]));
        Estimate[] rear = SharesOf("rear", forecast.Proportions());
        Expect.Close(rear.Select(share => share.Mean), Numbers(panel[4]["y"]), Rounding);
    }

    [Fact]
    public void Correlations_keep_the_order_that_was_asked_for()
    {
        var chart = new ChartJson(FitCharts.Correlations(Fits.Seatbelts, ["rear", "drivers", "front"]));
        Summary expected = Fits.Seatbelts.Covariance().Correlations.Summarize();

        Assert.Equal(
            ["rear", "drivers", "front"],
            chart.Layout["yaxis"]["ticktext"].AsArray().Select(label => (string)label)
        );
        Expect.Close([1, expected[2, 0].Mean, expected[2, 1].Mean], Numbers(chart.Traces[0]["z"][0]), Rounding);
    }

    [Fact]
    public void Correlations_put_like_with_like_and_dot_the_clear_pairs()
    {
        // Odd categories swing together, against the even ones.
        CountTable counts = Fits.Table(Fits.Names("c", 4), ["1"], 40, (time, category) =>
            (time + category) % 2 == 0 ? 20_000 : 1000
        );
        var chart = new ChartJson(FitCharts.Correlations(Fits.Quick(counts)));
        string[] labels = [.. chart.Layout["yaxis"]["ticktext"].AsArray().Select(label => (string)label)];
        double[] across = Numbers(chart.Traces[1]["x"]);
        double[] down = Numbers(chart.Traces[1]["y"]);

        Assert.Equal(labels[0] is "c1" or "c3", labels[1] is "c1" or "c3");
        Assert.Equal(12, across.Length);
        Assert.All(across.Zip(down), dot => Assert.NotEqual(dot.First, dot.Second));

        Posterior still = Fits.Quick(Fits.Table(Fits.Names("c", 30), ["1"], 4, (_, _) => 1000));
        Assert.Empty(Numbers(new ChartJson(FitCharts.Correlations(still, ["c1", "c2"])).Traces[1]["x"]));
    }

    [Fact]
    public void Traces_show_learned_parameters_by_chain_then_the_slowest_quantities()
    {
        var chart = new ChartJson(FitCharts.Traces(Fits.Seatbelts));
        string[] names = [.. chart.Headings.Select(heading => heading.Split("<br>")[0])];

        Assert.Equal(
            ["level.variance", "covariance.scale", "level.initialScale", "season.initialScale", "shift.initialScale"],
            names[..5]
        );
        Assert.Equal(["drivers", "front", "rear"], names[5..].Order());
        Assert.Equal(["1", "2"], chart.Legend);
        Expect.Close(
            Fits.Seatbelts.Parameters().Last("level.variance")[30..],
            Numbers(chart.Panel(1)[1]["y"]),
            Rounding
        );
    }

    [Fact]
    public void A_value_that_is_not_finite_is_blank_and_is_declared()
    {
        var figure = new Figure("Title", "Guide.");

        Assert.Equal([0.33333, null, null], figure.Values([1.0 / 3, double.NaN, double.PositiveInfinity]));
        Assert.Contains("not being finite: 2 values", new ChartJson(figure.Captioned()).Caption);
    }

    [Fact]
    public void Bad_choices_are_refused_with_the_mend()
    {
        double[,] transition = new double[1, 1];
        double[,] variance = new double[1, 1];
        transition[0, 0] = 1;
        variance[0, 0] = 0.1;
        Model raw = Model.FromMatrices(new StepMatrices([1], transition, variance));
        Posterior other = Fits.Quick(Fits.Wavy(3, 8, 4), raw);

        Refused("'back', for which there is nothing to draw. Choose among 'drivers'", () =>
            FitCharts.Trajectories(Fits.Seatbelts, ["back"])
        );
        Refused("'categories' has 0 names", () => FitCharts.Composition(Fits.Seatbelts, []));
        Refused("from 1 to 7. Spread them", () => FitCharts.Trajectories(other, series: other.Counts.Series));
        Refused("raw matrices", () => FitCharts.Components(other));
        Refused("another fit", () => FitCharts.Forecast(other, Fits.Seatbelts.Forecast(1)));
        Refused("path is empty", () => Report.Write(other, ""));

        static void Refused(string words, Action call) =>
            Assert.Contains(words, Assert.Throws<InputException>(call).Message);
    }

    private static Estimate[] SharesOf(string category, Draws proportions) =>
        [.. proportions.Summarize().Estimates().Where(share => share.Name == category)];
}
