using Xunit.Abstractions;

namespace Fenrir.Tests.Factors;

/// <summary>Simulation-based calibration of the factor model, through the public methods.</summary>
public class FactorCalibrationTests(ITestOutputHelper output)
{
    /// <summary>Shared among 300 tests, so that a right sampler fails one long study in a hundred.</summary>
    private const double Level = 3e-5;

    /// <summary>The second and the last have no counts, so one is between samples and one after them.</summary>
    private static readonly double[] Times = [1, 2, 4, 5, 7, 8, 11];

    private static readonly int Runs = LongStudy.IsWanted ? 200 : 60;

    private static readonly int Thinning = LongStudy.IsWanted ? 24 : 8;

    [SkippableTheory]
    [InlineData("level", 4, 2, 30)]
    [InlineData("level", 4, 0, 5000)]
    [InlineData("level", 18, 2, 500)]
    [InlineData("one series", 3, 1, 30)]
    [InlineData("still season", 3, 1, 200)]
    [InlineData("shifts", 3, 1, 200)]
    [InlineData("trend", 3, 2, 200)]
    [InlineData("shared", 3, 2, 200)]
    public void The_sampler_gives_uniform_ranks(string kind, int categories, int factors, int depth)
    {
        LongStudy.SkipUnlessWanted(isLong: (kind, depth) != ("level", 30));
        Model model = Model.Of(ComponentsOf(kind)).WithStep(1.0).WithFactors(factors, Near(-1.5));
        CountTable design = TableOf(categories, kind is "one series" or "still season" ? 1 : 2, depth);
        Assert.InRange(LeastPValue(model, model, design, Runs), Level, 1);
    }

    [Fact]
    public void A_sampler_with_the_wrong_prior_fails()
    {
        Model model = Model.Of(ComponentsOf("level")).WithStep(1.0).WithFactors(2, Near(-1.5));
        Assert.InRange(LeastPValue(model, model.WithFactors(2, Near(0)), TableOf(4, 2, 30), runs: 20), 0, Level);
    }

    private static Prior Near(double log) => Prior.LogNormal(log, 0.7);

    private static Component[] ComponentsOf(string kind)
    {
        Component level = Component.Level(Near(-1)).WithInitialScale(Near(-1));
        Component baseline = Component.Level(0.0, "common").WithInitialScale(Near(-1)).Shared();
        Component effect = Component.Regression("fed").WithInitialScale(Near(-1));
        Component trend = Component
            .Trend(Prior.Beta(4, 3), Near(-1), Near(-2), "path")
            .WithInitialScale(Near(-1), Near(-3));
        return kind switch
        {
            "level" => [level, baseline],
            "shifts" => [level, baseline, Component.LevelShift(5).WithInitialScale(Near(-2))],
            "one series" => [level, baseline, effect],
            "still season" => [level, baseline, Component.Season(4.5, variance: 0.0).WithInitialScale(Near(-1))],
            "trend" => [trend, Component.Season(4.5, variance: Near(-2)).WithInitialScale(Near(-2)), baseline],
            _ => [level, trend.Shared(), effect.Shared()],
        };
    }

    private static CountTable TableOf(int categories, int series, int depth) =>
        CountTable.FromRows(
            Data.Names(categories),
            from name in "AB"[..series]
            from time in Times
            let total = time == Times[1] || time == Times[^1] ? 0 : depth
            let counts = Enumerable.Range(0, categories).Select(d => d == 0 ? total : 0)
            select CountRow.Of(time, counts, $"{name}", Covariates.None.With("fed", time % 4 == 0 ? "yes" : "no"))
        );

    private static Dictionary<string, double> Ranks(Simulation truth, Posterior fit, Random random)
    {
        double Rank(double value, double[] draws) =>
            (draws.Where((_, i) => i % Thinning == 0).Count(draw => draw < value) + random.NextDouble())
            / ((draws.Length / Thinning) + 1);
        Draws parameters = fit.Parameters();
        ParameterLayout layout = fit.Fit.Design.Space.Parameters;
        bool IsLearned(string name) => layout.Priors[Array.IndexOf(layout.Names, name)].IsLearned;
        Dictionary<string, double> ranks = parameters
            .Columns.Where(name => IsLearned(name))
            .ToDictionary(name => name, name => Rank(truth.Parameters[name], parameters.Last(name)));
        foreach (string state in fit.StateNames)
        {
            foreach (int row in new[] { 1, 3, fit.Occasions.Length - 1 })
            {
                ranks[$"{state}[{row}]"] = Rank(
                    truth.States(state)[row, row % 3],
                    fit.States(state).Row(row).Column(row % 3)
                );
            }
        }

        double[,] sigma = fit.Covariance(only: ["c0", "c1"]).Entries.Row(0);
        ranks["Σ[1,1]"] = Rank(truth.Covariance()[0, 0], sigma.Column(0));
        ranks["Σ[1,2]"] = Rank(truth.Covariance()[0, 1], sigma.Column(1));
        return ranks;
    }

    private double LeastPValue(Model truthful, Model fitted, CountTable design, int runs)
    {
        // A fit leaves out a category with no counts. To choose tables by their counts alone keeps the ranks uniform.
        Simulation[] truths =
        [
            .. Enumerable
                .Range(1, 100 * runs)
                .Select(seed => truthful.SimulateLike(design, -seed))
                .Where(truth => truth.Counts.CategoryTotals().All(total => total > 0))
                .Take(runs),
        ];
        Dictionary<string, double>[] ranks = [.. Enumerable.Range(0, runs).AsParallel().AsOrdered().Select(RanksOfRun)];
        (string Name, double P)[] results =
        [
            .. ranks[0].Keys.SelectMany(name => CalibrationTests.Uniformity(name, [.. ranks.Select(run => run[name])])),
        ];
        (string worst, double least) = results.MinBy(result => result.P);
        output.WriteLine($"{runs} runs, {results.Length} tests; least p = {least:G3} ({worst})");
        return least;

        Dictionary<string, double> RanksOfRun(int run)
        {
            var options = new SampleOptions
            {
                Draws = 30 * Thinning,
                Warmup = 12 * Thinning,
                Chains = 1,
                Threads = 1,
                Seed = run,
            };
            using Posterior fit = fitted.Sample(truths[run].Counts, options);
            return Ranks(truths[run], fit, new Random(run));
        }
    }
}
