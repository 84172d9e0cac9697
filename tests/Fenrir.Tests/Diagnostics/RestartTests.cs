using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>When a fit whose parameter hardly moves is warmed up again, and for how long.</summary>
public class RestartTests
{
    private const int Warmup = 10;

    [Fact]
    public void An_unsettled_fit_is_warmed_up_once_more()
    {
        (FitRecord fit, UnsettledChain chain) = Run(settlesAt: int.MaxValue);
        Assert.Equal([0, Warmup + fit.DrawsPerChain], chain.WarmupStarts);
        Assert.Equal((4 * Warmup, 4), (fit.Chains[0].SecondWarmup, fit.Chains[0].Thinning));
        Assert.True(new Posterior(fit).Diagnose().Converged);
    }

    [Fact]
    public void A_settled_fit_is_not()
    {
        (FitRecord fit, UnsettledChain chain) = Run(settlesAt: Warmup);
        Assert.Equal([0], chain.WarmupStarts);
        Assert.Equal((0, 1), (fit.Chains[0].SecondWarmup, fit.Chains[0].Thinning));
    }

    private static (FitRecord Fit, UnsettledChain First) Run(int settlesAt)
    {
        Model model = Data.Known.WithCovariancePrior(CovariancePrior.Identity(Prior.LogNormal(0, 1)));
        Problem problem = Problem.Of(model, Data.Small(categories: 4, steps: 2));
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
