using System.Reflection;
using System.Runtime.CompilerServices;

namespace Fenrir.Tests;

public class PosteriorTests
{
    private static readonly CountTable Counts = Data.Small(series: 2);

    [Theory]
    [InlineData("exact")]
    [InlineData("bootstrap")]
    [InlineData("learned")]
    public void One_seed_gives_the_same_numbers_on_any_number_of_threads(string method)
    {
        double[] Run(int threads, long seed, int memory = 100)
        {
            Posterior fit =
                method == "exact"
                    ? Model.Default.Sample(
                        Counts,
                        new SampleOptions
                        {
                            Draws = 64,
                            Warmup = 30,
                            Threads = threads,
                            Seed = seed,
                            MemoryMegabytes = memory,
                        }
                    )
                    : (method == "learned" ? Model.Default : Data.Known).Bootstrap(
                        Counts,
                        new BootstrapOptions
                        {
                            Draws = 64,
                            Warmup = 30,
                            Threads = threads,
                            Seed = seed,
                            MemoryMegabytes = memory,
                        }
                    );
            return
            [
                .. fit.States("level").All(),
                .. fit.Parameters().All(),
                .. fit.Covariance().Entries.All(),
                .. fit.Forecast(2).Counts(100).All(),
            ];
        }

        Assert.Equal(Run(1, 7), Run(2, 7));
        Assert.Equal(Run(1, 7), Run(4, 7, memory: 0));
        Assert.NotEqual(Run(1, 7), Run(1, 8));
    }

    [Fact]
    public void Draws_in_a_mapped_file_equal_those_in_memory()
    {
        // Large enough that pages are handed back to the system on the way.
        CountTable counts = Data.Small(30, 200);
        double[] Means(int memory) =>
            [
                .. Data
                    .Known.Bootstrap(counts, new BootstrapOptions { MemoryMegabytes = memory })
                    .States("level")
                    .Summarize()
                    .Estimates()
                    .Select(cell => cell.Mean),
            ];
        Assert.Equal(Means(1024), Means(0));
    }

    [Fact]
    public void Merged_chains_equal_one_run()
    {
        Posterior Run(int first, int chains, long seed = 1) =>
            Model.Default.Sample(
                Counts,
                new SampleOptions
                {
                    Draws = 20 * chains,
                    Warmup = 30,
                    Chains = chains,
                    FirstChain = first,
                    Seed = seed,
                }
            );
        Assert.Equal(Run(1, 3).States("level").All(), Posterior.Merge([Run(3, 1), Run(1, 2)]).States("level").All());
        Assert.Contains(
            "Chain 2 is in two",
            Assert.Throws<InputException>(() => Posterior.Merge([Run(2, 1), Run(1, 2)])).Message
        );
        Assert.Contains(
            "seed",
            Assert.Throws<InputException>(() => Posterior.Merge([Run(1, 1), Run(2, 1, seed: 2)])).Message
        );
    }

    [Fact]
    public void Coordinates_agree_with_their_definitions()
    {
        Posterior fit = Data.Known.Bootstrap(Counts, new BootstrapOptions { Draws = 13 });
        double[,] shares = fit.Proportions().Row(5);
        double[] x = [.. Enumerable.Range(0, 4).Select(d => Math.Log(shares[9, d]))];
        IEnumerable<double> In(Coordinates coordinates) =>
            fit.States("level", coordinates)
                .Row(5)
                .Flat()
                .Chunk(coordinates.NamesFor(fit.Categories).Length)
                .ElementAt(9);
        Expect.Close(x.Select(value => value - x.Average()), In(Coordinates.Clr), 1e-12);
        Expect.Close(x[..3].Select(value => value - x[3]), In(Coordinates.Alr), 1e-12);
        Expect.Close(x[1..].Select(value => value - x[0]), In(Coordinates.AlrAgainst("c1")), 1e-12);
        Expect.Close(
            x[..3].Select((value, d) => Math.Sqrt((3.0 - d) / (4 - d)) * (value - x[(d + 1)..].Average())),
            In(Coordinates.Ilr),
            1e-12
        );
        Assert.Equal<string>(["c2", "c3", "c4"], fit.States("level", Coordinates.AlrAgainst("c1")).Columns);
        Assert.Contains(
            "'c9'",
            Assert.Throws<InputException>(() => fit.States("level", Coordinates.AlrAgainst("c9"))).Message
        );
    }

