using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>When a fit whose parameter hardly moves is warmed up again, and for how long.</summary>
public class RestartTests
{
    private const int Warmup = 10;

    [Theory]
    [InlineData(4, 1, 4)]
    [InlineData(50, 1, 1)]
    [InlineData(203, 2, 4)]
    public void An_unsettled_fit_is_warmed_up_once_more(int categories, int runsBefore, int growth)
    {
        (FitRecord fit, UnsettledChain chain) = Run(categories, settlesAt: int.MaxValue);
        Assert.Equal([0, Warmup + (runsBefore * fit.DrawsPerChain)], chain.WarmupStarts);
        Assert.Equal((growth * Warmup, growth), (fit.Chains[0].SecondWarmup, fit.Chains[0].Thinning));
        Assert.True(new Posterior(fit).Diagnose().Converged);
    }

    [Theory]
    [InlineData(50, true)]
    [InlineData(203, false)]
    public void Only_the_widest_fits_may_recover_by_doubling(int categories, bool warmsUpAgain)
    {
        (FitRecord fit, UnsettledChain chain) = Run(categories, settlesAt: Warmup + 450);
        Assert.Equal(warmsUpAgain ? 2 : 1, chain.WarmupStarts.Count);
        Assert.Equal(warmsUpAgain, fit.Chains[0].SecondWarmup > 0);
        Assert.True(new Posterior(fit).Diagnose().Converged);
    }

    private static (FitRecord Fit, UnsettledChain First) Run(int categories, int settlesAt)
    {
        Model model = Data.Known.WithCovariancePrior(CovariancePrior.Identity(Prior.LogNormal(0, 1)));
        Problem problem = Problem.Of(model, Data.Small(categories, steps: 2));
        var options = new SampleOptions { Warmup = Warmup, Chains = 4 };
        List<UnsettledChain> chains = [];
        FitRecord fit = Fitter.RunChains(
            new FitPlan(new KroneckerEngine(problem), options, new ResultJudge(ResultView.Usual)),
            new Workers(Threads: 1),
            random =>
            {
                chains.Add(new UnsettledChain(random, (int)problem.RatioCells, settlesAt));
                return chains[^1];
            }
        );
        return (fit, chains[0]);
    }

    /// <summary>
    /// Its cells mix at once. Its scale drifts until some iteration or a second warm-up, and then mixes at once too.
    /// </summary>
    private sealed class UnsettledChain(RandomSource source, int cells, int settlesAt)
        : AutoregressiveChain(source, cells, persistence: 0)
    {
        private RandomSource random = source.Split(1);

        /// <summary>The iterations before each warm-up.</summary>
        public List<int> WarmupStarts { get; } = [];

        public override void Advance(WarmupStage stage)
        {
            if (stage is { IsWarmup: true, Iteration: 0 })
            {
                WarmupStarts.Add((int)Iterations);
            }

            base.Advance(stage);
            bool isSettled = WarmupStarts.Count > 1 || Iterations > settlesAt;
            Scale = isSettled ? random.NextUniform() : 0.4 + (Iterations / 2000);
        }
    }
}
