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
            "the 12 of 19 categories that changed most against their uncertainty; the rest are in composition.csv",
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

        Assert.Equal(["level.variance", "covariance.scale"], names[..2]);
        Assert.Equal(["drivers", "front", "rear"], names[2..].Order());
        Assert.Equal(["1", "2"], chart.Legend);
        Expect.Close(
            Fits.Seatbelts.Parameters().Last("level.variance")[30..],
            Numbers(chart.Panel(1)[1]["y"]),
            Rounding
        );
    }

    [Fact]
    public void Effects_are_intervals_in_the_coordinates_and_order_asked_for()
    {
        Coordinates view = Coordinates.AlrAgainst("rear");
        var chart = new ChartJson(FitCharts.Effects(Fits.Seatbelts, ["shift"], ["front", "drivers"], view));
        Estimate front = Fits.Seatbelts.Effects(view)[0].Draws.Summarize().Last("front");
        JsonNode points = Assert.Single(chart.Traces);

        Assert.Equal(["shift, from 1983-02"], chart.Headings);
        Assert.Equal("front", (string)chart.Layout["yaxis"]["ticktext"][0]);
        Expect.Close(
            [front.Mean, front.Mean - front.Lower, front.Upper - front.Mean],
            [(double)points["x"][0], (double)points["error_x"]["arrayminus"][0], (double)points["error_x"]["array"][0]],
            Rounding
        );
    }

    [Fact]
    public void Of_many_categories_an_effect_shows_those_that_it_moved()
    {
        var chart = new ChartJson(FitCharts.Effects(Fits.Shifted(Fits.Names("c", 40), raised: 3, "1")));

        Assert.Equal(
            Fits.Names("c", 3),
            chart.Layout["yaxis"]["ticktext"].AsArray().Take(3).Select(name => (string)name).Order()
        );
        Assert.Contains("the 12 of 40 categories", chart.Caption);
    }

    [Fact]
    public void Bands_chart_a_derived_quantity_from_its_summary_alone()
    {
        Summary diversity = Fits.Quick(Fits.Wavy(3, 2, 10)).Proportions().Shannon().Summarize();
        var chart = new ChartJson(FitCharts.Bands(diversity, title: "<i>Diversity"));
        Estimate[] second = [.. diversity.Estimates().Where(cell => cell.Series == "s2")];

        Assert.Equal(["shannon"], chart.Headings);
        Assert.Equal(["s1", "s2"], chart.Legend);
        Assert.StartsWith("<b>&lt;i&gt;Diversity</b>", chart.Caption);
        Expect.Close(second.Select(cell => cell.Upper), Numbers(chart.Traces[2]["y"])[..10], Rounding);
        Expect.Close(second.Select(cell => cell.Mean), Numbers(chart.Traces[3]["y"]), Rounding);
    }

    [Fact]
    public void A_line_marks_a_level_shift_in_the_series_and_times_that_it_touches()
    {
        Posterior fit = Fits.Quick(Fits.Wavy(3, 2, 60), Component.LevelShift(5, series: "s2"));
        JsonNode mark = Assert.Single(new ChartJson(FitCharts.Composition(fit)).Layout["shapes"].AsArray());

        Assert.Equal(("x2", 5.0, 5.0), ((string)mark["xref"], (double)mark["x0"], (double)mark["x1"]));
        Assert.Null(new ChartJson(FitCharts.Forecast(fit, fit.Forecast(2))).Layout["shapes"]);
        Assert.Equal(
            ["1983-02", "1983-02", "1983-02"],
            new ChartJson(FitCharts.Trajectories(Fits.Seatbelts))
                .Layout["shapes"]
                .AsArray()
                .Select(line => (string)line["x0"])
        );
    }

    [Fact]
    public void An_axis_follows_the_band_and_not_a_shallow_sample()
    {
        CountTable counts = Fits.Table(["rare", "common"], ["1"], 30, (time, category) =>
            time == 9 ? 1 - category : 50 + (950 * category)
        );
        var chart = new ChartJson(
            FitCharts.Trajectories(Fits.Quick(counts, Model.Of(Component.Level(0.001))), ["rare"])
        );
        double[] range = Numbers(chart.Layout["yaxis"]["range"]);

        Assert.All(Numbers(chart.Traces[1]["y"]), edge => Assert.InRange(edge, range[0], range[1]));
        Assert.InRange(range[1], 0.04, 0.2);
        Assert.Contains("leave out 1 outlying point", chart.Caption);
    }

    [Fact]
    public void A_shared_component_is_drawn_once()
    {
        Model model = Model.Of(Component.Level(0.5, name: "common").Shared(), Component.Level(0.5));
        var chart = new ChartJson(FitCharts.Components(Fits.Quick(Fits.Wavy(3, 3, 8), model), ["c1"]));

        Assert.Equal((2, 6), (chart.Panel(1).Length, chart.Panel(2).Length));
        Assert.Equal(["s1", "s2", "s3"], chart.Legend);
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
        Refused("no effects to chart", () => FitCharts.Effects(other));
        Refused("Choose among 'shift'", () => FitCharts.Effects(Fits.Seatbelts, ["law"]));
        Refused("has no times", () => FitCharts.Bands(other.Parameters().Summarize()));
        Refused("path is empty", () => Report.Write(other, ""));

        static void Refused(string words, Action call) =>
            Assert.Contains(words, Assert.Throws<InputException>(call).Message);
    }

    private static Estimate[] SharesOf(string category, Draws proportions) =>
        [.. proportions.Summarize().Estimates().Where(share => share.Name == category)];
}
