using Fenrir.IO;

namespace Fenrir.Tests;

/// <summary>What every family of models must do, by each of its methods.</summary>
public sealed class ContractTests : IDisposable
{
    private const int DrawsPerChain = 16;

    private static readonly CountTable Counts = Trial
        .Simulate([1, 0, 0, 0], depth: 2000, seed: 1)
        .WithCovariate("dose", row => 50 + (row.Occasion.Time.Value % 2));

    private static readonly Model Parts = Model.Of(
        Component.Trend(),
        Component.Regression("dose"),
        Component.Regression("arm").Shared()
    );

    private static readonly Model FixedParts = Model
        .Of(Component.Trend(0.9, 0.1, 0.01), Component.Regression("dose"))
        .WithCovariancePrior(CovariancePrior.Exchangeable(0.5));

    /// <summary>A new family adds its own cases here.</summary>
    private static readonly Dictionary<string, Func<Run, Posterior>> Fits = new()
    {
        ["the paper's model"] = run => Parts.WithFullCovariance().Sample(Counts, run.Exact()),
        ["the factor model"] = run => Parts.WithFactors(2).Sample(Counts, run.Exact()),
        ["the factor model in single precision"] = run => Model.Default.WithFactors(1).Sample(Counts, run.Exact()),
        ["the factor model with a shared path"] = run =>
            Model
                .Of(Component.Trend().SharedBy("arm"), Component.Level(name: "own"))
                .WithFactors(1)
                .Sample(Counts, run.Exact()),
        ["the factor model with own shifts"] = run =>
            Model.Of(Component.Level(), Component.LevelShift(3)).Sample(Counts, run.Exact()),
        ["the bootstrap"] = run => Parts.Bootstrap(Counts, run.Bootstrap()),
        ["the independent bootstrap"] = run => FixedParts.Bootstrap(Counts, run.Bootstrap()),
    };

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Cases => [.. Fits.Keys];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_family_has_a_case() =>
        Assert.Equal(
            typeof(Model)
                .Assembly.GetTypes()
                .Where(type => type.IsClass && type.IsAssignableTo(typeof(IEngine)))
                .ToHashSet(),
            Fits.Values.Select(fit => fit(new Run()).Fit.Engine.GetType()).ToHashSet()
        );

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_saved_fit_comes_back_the_same(string name)
    {
        using Posterior fit = Fits[name](new Run());
        FitFile.Save(fit, folder["fit"]);
        using Posterior opened = FitFile.Open(folder["fit"]);

        Assert.Equal(Results(fit), Results(opened));
        Assert.Equal($"{fit}", $"{opened}");
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void So_does_its_tracker(string name)
    {
        using Posterior fit = Fits[name](new Run());
        FitFile.Save(fit, folder["fit"]);
        TrackerFile.Save([fit.Track("s1").Snapshot()], folder["tracker"]);
        using Posterior opened = FitFile.Open(folder["fit"]);
        TrackerSnapshot saved = TrackerFile.Load(folder["tracker"]).Single();

        Expect.Close(Tracked(fit.Track("s1")), Tracked(saved.Resume()), 1e-10);
        Assert.True(saved.Filter.SharesFitWith(opened.Track("s0").Snapshot().Filter));
        Assert.False(saved.Filter.SharesFitWith(Fits[name](new Run(Seed: 2)).Track("s1").Snapshot().Filter));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Merged_chains_equal_one_run(string name) =>
        Assert.Equal(
            Results(Fits[name](new Run(Chains: 3))),
            Results(Posterior.Merge([Fits[name](new Run(Chains: 1, FirstChain: 3)), Fits[name](new Run(Chains: 2))]))
        );

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_seed_decides_every_number_and_threads_and_memory_none(string name)
    {
        double[] onOneThread = Results(Fits[name](new Run(Threads: 1)));

        Assert.Equal(onOneThread, Results(Fits[name](new Run(Threads: 4, Megabytes: 0))));
        Assert.NotEqual(onOneThread, Results(Fits[name](new Run(Seed: 2))));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_parts_add_up_to_the_signal_and_that_gives_the_shares(string name)
    {
        using Posterior fit = Fits[name](new Run());
        using Prediction later = fit.Predict([Next.Occasion]);
        foreach (Trajectories states in new Trajectories[] { fit, later })
        {
            double[][] parts = [.. states.ComponentNames.Select(part => states.Contribution(part).All())];
            double[] signal = states.Signal().All();
            IEnumerable<double> shares = signal
                .Chunk(Counts.Categories.Length)
                .SelectMany(logs => logs.Select(log => Math.Exp(log) / logs.Sum(Math.Exp)));

            Expect.Close(signal, signal.Select((_, cell) => parts.Sum(part => part[cell])), 1e-9);
            Expect.Close(shares, states.Proportions().All(), 1e-9);
        }
    }

    private static CountRow Next =>
        CountRow.Of(6, [900, 300, 400, 400], "s1", Covariates.None.With("dose", 50).With("arm", "drug"));

    private static IEnumerable<double> Tracked(Tracker tracker)
    {
        TrackerReport report = tracker.Observe(Next);
        return [report.Score.LogProbability, .. report.Next.Select(share => share.Upper)];
    }

    private static double[] Results(Posterior fit) =>
        [
            .. fit.Parameters().All(),
            .. fit.StateNames.SelectMany(state => fit.States(state).All()),
            .. fit.Effects().SelectMany(effect => effect.Draws.All()),
            .. fit.LogRatios().All(),
            .. fit.Covariance().Entries.All(),
            .. fit.Predict([Next.Occasion]).Counts(100).All(),
            .. fit.Check(20).Statistics.Select(statistic => statistic.Upper),
            .. fit.Model.HasFactors ? fit.Residuals().Select(sample => sample.Noise) : [],
            .. Tracked(fit.Track("s1")),
        ];

    private sealed record Run(int Chains = 2, int FirstChain = 1, long Seed = 1, int Threads = 2, int Megabytes = 100)
    {
        public SampleOptions Exact() =>
            new()
            {
                Draws = Chains * DrawsPerChain,
                Warmup = 30,
                Chains = Chains,
                FirstChain = FirstChain,
                Seed = Seed,
                Threads = Threads,
                MemoryMegabytes = Megabytes,
            };

        public BootstrapOptions Bootstrap() =>
            new()
            {
                Draws = Chains * DrawsPerChain,
                Warmup = 30,
                Chains = Chains,
                FirstChain = FirstChain,
                Seed = Seed,
                Threads = Threads,
                MemoryMegabytes = Megabytes,
            };
    }
}