    [Theory]
    [InlineData(4, 30, false)]
    [InlineData(30, 5, false)]
    [InlineData(30, 5, true)]
    public void The_covariance_has_the_right_mean_and_is_joint_with_the_states(int categories, int steps, bool subset)
    {
        // Counts this deep pin η, so the draws follow the closed forms given η.
        CountTable counts = Data.Small(categories, steps, depth: 1_000_000_000_000);
        Posterior fit = Data.Known.Bootstrap(counts, new BootstrapOptions { Draws = 6000, Plain = true });
        StateMoments given = Data
            .Known.Density(counts)
            .Smooth(
                Data.Matrix(steps, categories - 1, (t, d) =>
                    Math.Log((double)counts.Rows[t].Counts[d] / counts.Rows[t].Counts[^1])
                )
            );
        CovarianceDraws covariance = fit.Covariance(Coordinates.Alr, subset ? ["c1", "c2"] : null);
        double[,] first = covariance.Entries.Row(0);
        double[,] second = covariance.Entries.Row(1);
        Expect.Mean(given.Scatter()[0, 0] / (given.DegreesOfFreedom - categories), first.Column(0));
        Expect.Mean(given.Scatter()[0, 1] / (given.DegreesOfFreedom - categories), first.Column(1));
        Expect.Close(first[7, 1] / Math.Sqrt(first[7, 0] * second[7, 1]), covariance.Correlations.Row(0)[7, 1], 1e-6);
        Expect.Distributed(
            fit.InitialStates("level", Coordinates.Alr)
                .Row(0)
                .Column(0)
                .Zip(first.Column(0), (state, variance) =>
                    (state - given.InitialMean("1")[0, 0]) / Math.Sqrt(variance * given.InitialRowCovariance("1")[0, 0])
                ),
            z => MathNet.Numerics.Distributions.Normal.CDF(0, 1, z)
        );
        Expect.Mean(
            1,
            fit.States("level", Coordinates.Alr)
                .Row(2)
                .Column(0)
                .Zip(first.Column(0), (state, variance) =>
                    Math.Pow(state - given.Mean(2)[0, 0], 2) / (variance * given.RowCovariance(2)[0, 0])
                )
        );

        double[,] centred = fit.Covariance().Entries.Row(0);
        Expect.Close(0, Enumerable.Range(0, categories).Sum(d => centred[3, d]), 1e-5);
    }

    [Fact]
    public void With_defaults_the_order_of_categories_changes_only_Monte_Carlo_error()
    {
        CountTable counts = Data.Small(5, 40, depth: 40);
        var reversed = CountTable.FromRows(
            counts.Categories.Reverse(),
            counts.Rows.Select(row => CountRow.Of(row.Occasion.Time, row.Counts.Reverse()))
        );
        Estimate[] Fit(CountTable table) =>
            Model.Default.Sample(table, new SampleOptions { Draws = 4000 }) is var fit
                ?
                [
                    .. fit.States("level")
                        .Summarize()
                        .Estimates()
                        .Concat(fit.Parameters().Summarize().Estimates())
                        .OrderBy(cell => (cell.Time, cell.Name)),
                ]
                : [];
        double[] z =
        [
            .. Fit(counts)
                .Zip(Fit(reversed), (a, b) => (a.Mean - b.Mean) / double.Hypot(a.MonteCarloError, b.MonteCarloError)),
        ];
        Assert.InRange(z.Max(Math.Abs), 0, 4.5);
        Assert.InRange(z.Average(value => value * value), 0.4, 2);
    }

    [Fact]
    public void Progress_is_reported_and_cancellation_stops_the_fit()
    {
        using var stop = new CancellationTokenSource();
        var progress = new Listener(stop);
        Assert.Throws<OperationCanceledException>(() =>
            Model.Default.Sample(Counts, new SampleOptions { Draws = 40_000 }, progress, stop.Token)
        );
        Assert.Equal(("sampling", 41_200), (progress.Last.Stage, progress.Last.Total));
        Assert.InRange(progress.Last.Done, 1, 1000);
    }

    [Fact]
    public void One_fit_serves_many_threads()
    {
        Posterior fit = Data.Known.Bootstrap(Counts, new BootstrapOptions { Draws = 100 });
        JointDensity density = Data.Known.Density(Counts);
        double Work(int i) =>
            fit.Forecast(2).Proportions().Summarize()[1, i % 4].Mean
            + fit.Track("1").Update(40, [1, 2, 3, i]).PValue
            + density.Gradient(Data.Matrix(60, 3, (t, _) => t % (i + 1)))[7, 1];
        Assert.Equal(
            Enumerable.Range(0, 40).AsParallel().AsOrdered().WithDegreeOfParallelism(8).Select(Work).ToArray(),
            Enumerable.Range(0, 40).Select(Work)
        );
    }

    [Fact]
    public void No_public_member_lets_a_value_be_changed()
    {
        Type[] types = typeof(Model).Assembly.GetExportedTypes();
        Assert.DoesNotContain(types.Where(type => !type.IsEnum).SelectMany(type => type.GetFields()), field =>
            !field.IsInitOnly && !field.IsLiteral
        );
        Assert.DoesNotContain(
            types.SelectMany(type =>
                type.GetProperties(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
            ),
            property =>
                property.PropertyType.IsArray
                || (
                    property.GetSetMethod() is { } setter
                    && !setter.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit))
                )
        );

        double[,] transition =
        {
            { 1 },
        };
        JointDensity density = Model
            .FromMatrices(new StepMatrices([1], transition, transition))
            .WithCovariancePrior(CovariancePrior.Identity(1))
            .Density(Counts);
        double before = density.Smooth(new double[60, 3]).RowCovariance(3)[0, 0];
        transition[0, 0] = 5;
        Assert.Equal(before, density.Smooth(new double[60, 3]).RowCovariance(3)[0, 0]);
    }

    private sealed class Listener(CancellationTokenSource stop) : IProgress<FitProgress>
    {
        public FitProgress Last { get; private set; }

        public void Report(FitProgress value)
        {
            Last = value;
            stop.Cancel();
        }
    }
}
