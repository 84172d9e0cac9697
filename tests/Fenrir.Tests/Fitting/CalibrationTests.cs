using System.Globalization;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>
/// Simulation-based calibration: where truth is drawn from the prior, its rank among a right posterior's draws is
/// uniform. FENRIR_SBC_RUNS sets the number of simulated tables for a longer run.
/// </summary>
public class CalibrationTests(ITestOutputHelper output)
{
    /// <summary>
    /// Shared among about 160 tests of uniformity, so that a right sampler fails one run in sixty.
    /// </summary>
    private const double Level = 1e-4;

    private const int Draws = 400;

    private static readonly int Runs = int.Parse(
        Environment.GetEnvironmentVariable("FENRIR_SBC_RUNS") ?? "200",
        CultureInfo.InvariantCulture
    );

    [SkippableTheory]
    [InlineData(1, 5000, 3, 12)]
    [InlineData(1, 4, 3, 12)]
    [InlineData(2, 5000, 3, 12)]
    [InlineData(2, 4, 3, 12)]
    [InlineData(1, 60, 20, 3)]
    [InlineData(1, 3000, 44, 2)]
    [InlineData(1, 150, 203, 2)]
    public void The_exact_sampler_gives_uniform_ranks(int states, int depth, int categories, int steps)
    {
        LongStudy.SkipUnlessWanted(isLong: states > 1 || categories > 3);
        Assert.InRange(LeastPValue(states, depth, categories, steps, Sample), Level, 1);
    }

    [SkippableTheory]
    [InlineData(true, 5000, 2)]
    [InlineData(true, 4, 8)]
    [InlineData(false, 4, 8)]
    public void Shared_states_give_uniform_ranks(bool moves, int depth, int series)
    {
        LongStudy.SkipUnlessWanted(isLong: series > 2);

        // Two series are stacked in one filter, and eight are not.
        Component shared = moves ? Component.Level(Prior.InverseGamma(3, 1), "common") : Component.Drift();
        Model model = WithPriors(
            shared.WithInitialScale(Prior.LogNormal(-2, 0.5)).Shared(),
            Component.Level(Prior.InverseGamma(3, 1))
        );
        var shape = new Shape(depth, Categories: 3, Steps: 24 / series, series);
        Assert.InRange(LeastPValue(model, shape, Sample), Level, 1);
    }

    [Fact]
    public void A_sampler_with_the_wrong_degrees_of_freedom_fails() =>
        Assert.InRange(
            LeastPValue(1, 4, 3, 12, (model, counts, seed) =>
                Sample(model.WithCovariancePrior(model.Covariance.WithDegreesOfFreedom(6 + 3)), counts, seed)
            ),
            0,
            Level
        );

    [Fact]
    public void The_bootstrap_fails_on_sparse_counts()
    {
        Assert.InRange(LeastPValue(1, 4, 3, 12, Bootstrap), 0, Level);

        static Posterior Bootstrap(Model model, CountTable counts, int seed) =>
            ResultJudge.Run(
                Families.EngineFor(Design.Of(model, counts)),
                new BootstrapOptions
                {
                    Draws = Draws,
                    Warmup = 50,
                    Chains = 1,
                    Threads = 1,
                    Seed = seed,
                },
                ResultView.Usual,
                new Workers(Threads: 1)
            );
    }

    /// <summary>
    /// Calibration needs the very model that made the table, with any category that it never counted.
    /// </summary>
    private static Posterior Sample(Model model, CountTable counts, int seed) =>
        ResultJudge.Run(Families.EngineFor(Design.Of(model, counts)), Options(seed), ResultView.Usual, new Workers(1));

    private static Model WithPriors(params Component[] components) =>
        Model
            .Of(components)
            .WithInitialVariance(1)
            .WithCovariancePrior(CovariancePrior.Exchangeable(Prior.LogNormal(0, 0.4)));

    private static SampleOptions Options(int seed) =>
        new()
        {
            Draws = Draws,
            Warmup = 150,
            Chains = 1,
            Threads = 1,
            Seed = seed,
        };

    private double LeastPValue(
        int states,
        int depth,
        int categories,
        int steps,
        Func<Model, CountTable, int, Posterior> fit
    )
    {
        Component component =
            states == 1
                ? Component.Level(Prior.InverseGamma(3, 1))
                : Component.Trend(Prior.Beta(4, 3), Prior.HalfNormal(0.5), Prior.LogNormal(-3, 0.7));
        return LeastPValue(WithPriors(component), new Shape(depth, categories, steps, Series: 2), fit);
    }

    private double LeastPValue(Model model, Shape shape, Func<Model, CountTable, int, Posterior> fit)
    {
        Dictionary<string, double>[] ranks = [.. Enumerable.Range(0, Runs).AsParallel().AsOrdered().Select(RanksOfRun)];
        (string Name, double P)[] results =
        [
            .. ranks[0].Keys.SelectMany(name => Uniformity(name, [.. ranks.Select(run => run[name])])),
        ];
        (string worst, double least) = results.MinBy(result => result.P);
        output.WriteLine($"{Runs} runs, {results.Length} tests; least p = {least:G3} ({worst})");
        return least;

        Dictionary<string, double> RanksOfRun(int run)
        {
            var options = new SimulationOptions
            {
                Categories = shape.Categories,
                Steps = shape.Steps,
                Series = shape.Series,
                Depth = shape.Depth,
                Seed = -run - 1,
            };
            Simulation truth = model.Simulate(options);
            return Ranks(truth, fit(model, truth.Counts, run), new Random(run));
        }
    }

    /// <summary>The mean of the ranks shows a bias, and their spread a wrong width.</summary>
    internal static (string, double)[] Uniformity(string name, double[] ranks)
    {
        // A uniform has the variance 1/12, and its squared deviation 1/180.
        double centre = ranks.Average(rank => rank - 0.5) * Math.Sqrt(12.0 * ranks.Length);
        double spread = ranks.Average(rank => Math.Pow(rank - 0.5, 2) - (1.0 / 12)) * Math.Sqrt(180.0 * ranks.Length);
        return [($"{name}, centre", TwoSided(centre)), ($"{name}, spread", TwoSided(spread))];

        static double TwoSided(double z) => 2 * Normal.CDF(0, 1, -Math.Abs(z));
    }

    private static Dictionary<string, double> Ranks(Simulation truth, Posterior fit, Random random)
    {
        double Rank(double value, double[] draws) =>
            (draws.Where((_, i) => i % 8 == 0).Count(draw => draw < value) + random.NextDouble())
            / ((draws.Length / 8) + 1);
        Dictionary<string, double> ranks = truth.Parameters.ToDictionary(
            pair => pair.Key,
            pair => Rank(pair.Value, fit.Parameters().Last(pair.Key))
        );
        foreach (string state in fit.StateNames)
        {
            foreach (int row in new[] { 0, fit.Occasions.Length - 2 })
            {
                ranks[$"{state}[{row}]"] = Rank(
                    truth.States(state)[row, row % 3],
                    fit.States(state).Row(row).Column(row % 3)
                );
            }
        }

        double[,] sigma = fit.Covariance(only: ["c1", "c2"]).Entries.Row(0);
        ranks["Σ[1,1]"] = Rank(truth.Covariance()[0, 0], sigma.Column(0));
        ranks["Σ[1,2]"] = Rank(truth.Covariance()[0, 1], sigma.Column(1));
        return ranks;
    }

    private sealed record Shape(int Depth, int Categories, int Steps, int Series);
}
