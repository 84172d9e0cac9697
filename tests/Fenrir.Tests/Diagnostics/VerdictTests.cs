using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>What counts as converged, and how a fit goes on until it is.</summary>
public class VerdictTests
{
    /// <summary>Too slow for a run of the usual length, but not for a longer one.</summary>
    private const double SlowPersistence = 0.96;

    private static readonly Statistics Sound = new(
        Mean: 1,
        Sd: 0.5,
        Lower: 0,
        Median: 1,
        Upper: 2,
        Ess: 800,
        TailEss: 800,
        Rhat: 1,
        MonteCarloError: 0.02
    );
    private static readonly Statistics Slow = Sound with { Ess = 60 };
    private static readonly Statistics Stuck = Sound with { Ess = 3, Rhat = 1.7 };

    [Theory]
    [InlineData(4, 10, 0, true, true)]
    [InlineData(4, 0, 1, true, false)]
    [InlineData(4, 11, 0, true, false)]
    [InlineData(50, 250, 0, false, true)]
    [InlineData(50, 251, 0, true, false)]
    [InlineData(50, 0, 20, false, false)]
    [InlineData(50, 0, 20, true, true)]
    public void Detectable_cells_are_judged_by_the_width_of_the_table(
        int categories,
        int slow,
        int stuck,
        bool sharesAreSound,
        bool passes
    )
    {
        Problem problem = Problem.Of(Data.Known, Data.Small(categories, steps: 3));
        Statistics[] clr =
        [
            .. Enumerable.Repeat(Slow, slow),
            .. Enumerable.Repeat(Stuck, stuck),
            .. Enumerable.Repeat(Sound, 1000 - slow - stuck),
        ];
        Assert.Equal(passes, Verdict.CellsPass(problem, clr, () => sharesAreSound ? [Sound] : clr));
    }

    [Theory]
    [InlineData(100, 0.05, false, true)]
    [InlineData(60, 0.009, false, true)]
    [InlineData(60, 0.009, true, false)]
    [InlineData(60, 0.011, false, false)]
    [InlineData(20, 0.001, false, false)]
    public void A_slow_parameter_passes_only_if_its_error_is_negligible(
        double ess,
        double error,
        bool isFraction,
        bool passes
    )
    {
        Statistics draws = Sound with { Mean = 0.98, Ess = ess, MonteCarloError = error };
        Assert.Equal(passes, Verdict.ParameterPasses(draws, isFraction));
    }

    [Fact]
    public void A_slow_chain_goes_on_until_it_has_converged_unless_its_draws_are_given()
    {
        using Posterior goesOn = SlowFit(new SampleOptions { Warmup = 0 }, SlowPersistence);
        Assert.True(goesOn.Diagnose().Converged);
        Assert.Equal(2000, goesOn.DrawCount);
        Assert.InRange(goesOn.Fit.Chains[0].Thinning, 2, 8);

        using Posterior given = SlowFit(new SampleOptions { Warmup = 0, Draws = 2000 }, SlowPersistence);
        Assert.False(given.Diagnose().Converged);
        Assert.Equal(1, given.Fit.Chains[0].Thinning);
    }

    [Fact]
    public void The_draws_of_a_longer_run_are_evenly_spaced_on_any_number_of_threads()
    {
        using Posterior one = SlowFit(new SampleOptions { Warmup = 0, Threads = 1 }, SlowPersistence);
        using Posterior three = SlowFit(new SampleOptions { Warmup = 0, Threads = 3 }, SlowPersistence);
        Assert.Equal(one.LogRatios().All(), three.LogRatios().All());

        // The chain counts its iterations in this parameter.
        const int DrawsInChain = 500;
        double[] iterations = one.Parameters().Last("level.variance")[..DrawsInChain];
        int thinning = one.Fit.Chains[0].Thinning;
        Assert.Equal(Enumerable.Range(1, DrawsInChain).Select(draw => (double)draw * thinning), iterations);
    }

    [Theory]
    [InlineData(0.997, 16)]
    [InlineData(1, 2)]
    public void A_chain_that_cannot_converge_stops_and_says_so(double persistence, int thinning)
    {
        using Posterior fit = SlowFit(new SampleOptions { Warmup = 0 }, persistence);
        Assert.False(fit.Diagnose().Converged);
        Assert.Equal(thinning, fit.Fit.Chains[0].Thinning);
        IEnumerable<string> unresolved = fit.Diagnose().Unresolved.Select(stretch => stretch.Category);
        Assert.Equal(Data.Small().Categories, unresolved.Distinct());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Cells_far_below_one_count_are_listed_but_judged_only_on_request(bool everyCell)
    {
        Problem problem = Problem.Of(Data.Known, HiddenDriftChain.Counts());
        var options = new SampleOptions
        {
            Warmup = 0,
            Draws = 2000,
            EveryCell = everyCell,
        };
        using Posterior fit = Run(problem, options, random => new HiddenDriftChain(random));
        FitDiagnostics found = fit.Diagnose();
        Assert.Equal(!everyCell, found.Converged);
        Assert.InRange(found.LeastEss, 0, 50);
        Assert.Equal(["C", "D"], found.Unresolved.Select(stretch => stretch.Category));
        Assert.All(found.Unresolved, stretch =>
        {
            Assert.Equal(11, stretch.From.Value);
            Assert.Equal(20, stretch.To.Value);
            Assert.False(stretch.IsDetectable);
        });
        Assert.Equal(everyCell ? "not-converged" : "unresolved-absences", found.Messages[0].Code);

        FitRecord diverged = fit.Fit with
        {
            Chains = Array.ConvertAll(fit.Fit.Chains, chain => chain with { Divergences = 100 }),
        };
        Assert.DoesNotContain("has converged", new Posterior(diverged).Diagnose().ToString());
    }

    private static Posterior SlowFit(SampleOptions options, double persistence)
    {
        Problem problem = Problem.Of(Data.Known, Data.Small());
        return Run(problem, options, random => new AutoregressiveChain(random, (int)problem.RatioCells, persistence));
    }

    private static Posterior Run(Problem problem, SampleOptions options, Func<RandomSource, IChain> start)
    {
        var plan = new FitPlan(new KroneckerEngine(problem), options);
        return new Posterior(Fitter.RunChains(plan, new Workers(options.Threads), start));
    }
}
