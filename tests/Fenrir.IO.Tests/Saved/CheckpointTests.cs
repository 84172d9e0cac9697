namespace Fenrir.IO.Tests;

public sealed class CheckpointTests : IDisposable
{
    private const int Fitted = 8;

    private static readonly long[] Counts = [100, 50, 30];
    private static readonly Lazy<Posterior> Fit = new(() => FitOf(Fitted));

    private readonly ScratchFolder folder = new();

    private string State => folder["state"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_save_adds_only_the_series_that_changed()
    {
        TrackerSet trackers = Following(1000);
        using var checkpoint = TrackerCheckpoint.Open(State, trackers);
        long whole = new FileInfo(State).Length;

        checkpoint.Save();
        Assert.Equal(whole, new FileInfo(State).Length);
        trackers.Update("n7", Fitted + 2, Counts);
        checkpoint.Save();

        Assert.InRange(new FileInfo(State).Length - whole, 1, 2 * whole / 1000);
        AssertHolds(trackers, State);
    }

    [Fact]
    public void A_later_run_goes_on_from_updates_and_forgettings()
    {
        TrackerSet trackers = Following(3);
        using (var checkpoint = TrackerCheckpoint.Open(State, trackers))
        {
            trackers.Forget("n0");
            trackers.Forget("n1");
            checkpoint.Save();
            trackers.Update("n1", Fitted + 3, Counts);
            trackers.Update("n2", Fitted + 4, Counts);
        }

        TrackerSet later = Fit.Value.TrackMany();
        using var again = TrackerCheckpoint.Open(State, later);

        Assert.Equal<string>(["n1", "n2"], later.Series());
        Assert.Equal(trackers.Update("n2", Fitted + 5, Counts), later.Update("n2", Fitted + 5, Counts));
    }

    /// <summary>A kill leaves some of a part's bytes, and the earlier count of parts.</summary>
    [Fact]
    public void A_save_that_is_cut_short_at_any_byte_leaves_the_one_before()
    {
        TrackerSet trackers = Following(2);
        TrackerCheckpoint.Open(State, trackers).Dispose();
        byte[] before = File.ReadAllBytes(State);
        var journal = new TrackerJournal(State, trackers);
        trackers.WatchChanges();
        journal.Compact(default);
        trackers.Update("n0", Fitted + 2, Counts);
        journal.TryAppend();
        byte[] after = File.ReadAllBytes(State);

        for (int length = before.Length; length < after.Length; length++)
        {
            Assert.Equal<TimePoint?>(Fitted + 1, Read([.. before, .. after[before.Length..length]])[0].LastTime);

            // A copy that lacks what the file has counted is no such thing.
            Assert.Contains("is truncated", Assert.Throws<InputException>(() => Read(after[..length])).Message);
        }

        Assert.Equal<TimePoint?>(Fitted + 2, Read(after)[0].LastTime);
        Assert.Contains(
            "is damaged",
            Assert.Throws<InputException>(() => Read([.. after[..40], 1, .. after[41..]])).Message
        );

        static TrackerSnapshot[] Read(byte[] bytes) => [.. TrackerFile.ReadFrom(new MemoryStream(bytes))];
    }

    [Fact]
    public async Task Compacting_keeps_what_is_appended_meanwhile()
    {
        TrackerSet trackers = Following(3000);
        var journal = new TrackerJournal(State, trackers);
        trackers.WatchChanges();
        journal.Compact(default);

        for (int round = 0, changed = 0; round < 3; round++)
        {
            Task compacting = LongCall.RunAsync(journal.Compact, default);
            while (!compacting.IsCompleted)
            {
                trackers.Update($"n{changed++ % 3000}", Fitted + 2, Counts);
                Assert.True(journal.TryAppend());
            }

            await compacting;
            AssertHolds(trackers, State);
        }
    }

    [Fact]
    public void A_file_that_was_removed_is_written_again()
    {
        TrackerSet trackers = Following(3);
        using var checkpoint = TrackerCheckpoint.Open(State, trackers);
        File.Delete(State);
        trackers.Update("n0", Fitted + 2, Counts);

        checkpoint.Save();

        AssertHolds(trackers, State);
    }

    [Fact]
    public void Nothing_that_a_file_holds_is_lost_by_opening_it()
    {
        TrackerSet trackers = Fit.Value.TrackMany();
        using (TrackerCheckpoint.Open(State, trackers))
        {
            trackers.Update("a", Fitted + 1, Counts);
            Assert.Equal("state-in-use", Refusal(Fit.Value.TrackMany()).Code);
            Assert.Throws<InvalidOperationException>(() => TrackerCheckpoint.Open(folder["other"], trackers));
        }

        Assert.Contains("have had samples too", Refusal(Following(1)).Text);
        Assert.Contains("has reached 9", Refusal(FitOf(Fitted - 1).TrackMany()).Text);
        AssertHolds(trackers, State);

        List<Message> told = [];
        TrackerCheckpoint.Open(State, FitOf(Fitted + 1).TrackMany(), told.Add).Dispose();
        Assert.Equal("state-restarted", Assert.Single(told).Code);
        Assert.Equal(["state"], Directory.GetFiles(folder.Root).Select(Path.GetFileName));

        Message Refusal(TrackerSet other) =>
            Assert.Throws<InputException>(() => TrackerCheckpoint.Open(State, other)).Refusal;
    }

    private static Posterior FitOf(int steps)
    {
        IEnumerable<CountRow> rows =
            from series in (string[])["a", "b"]
            from time in Enumerable.Range(1, steps)
            select CountRow.Of(time, [100 + (7 * (time % 3)), 50 + time, series[0] - 70], series);
        var brief = new SampleOptions
        {
            Draws = 20,
            Warmup = 30,
            Chains = 1,
            Threads = 1,
        };
        return Model.Of(Component.Level()).Sample(CountTable.FromRows(["x", "y", "z"], rows), brief);
    }

    private static TrackerSet Following(int series)
    {
        TrackerSet trackers = Fit.Value.TrackMany();
        for (int place = 0; place < series; place++)
        {
            trackers.Update($"n{place}", Fitted + 1, [100, 50, place % 50]);
        }

        return trackers;
    }

    private static void AssertHolds(TrackerSet trackers, string path)
    {
        TrackerSet saved = Fit.Value.TrackMany();
        saved.Restore(TrackerFile.Load(path));
        Assert.Equal<string>(trackers.Series(), saved.Series());
        Assert.All(saved.Series(), series => Assert.Equal(trackers.Current(series)[0], saved.Current(series)[0]));
    }
}
