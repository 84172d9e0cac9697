namespace Fenrir.Tests;

public class TrackerSetTests
{
    private const int Fitted = 12;

    private static readonly SampleOptions Brief = new()
    {
        Draws = 20,
        Warmup = 30,
        Chains = 1,
        Threads = 1,
    };
    private static readonly long[] Counts = [100, 50, 30, 20];

    private static readonly CountTable History = new Walks(4, Fitted, 200) { Series = 4, CovariatesAt = DoseAt }
        .Counts(seed: 1)
        .WithLabel("arm", row => row.Occasion.Series is "s0" or "s1" ? "drug" : "placebo");

    private static readonly Model Parts = Model.Of(
        Component.Level().Shared(),
        Component.Level(name: "own"),
        Component.Regression("dose"),
        Component.LevelShift(Fitted - 3).Shared()
    );

    private static readonly Lazy<Posterior> WithFactors = new(() => Parts.WithFactors(1).Sample(History, Brief));
    private static readonly Lazy<Posterior> Full = new(() => Parts.WithFullCovariance().Sample(History, Brief));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Series_on_many_threads_get_the_numbers_of_trackers_alone(bool hasFactors)
    {
        Posterior fit = (hasFactors ? WithFactors : Full).Value;
        var later = new Walks(4, 30, 200)
        {
            Series = 40,
            HasHeavyTails = true,
            JumpChance = 0.02,
            TimeAt = time => Fitted + time,
            CovariatesAt = DoseAt,
        };
        CountRow[][] series = [.. later.Counts(seed: 2).Rows.Chunk(later.Steps)];
        TrackerSet trackers = fit.TrackMany();

        // The threads take turns at every series, and read others while those change.
        var together = new List<TrackerReport[]>();
        for (int step = 0; step < later.Steps; step++)
        {
            together.Add([
                .. series
                    .AsParallel()
                    .AsOrdered()
                    .WithDegreeOfParallelism(4)
                    .Select(own =>
                    {
                        trackers.Current("s0");
                        return trackers.Observe(own[step]);
                    }),
            ]);
        }

        foreach ((int place, CountRow[] own) in series.Index())
        {
            Tracker alone = fit.Track(own[0].Occasion.Series);
            Assert.Equal(own.Select(alone.Observe), together.Select(step => step[place]));
            Assert.Equal<CategoryEstimate>(alone.Predict(99), trackers.Predict(alone.Series, 99));
            Assert.Equal<string>(alone.StaleCategories(), trackers.StaleCategories(alone.Series));
        }

        Assert.Equal(40, trackers.Count);
    }

