using System.Text.Json;

namespace Fenrir.Tests;

/// <summary>What a service passes on or stores comes back from System.Text.Json as it was.</summary>
public class JsonTests
{
    private static readonly CountTable Counts = Data.Case("arms-effect", "day", "subject", "arm");
    private static readonly Posterior Fit = Model.Default.Sample(
        Counts,
        new SampleOptions { Draws = 200, Warmup = 50 }
    );

    [Theory]
    [InlineData(JsonSerializerDefaults.General)]
    [InlineData(JsonSerializerDefaults.Web)]
    public void Results_come_back_equal(JsonSerializerDefaults defaults)
    {
        var options = new JsonSerializerOptions(defaults);
        CountRow row = CountRow
            .Of("15", [9, 0, 3], "s0", Covariates.None.With("arm", "ctl").With("x", 0.1))
            .WithUnasked(1);
        TrackerReport report = Fit.Track("s0").Observe(row);
        object[] results =
        [
            row,
            Counts.Rows[3],
            row.Occasion,
            row.Occasion.Covariates,
            report,
            report.Score,
            report.Filtered[0],
            Fit.Proportions().Summarize().Last("a", "s1"),
            Fit.Parameters().Summarize().Last("level.variance"),
            Fit.Covariance().Entries.Summarize()[1, 0],
            Fit.Effect("arm.drug").Changes(0.5)[0],
            Fit.Check(20).Statistics[1],
            Fit.Diagnose().Unresolved[0],
            Fit.Diagnose().Messages[0],
            new FitProgress("sampling", 1, 2),
            new ModeSearch(-1.5, 7, ModeStatus.Stalled),
        ];

        Assert.All(results, result =>
        {
            object read = JsonSerializer.Deserialize(
                JsonSerializer.Serialize(result, options),
                result.GetType(),
                options
            );
            Assert.Equal(result, read);
            Assert.Equal($"{result}", $"{read}");
        });
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void A_snapshot_goes_on_as_its_tracker_would(Family family)
    {
        Covariates arm = Covariates.None.With("arm", "ctl");
        Tracker tracker = Model.Default.In(family).Sample(Counts, new() { Draws = 200, Warmup = 50 }).Track("s0");
        tracker.Update(15, [10, 9000, 10], arm);
        string json = JsonSerializer.Serialize(tracker.Snapshot());
        Tracker resumed = JsonSerializer.Deserialize<TrackerSnapshot>(json).Resume();
        CountRow next = CountRow.Of(16, [10, 8000, 20], "s0", arm);

        // The wild sample leaves an alarm in the paper's model, and a jump in doubt in the factor model.
        Assert.Equal(family == Family.Papers, resumed.Stale);
        Assert.Equal(tracker.Observe(next), resumed.Observe(next));
        Assert.Throws<JsonException>(() =>
            JsonSerializer.Deserialize<TrackerSnapshot>(json.Replace("\"numbers\":[", "\"numbers\":[1,"))
        );
    }

    [Fact]
    public void Options_keep_what_was_left_open()
    {
        var options = new ScoringOptions { Fit = new BootstrapOptions { Plain = true } };
        FitOptions read = JsonSerializer.Deserialize<ScoringOptions>(JsonSerializer.Serialize(options)).Fit;

        Assert.Null(read.Draws);
        Assert.True(Assert.IsType<BootstrapOptions>(read).Plain);
    }

    [Fact]
    public void The_last_value_of_several_series_needs_a_name()
    {
        Refused.Saying("Name a series", () => Fit.Proportions().Last("a"));
        Refused.Saying("Name a series", () => Fit.Proportions().Summarize().Last("a"));
    }
}
