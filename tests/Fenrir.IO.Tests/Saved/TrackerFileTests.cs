using System.Globalization;

namespace Fenrir.IO.Tests.Saved;

public sealed class TrackerFileTests
{
    /// <summary>The CSV file was written by the run that saved the tracker, in the midst of a rise of `rear`.</summary>
    [Fact]
    public void A_version_3_tracker_opens_with_what_it_had_adapted()
    {
        TrackerSnapshot saved = TrackerFile.Load(Repository.Fixture("Saved/adapted-v3.tracker")).Single();
        Tracker tracker = saved.Resume();
        Assert.Contains("rear", tracker.StaleCategories());
        Assert.Single(saved.Filter.State.LastSamples);

        AssertIsAsWritten(tracker, "adapted-v3");
    }

    [Theory]
    [InlineData("trackers-v3")]
    [InlineData("trackers-v4")]
    [InlineData("factor-trackers-v4")]
    public void A_tracker_opens_with_its_shared_states(string name) =>
        AssertIsAsWritten(TrackerFile.Load(Repository.Fixture($"Saved/{name}.tracker")).Single().Resume(), name);

    /// <summary>
    /// Each is a checkpoint of several parts. The factor model's was saved with a jump in doubt, which this row
    /// settles.
    /// </summary>
    [Theory]
    [InlineData("trackers-v4", new long[] { 400, 70, 0, 30 })]
    [InlineData("factor-trackers-v4", new long[] { 100, 790, 110 })]
    public void A_version_4_tracker_scores_its_next_sample_as_it_did(string name, long[] counts)
    {
        TrackerSnapshot saved = TrackerFile.Load(Repository.Fixture($"Saved/{name}.tracker")).Single();
        string[] written = File.ReadAllLines(Repository.Fixture($"Saved/{name}.next.csv"))[1].Split(',');

        SampleScore score = saved.Resume().Update(written[1], counts, saved.Filter.State.Covariates);

        double[] expected = Array.ConvertAll(written[2..5], cell => double.Parse(cell, CultureInfo.InvariantCulture));
        Expect.Close(expected, [score.Surprise, score.PValue, score.LogProbability], 1e-6);
    }

    [Fact]
    public void A_version_1_tracker_opens_as_one_that_has_seen_nothing_amiss()
    {
        TrackerSnapshot saved = TrackerFile.Load(Repository.Fixture("Saved/trackers-v1.tracker")).Single();
        Assert.Null(saved.Filter.State.LastSamples);
        Assert.All(saved.Filter.State.Watches, watch => Assert.Equal(default, watch));
    }

    private static void AssertIsAsWritten(Tracker tracker, string name)
    {
        string[] lines = File.ReadAllLines(Repository.Fixture($"Saved/{name}.tracked.csv"));
        Dictionary<string, string> written = lines[0].Split(',').Zip(lines[^1].Split(',')).ToDictionary();
        IEnumerable<double> Written(string suffix) =>
            tracker.Categories.Select(category =>
                double.Parse(written[category + suffix], CultureInfo.InvariantCulture)
            );
        Expect.Close(Written(".q2.5"), tracker.Current().Select(share => share.Lower), 1e-6);
        Expect.Close(Written(".next.q97.5"), tracker.Predict(written["nextTime"]).Select(share => share.Upper), 1e-6);
    }
}
