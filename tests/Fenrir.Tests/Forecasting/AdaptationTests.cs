using Fenrir.Kernels;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>
/// Trackers that meet what their fit never saw: thirty steady samples are fitted, and then one category moves.
/// </summary>
public class AdaptationTests(ITestOutputHelper output)
{
    private const int Fitted = 30;
    private const int Tracked = 40;

    private static readonly long[] SteadyCounts = [480, 320, 200];

    private static readonly SampleOptions Brief = new()
    {
        Draws = 200,
        Chains = 1,
        Warmup = 150,
    };

    /// <summary>The moving category's log abundance, so many steps after the fit.</summary>
    private static readonly Dictionary<string, Func<int, double>> Paths = new()
    {
        ["slow sweep"] = t => -3 + (0.1 * t),
        ["quick sweep"] = t => -5 + Math.Min(0.8 * t, 8),
        ["jump"] = t => t < 5 ? -4 : 0,
        ["decline"] = t => -0.15 * t,
        ["wave"] = t => -2 + (2 * Math.Sin(t / 5.0)),
    };

    private static readonly Dictionary<string, Model> Models = new()
    {
        ["level"] = Model.Default,
        ["trend"] = Model.Of(Component.Trend()),
        ["the paper's level"] = Model.Default.WithFullCovariance(),
        ["the paper's trend"] = Model.Of(Component.Trend()).WithFullCovariance(),
        ["stiff"] = Model
            .Of(Component.Level(0.01))
            .WithInitialVariance(1e8)
            .WithCovariancePrior(CovariancePrior.Exchangeable(1e-4)),
    };

    public static IEnumerable<object[]> Changes() =>
        from path in Paths.Keys
        from model in Models.Keys
        select new object[] { path, model };

    [Theory]
    [MemberData(nameof(Changes))]
    public void Intervals_recover_and_few_rows_are_wrong_without_a_flag(string path, string model)
    {
        (int Categories, int Depth)[] sizes = [(2, 300), (3, 2000), (5, 100_000), (12, 5000)];
        (bool Covers, bool Stale)[] rows =
        [
            .. sizes.SelectMany(size => Follow(Models[model], Paths[path], size.Categories, size.Depth)),
        ];
        double covered = rows.ShareWhere(row => row.Covers);
        double silentlyWrong = rows.ShareWhere(row => !row.Covers && !row.Stale);
        output.WriteLine($"{path}, {model}: {covered:P0} covered, {silentlyWrong:P0} neither covered nor stale");
        Assert.InRange(covered, 0.8, 1);
        Assert.InRange(silentlyWrong, 0, 0.15);
    }

    [Fact]
    public void By_default_a_category_that_vanishes_is_flagged_and_followed_a_sample_later()
    {
        Tracker tracker = Steady(Family.Default).Track();
        Assert.InRange(tracker.Update(Fitted + 1, [600, 400, 0]).PValue, 0, 0.001);
        for (int time = Fitted + 2; time < 100; time++)
        {
            Assert.InRange(tracker.Observe(CountRow.Of(time, [600, 400, 0])).Filtered[2].Proportion, 0, 0.003);
        }
    }

    [Fact]
    public void A_category_that_vanishes_keeps_the_tracker_stale()
    {
        Tracker tracker = Steady(Family.Papers).Track();
        for (int time = Fitted + 1; time < 100; time++)
        {
            TrackerReport report = tracker.Observe(CountRow.Of(time, [600, 400, 0]));
            Assert.True(report.Stale);
            Assert.InRange(report.Filtered[2].Proportion, 0, 0.003);
        }

        Assert.Contains("C", tracker.StaleCategories());
    }

    [Fact]
    public void One_outlier_is_flagged_and_then_forgotten()
    {
        Tracker tracker = Steady(Family.Papers).Track();
        Assert.True(tracker.Observe(CountRow.Of(Fitted + 1, [100, 100, 800])).Stale);
        TrackerReport after = tracker.Observe(CountRow.Of(Fitted + 2, SteadyCounts));
        Assert.False(after.Stale);
        Assert.InRange(0.2, after.Filtered[2].Lower, after.Filtered[2].Upper);
    }

    [Fact]
    public void After_a_jump_it_settles_at_the_new_shares_without_allocating()
    {
        Tracker tracker = Steady(Family.Papers).Track();
        long[] after = [240, 160, 600];
        double time = Fitted;
        int staleRows = 0;
        Expect.NoAllocation(() =>
        {
            for (int i = 0; i < 200; i++)
            {
                time++;
                tracker.Update(time, i < 100 ? SteadyCounts : after);
                staleRows += tracker.Stale ? 1 : 0;
            }
        });
        Assert.True(staleRows > 0);
        Assert.False(tracker.Stale);
        Assert.InRange(tracker.Current()[2].Proportion, 0.59, 0.61);
    }

