using Fenrir.Kernels;
using MathNet.Numerics.Statistics;

namespace Fenrir.Tests.Factors;

public class FactorChainTests
{
    private const int Draws = 1200;

    [Theory]
    [InlineData("level", true)]
    [InlineData("still season", true)]
    [InlineData("trend", false)]
    [InlineData("shared", false)]
    public void An_iteration_allocates_nothing(string scene, bool isSingle)
    {
        var plan = new FactorPlan(Scenes.DesignOf(scene));
        IChain chain = FactorLanes.For(plan, isSingle).Chains(targetAcceptance: 0.8)(new RandomSource(1));
        float[] draw = new float[FactorDraw.WidthFor(plan)];
        int iteration = 0;

        // The count covers the end of warm-up and the first draws.
        Expect.NoAllocation(() =>
        {
            for (int i = 0; i < 6; i++)
            {
                chain.Advance(new WarmupStage(iteration++, Warmup: 36));
                chain.Pack(draw);
            }
        });
    }

    /// <summary>
    /// At these depths the counts fix each log-ratio, with a known error, and all else has the same posterior.
    /// </summary>
    [Fact]
    public void Deep_counts_stay_right()
    {
        using Posterior reference = Fit(1e6, isSingle: false);
        using Posterior single = Fit(1e6, isSingle: true);
        using Posterior deepest = Fit(1e12, isSingle: null);
        foreach (Posterior fit in new[] { reference, single, deepest })
        {
            double[][] scores = [.. StandardScores(fit)];
            Expect.Close(0, scores.SelectMany(cell => cell).Mean(), 0.05, "the log-ratios' bias, in sds");
            Assert.All(scores, cell => Expect.Close(1, cell.RootMeanSquare(), 0.2, "a log-ratio's error, in sds"));
        }

        foreach (Posterior fit in new[] { single, deepest })
        {
            foreach ((double[] expected, double[] actual) in Unknowns(reference).Zip(Unknowns(fit)))
            {
                // Five standard errors of the difference, from batch means.
                double error = Math.Sqrt(SquaredError(expected) + SquaredError(actual));
                Assert.InRange(actual.Mean() - expected.Mean(), -5 * error, 5 * error);
                Assert.InRange(error, 0, 0.25 * expected.StandardDeviation());
            }
        }
    }

    [Fact]
    public void Deep_counts_with_no_noise_of_their_own_are_fitted_in_double_precision()
    {
        CountTable counts = Data.Table(Data.Steps(60), 4, (t, d) => 900_000 / (d + 1));
        using Posterior reference = Fit(counts, isSingle: false, draws: 100);
        using Posterior single = Fit(counts, isSingle: true, draws: 100);

        double[] scales = single.Parameters().Last("covariance.scale");
        Assert.Equal(reference.Parameters().Last("covariance.scale"), scales);
        Assert.InRange(scales.Median(), 1e-9, 1e-5);
    }

    [Theory]
    [InlineData(0.0, true)]
    [InlineData(0.5, false)]
    public void A_still_season_needs_double_precision_only_where_the_noise_is_tiny(double noise, bool needsDouble)
    {
        var random = new Random(1);
        CountTable counts = Data.Table(Data.Steps(60), 4, (t, d) =>
            (long)(200_000 * Math.Exp((0.5 * Math.Sin((t * Math.PI / 6) + d)) + (noise * random.NextDouble())))
        );
        Model model = Model.Of(Component.Level(), Component.Season(12, variance: 0.0)).WithFactors(0);
        using Posterior reference = Fit(counts, isSingle: false, draws: 100, model);
        using Posterior single = Fit(counts, isSingle: true, draws: 100, model);

        double[] scales = single.Parameters().Last("covariance.scale");
        Assert.Equal(needsDouble, scales.SequenceEqual(reference.Parameters().Last("covariance.scale")));
    }

    [Theory]
    [InlineData(0.012)]
    [InlineData(0.15)]
    public void Steady_deep_series_that_lie_far_apart_are_right_in_single_precision(double noise)
    {
        var random = new Random(1);
        long Count(int series, int d) =>
            (long)(9e5 * Math.Exp((3 * (Math.Sin(7 * series * (d + 1)) - 1)) + (noise * (random.NextDouble() - 1))));
        CountTable counts = CountTable.FromRows(
            Data.Names(4),
            from series in Enumerable.Range(1, 4)
            from time in Enumerable.Range(1, 60)
            select CountRow.Of(time, Enumerable.Range(0, 4).Select(d => Count(series, d)).ToArray(), $"s{series}")
        );
        using Posterior reference = Fit(counts, isSingle: false, draws: 400);
        using Posterior single = Fit(counts, isSingle: true, draws: 400);

        (Estimate First, Estimate Second)[] levels =
        [
            .. reference.States("level").Summarize().Estimates().Zip(single.States("level").Summarize().Estimates()),
        ];
        Assert.InRange(levels.Average(both => both.Second.Sd / both.First.Sd), 0.9, 1.1);
        Assert.InRange(levels.Average(both => Math.Abs(both.Second.Mean - both.First.Mean) / both.First.Sd), 0, 0.25);
    }

    private static double SquaredError(double[] draws)
    {
        const int Batches = 24;
        return draws.Chunk(Draws / Batches).Select(batch => batch.Mean()).Variance() / Batches;
    }

    private static IEnumerable<double[]> StandardScores(Posterior fit) =>
        from at in fit.Counts.Rows.Index()
        let draws = fit.LogRatios(Coordinates.Alr).Row(at.Index)
        let last = (double)at.Item.Counts[^1]
        from d in Enumerable.Range(0, draws.GetLength(1))
        let count = at.Item.Counts[d]
        select Array.ConvertAll(draws.Column(d), value =>
            (value - Math.Log(count / last)) / Math.Sqrt((1.0 / count) + (1 / last))
        );

    private static IEnumerable<double[]> Unknowns(Posterior fit) =>
        [
            Array.ConvertAll(fit.Parameters().Last("covariance.scale"), Math.Log),
            Array.ConvertAll(fit.Parameters().Last("level.variance"), Math.Log),
            .. Enumerable.Range(0, 4).Select(d => fit.States("level").Row(3 * d).Column(d)),
        ];

    private static Posterior Fit(double total, bool? isSingle)
    {
        var random = new Random(1);
        double[,] rates = Data.Matrix(12, 4, (t, d) =>
            Math.Exp(Math.Sin((0.4 * t) + (2 * d)) - d + (0.6 * random.NextDouble()))
        );
        double Share(int t, int d) => rates[t, d] / Enumerable.Range(0, 4).Sum(other => rates[t, other]);
        return Fit(Data.Table(Data.Steps(12), 4, (t, d) => (long)(total * Share(t, d))), isSingle, Draws);
    }

    private static Posterior Fit(CountTable counts, bool? isSingle, int draws, Model model = null)
    {
        Design design = Preparation.ForFit(model ?? Model.Of(Component.Level()).WithFactors(1), counts);
        var options = new SampleOptions
        {
            Draws = draws,
            Warmup = 150,
            Chains = 1,
            Threads = 1,
        };
        return ResultJudge.Run(new FactorEngine(design, isSingle), options, ResultView.Usual, new Workers(1));
    }
}