    [Fact]
    public void Replicates_of_one_series_on_many_threads_all_count()
    {
        TrackerSet trackers = WithFactors.Value.TrackMany();
        Tracker alone = WithFactors.Value.Track("new");

        Parallel.For(0, 400, _ => trackers.UpdateWith("new", Fitted + 1, Counts, [1]));
        for (int i = 0; i < 400; i++)
        {
            alone.UpdateWith(Fitted + 1, Counts, [1]);
        }

        Assert.Equal<CategoryEstimate>(alone.Current(), trackers.Current("new"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_steady_update_allocates_nothing_even_when_changes_are_listed(bool hasFactors)
    {
        TrackerSet trackers = (hasFactors ? WithFactors : Full).Value.TrackMany();
        string[] names = [.. Enumerable.Range(0, 50).Select(place => $"s{place}")];
        var estimates = new CategoryEstimate[Counts.Length];
        Covariates dose = DoseAt(1);
        Array.ForEach(names, name => trackers.Update(name, Fitted, Counts, dose));
        trackers.WatchChanges();
        int time = Fitted;

        Expect.NoAllocation(() =>
        {
            string name = names[++time];
            trackers.Update(name, time, Counts, dose);
            trackers.UpdateWith(name, time, Counts, [0.5]);
            trackers.Current(name, estimates);
            trackers.PredictWith(name, time + 1, [1], estimates);
            trackers.IsStale(name);
        });
    }

    [Fact]
    public void Covariates_given_as_numbers_stay_with_their_series()
    {
        TrackerSet trackers = WithFactors.Value.TrackMany();
        trackers.UpdateWith("a", Fitted + 1, Counts, [5]);
        CategoryEstimate[] before = [.. trackers.Current("a")];

        trackers.UpdateWith("b", Fitted + 1, Counts, [-5]);
        trackers.UpdateWith("c", Fitted + 1, Counts, [9]);

        Assert.Equal(before, trackers.Current("a"));
        Assert.Equal(before, trackers.Snapshot("a").Resume().Current());
    }

    [Fact]
    public void A_refused_sample_begins_no_series_and_changes_none()
    {
        TrackerSet trackers = WithFactors.Value.TrackMany();
        trackers.UpdateWith("a", Fitted + 2, Counts, [1]);
        CategoryEstimate[] before = [.. trackers.Current("a")];

        Refused.Saying("4 categories", () => trackers.UpdateWith("b", Fitted + 1, [1, 2], [1]));
        Refused.Saying("series 'a' at 13 is before", () => trackers.UpdateWith("a", Fitted + 1, Counts, [1]));
        Refused.Saying("Name the series", () => trackers.Observe(CountRow.Of(Fitted + 3, Counts)));
        Refused.As(Codes.UnknownSeries, () => trackers.Current("b"));

        Assert.Equal<string>(["a"], trackers.Series());
        Assert.Equal(before, trackers.Current("a"));
        Assert.Null(trackers.LastTime("b"));
        Assert.Equal<TimePoint?>(Fitted, trackers.LastTime("s0"));
    }

    [Fact]
    public void A_series_may_join_as_late_as_the_others_have_come()
    {
        TrackerSet trackers = WithFactors.Value.TrackMany();
        Refused.As(Codes.TimeLeap, () => trackers.UpdateWith("late", 200, Counts, [1]));
        trackers.UpdateWith("idle", Fitted + 1, Counts, [1]);
        for (int time = 40; time <= 200; time += 40)
        {
            trackers.UpdateWith("s0", time, Counts, [1]);
        }

        trackers.UpdateWith("late", 200, Counts, [1]);

        Refused.As(Codes.TimeLeap, () => trackers.UpdateWith("mistyped", 2000, Counts, [1]));
        Refused.As(Codes.TimeLeap, () => trackers.UpdateWith("idle", 200, Counts, [1]));
    }

    [Fact]
    public void A_forgotten_series_begins_again_unless_it_is_restored()
    {
        TrackerSet trackers = WithFactors.Value.TrackMany();
        SampleScore first = trackers.UpdateWith("a", Fitted + 1, Counts, [1]);
        trackers.UpdateWith("b", Fitted + 5, Counts, [1]);
        CategoryEstimate[] known = [.. trackers.Current("b")];

        Assert.Empty(trackers.ForgetIdle(TimeSpan.FromDays(1)));
        Assert.Equal("a", Assert.Single(trackers.ForgetBefore(Fitted + 5)).Series);
        Assert.Equal(first, trackers.UpdateWith("a", Fitted + 1, Counts, [1]));
        Assert.True(trackers.Forget("a"));
        Assert.False(trackers.Forget("a"));
        TrackerSnapshot idle = Assert.Single(trackers.ForgetIdle(TimeSpan.Zero));
        Assert.Equal(0, trackers.Count);

        Refused.As(Codes.StateOfOtherFit, () => Restored(Full.Value.TrackMany(), idle));
        Assert.Equal(known, Restored(trackers, idle).Current("b"));

        static TrackerSet Restored(TrackerSet set, TrackerSnapshot snapshot)
        {
            set.Restore([snapshot]);
            return set;
        }
    }

    [Fact]
    public void New_series_start_from_their_own_group_and_stay_in_it()
    {
        using Posterior fit = Model
            .Of(Component.Level().SharedBy("arm"), Component.Level(name: "own"))
            .Sample(History, Brief);
        TrackerSet trackers = fit.TrackMany();
        SampleScore Begin(string series, string arm) =>
            trackers.Update(series, Fitted + 1, Counts, Covariates.None.With("arm", arm));

        Assert.Equal(Begin("a", "drug"), Begin("b", "drug"));
        Assert.NotEqual(Begin("c", "drug"), Begin("d", "placebo"));
        Refused.Saying("began with 'drug'", () => Begin("a", "placebo"));
        Refused.Saying("was fitted with 'drug'", () => Begin("s0", "placebo"));
        Refused.Saying("'placebo'", () => Begin("e", "plcebo"));
        Refused.Saying("has no value", () => trackers.Update("e", Fitted + 1, Counts));
        Assert.Equal<string>(["a", "b", "c", "d"], trackers.Series());
    }

    [Fact]
    public async Task Trackers_outlive_their_fit_which_can_be_awaited_off_the_pool()
    {
        var threads = new ThreadsSeen();
        TrackerSet trackers;
        using (Posterior fit = await Parts.WithFactors(1).SampleAsync(History, Brief, threads))
        {
            trackers = await fit.TrackManyAsync();
        }

        Assert.Equal([false], threads.WereOfPool.Distinct());
        Assert.Equal(
            WithFactors.Value.Track("new").UpdateWith(Fitted + 1, Counts, [1]),
            trackers.UpdateWith("new", Fitted + 1, Counts, [1])
        );
    }

    [Fact]
    public async Task An_awaited_fit_that_is_stopped_ends_as_cancelled()
    {
        using var stop = new CancellationTokenSource();
        var endless = new SampleOptions { Warmup = 50_000_000, Threads = 1 };
        Task<Posterior> fit = Parts.SampleAsync(History, endless, null, stop.Token);
        stop.CancelAfter(50);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => fit);
        Assert.True(fit.IsCanceled);
    }

    private static Covariates DoseAt(int time) => Covariates.None.With("dose", time % 3);

    private sealed class ThreadsSeen : IProgress<FitProgress>
    {
        public List<bool> WereOfPool { get; } = [];

        public void Report(FitProgress value) => WereOfPool.Add(Thread.CurrentThread.IsThreadPoolThread);
    }
}