    [Fact]
    public void Rare_categories_are_covered_although_the_common_ones_are_well_counted()
    {
        Model model = Model
            .Of(Component.Level(0.05))
            .WithInitialVariance(4)
            .WithCovariancePrior(CovariancePrior.Exchangeable(2));
        List<bool> covered = [.. Enumerable.Range(0, 20).SelectMany(seed => CoverageOfRareCells(model, seed))];
        double coverage = covered.ShareWhere(inside => inside);
        output.WriteLine($"{coverage:P0} of {covered.Count} rare cells are covered");
        Assert.InRange(coverage, 0.85, 0.99);
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void A_steady_rare_category_is_covered_from_the_first_row(Family family)
    {
        var rows = Enumerable
            .Range(3, 12)
            .SelectMany(categories => Follow(Model.Default.In(family), _ => -7, categories, 20_000));
        double covered = rows.ShareWhere(row => row.Covers);
        output.WriteLine($"{covered:P0} of steady rare rows are covered");
        Assert.InRange(covered, 0.9, 1);
    }

    /// <summary>The fit leaves its share open over several nats, so counts within that range are no news.</summary>
    [Fact]
    public void A_category_never_counted_is_followed_within_its_interval_without_an_alarm()
    {
        const int Rare = 11;
        const int Seen = 200;
        const double RateAfter = 0.5;
        long CountOf(int time, int d) =>
            d < Rare ? (long)(1000 * Math.Exp(0.8 * Math.Sin((1 + d) * time * time)))
            : time > Seen && time % 2 == 0 ? 1
            : 0;
        CountTable counts = Data.Table(Data.Steps(Seen + 40), Rare + 1, CountOf);
        Tracker tracker = Model.Of(Component.Level(0.05)).WithFullCovariance().Sample(counts.UpTo(Seen), Brief).Track();
        Assert.InRange(tracker.Current()[Rare].Upper * counts.Rows[Seen].Total, RateAfter, double.MaxValue);

        Assert.DoesNotContain(counts.Rows[Seen..].Select(tracker.Observe), report => report.Stale);
    }

    [SkippableTheory]
    [InlineData("gut-level")]
    [InlineData("gut-trend")]
    [InlineData("four-states")]
    [InlineData("gut-level", Family.Default)]
    [InlineData("four-states", Family.Default)]
    public void Few_rows_of_real_data_are_stale(string name, Family family = Family.Papers)
    {
        CountTable counts = Data.SharedCounts(name);
        ILookup<string, CountRow> series = counts.Rows.ToLookup(row => row.Occasion.Series);
        var middles = series.ToDictionary(rows => rows.Key, rows => rows.ElementAt(rows.Count() / 2).Occasion.Time);
        bool IsFitted(CountRow row) => row.Occasion.Time <= middles[row.Occasion.Series];
        Model model = family == Family.Papers ? Data.SharedModel(name) : Model.Default;
        Posterior fit = model.Sample(counts.Where(IsFitted), Brief);
        var reports = new List<TrackerReport>();
        foreach (IGrouping<string, CountRow> rows in series)
        {
            Tracker tracker = fit.Track(rows.Key);
            reports.AddRange(rows.SkipWhile(IsFitted).Select(tracker.Observe));
        }

        output.WriteLine($"{name}: {reports.Count(report => report.Stale)} of {reports.Count} rows are stale");
        Assert.InRange(reports.ShareWhere(report => report.Stale), 0, 0.05);
    }

    private static Posterior Steady(Family family)
    {
        CountTable counts = Data.Table(Data.Steps(Fitted), 3, (_, d) => SteadyCounts[d]);
        return Models[family == Family.Papers ? "stiff" : "level"].Sample(counts, Brief);
    }

    /// <summary>For each tracked cell of a simulated table that is rare, whether its 95% interval holds.</summary>
    private static IEnumerable<bool> CoverageOfRareCells(Model model, int seed)
    {
        const int FittedSteps = 200;
        const double RareShare = 0.001;
        const double NormalQuantile = 1.96;
        var shape = new SimulationOptions
        {
            Categories = 6,
            Steps = 600,
            Depth = 200,
            Seed = seed,
        };
        Simulation truth = model.Simulate(shape);
        double[,] levels = truth.States("level");
        Tracker tracker = model.Sample(truth.Counts.UpTo(FittedSteps), Brief).Track();
        for (int t = FittedSteps; t < shape.Steps; t++)
        {
            TrackerReport report = tracker.Observe(truth.Counts.Rows[t]);
            foreach ((int d, CategoryEstimate estimate) in report.Filtered.Index())
            {
                if (estimate.Proportion < RareShare)
                {
                    yield return Math.Abs(estimate.Clr - levels[t, d]) < NormalQuantile * estimate.ClrSd;
                }
            }
        }
    }

    /// <summary>For each tracked row, whether the moving category's interval holds its true share.</summary>
    private static IEnumerable<(bool Covers, bool Stale)> Follow(
        Model model,
        Func<int, double> path,
        int categories,
        int depth
    )
    {
        // Sometimes the reference moves, and sometimes another.
        int moving = categories % 2 == 0 ? 0 : categories - 1;
        var random = new RandomSource(categories);
        var truths = new List<double>();
        var rows = new List<CountRow>();
        for (int time = 0; time < Fitted + Tracked; time++)
        {
            double[] logits = [.. Enumerable.Range(0, categories).Select(d => -2.0 * d / categories)];
            logits[moving] = path(Math.Max(0, time - Fitted));
            double[] shares = new double[categories];
            Composition.Normalise(logits, shares);
            truths.Add(shares[moving]);

            // The sampler overwrites shares with counts.
            double[] counts = [.. shares];
            CountSampler.Multinomial(ref random, depth, counts);
            rows.Add(CountRow.Of(time, counts));
        }

        var steady = CountTable.FromRows(Data.Names(categories), rows[..Fitted]);
        Tracker tracker = model.Sample(steady, Brief).Track();
        foreach ((CountRow row, double truth) in rows.Zip(truths).Skip(Fitted))
        {
            TrackerReport report = tracker.Observe(row);
            CategoryEstimate estimate = report.Filtered[moving];
            yield return (estimate.Lower <= truth && truth <= estimate.Upper, report.Stale);
        }
    }
}
