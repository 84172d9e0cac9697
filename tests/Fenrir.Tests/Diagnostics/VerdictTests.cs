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

    [Theory]
    [InlineData(50, 99, 800, 1, true)]
    [InlineData(51, 99, 800, 1, false)]
    [InlineData(51, 800, 99, 1, false)]
    [InlineData(50, 800, 800, 1.06, true)]
    [InlineData(51, 800, 800, 1.06, false)]
    [InlineData(10, 800, 800, 1.11, true)]
    [InlineData(11, 800, 800, 1.11, false)]
    [InlineData(20, 3, 3, 1.7, false)]
    public void Of_1000_counted_cells_only_a_few_may_be_slow(
        int slow,
        double ess,
        double tail,
        double rhat,
        bool passes
    )
    {
        Statistics[] cells =
        [
            .. Enumerable.Repeat(Sound with { Ess = ess, TailEss = tail, Rhat = rhat }, slow),
            .. Enumerable.Repeat(Sound, 1000 - slow),
        ];
        var tally = new Verdict.Tally();
        Array.ForEach(cells, cell => tally.Add(cell));
        Assert.Equal(passes, tally.Passes);
    }

    [Fact]
    public void A_slow_effect_fails_though_every_cell_of_the_log_ratios_passes()
    {
        Model model = Model
            .Of(Component.Level(1e-6), Component.Regression("x"))
            .WithInitialVariance(5)
            .WithCovariancePrior(CovariancePrior.Exchangeable(0.5));
        Problem problem = Problem.Of(model, SlowEffectChain.Counts());
        var options = new SampleOptions { Warmup = 0, Draws = 2000 };
        using Posterior fit = Run(problem, options, random => new SlowEffectChain(random, model));

        Assert.All(fit.LogRatios().Summarize().Estimates(), cell =>
            Assert.True(cell is { Ess: >= 100, Rhat: <= 1.05 })
        );
        Assert.Equal(FitOutcome.Unconverged, fit.Diagnose().Outcome);
        Assert.Contains("the effect 'x' of 'A'", fit.Fit.KnownConvergence.Failing.Slow);
    }

    [Theory]
    [InlineData(300, FitOutcome.Partly)]
    [InlineData(599, FitOutcome.Unconverged)]
    public void One_stuck_sample_is_named_and_fails_the_fit_only_if_it_is_headlined(int row, FitOutcome outcome)
    {
        Problem problem = Problem.Of(Data.Known, Data.Table(Data.Steps(600), 2, (_, _) => 1000));
        var options = new SampleOptions { Warmup = 0, Draws = 2000 };
        using Posterior fit = Run(problem, options, random => new OneStuckCellChain(random, 600, row));

        FitDiagnostics found = fit.Diagnose();
        Assert.Equal(outcome, found.Outcome);
        Assert.Equal(outcome == FitOutcome.Partly, found.Converged);
        Assert.Contains("the proportion of 'A'", found.Warnings[0]);
    }

    [Theory]
    [InlineData(0, FitOutcome.Converged)]
    [InlineData(0.2, FitOutcome.Partly)]
    public void A_slow_covariance_is_named_though_the_states_pass(double disagreement, FitOutcome outcome)
    {
        Problem problem = Problem.Of(Data.Known, Data.Table(Data.Steps(600), 2, (_, _) => 1000));
        var options = new SampleOptions { Warmup = 0, Draws = 2000 };
        using Posterior fit = Run(problem, options, random => new StuckSpreadChain(random, 600, disagreement));

        Assert.Equal(outcome, fit.Diagnose().Outcome);
        string[] named = outcome == FitOutcome.Partly ? ["the covariance of 'A'", "the covariance of 'B'"] : [];
        Assert.Equal(named, fit.Fit.KnownConvergence.Rough.Slow.Order());
    }

    [Theory]
    [InlineData(0, FitOutcome.Converged)]
    [InlineData(1, FitOutcome.Partly)]
    [InlineData(6, FitOutcome.Unconverged)]
    public void Divergences_count_from_one_in_a_thousand(int inEachChain, FitOutcome outcome)
    {
        using Posterior fit = SlowFit(new SampleOptions { Warmup = 0, Draws = 2000 }, persistence: 0);
        FitRecord diverged = fit.Fit with
        {
            Chains = Array.ConvertAll(fit.Fit.Chains, chain => chain with { Divergences = inEachChain }),
        };
        Assert.Equal(outcome, new Posterior(diverged).Diagnose().Outcome);
    }

    [Fact]
    public void Five_zeros_in_a_row_or_a_series_of_zeros_are_a_long_absence()
    {
        long[] seen = [0, 0, 0, 0, 7, 0, 0, 0, 0, 0, 1, 0];
        var presences = new Presences(Data.Table(Data.Steps(seen.Length), 2, (row, d) => d == 0 ? seen[row] : 9));
        Assert.Equal("111120000021", string.Concat(seen.Select((_, row) => (int)presences[row, 0])));

        var brief = new Presences(Data.Table(Data.Steps(2), 2, (_, d) => d));
        Assert.Equal(Presence.LongAbsent, brief[1, 0]);
    }

    [Fact]
    public void Empty_samples_are_no_absence()
    {
        var presences = new Presences(Data.Table(Data.Steps(12), 2, (row, _) => row < 4 ? 9 : 0));
        Assert.Equal(Presence.BrieflyAbsent, presences[11, 0]);
    }

    [Fact]
    public void Log_ratios_against_an_absent_reference_are_judged_as_they_are_written()
    {
        Problem problem = Problem.Of(Data.Known, HiddenDriftChain.Counts());
        using Posterior fit = Run(problem, new() { Warmup = 0, Draws = 2000 }, random => new HiddenDriftChain(random));
        fit.View = ResultView.Usual with { Coordinates = Coordinates.AlrAgainst("D") };
        Assert.Equal(FitOutcome.Unconverged, fit.Diagnose().Outcome);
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
        IEnumerable<double> iterations = one.Parameters()
            .Last("level.variance")[..DrawsInChain]
            .Select(AutoregressiveChain.IterationsIn);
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
    [InlineData(4, false)]
    [InlineData(50, true)]
    public void A_wide_fit_that_fails_is_sent_to_the_factor_model(int categories, bool isSent)
    {
        Problem problem = Problem.Of(Data.Known, Data.Small(categories, steps: 2));
        var options = new SampleOptions { Warmup = 0, Draws = 200 };
        using Posterior fit = Run(problem, options, random => new AutoregressiveChain(
            random,
            (int)problem.RatioCells,
            persistence: 1
        ));
        Message failure = Assert.Single(fit.Diagnose().Messages, message => message.Code == "not-converged");
        Assert.Equal(isSent, failure.ToString().Contains("Use the default factor model", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Long_absences_are_listed_but_judged_only_on_request(bool everyCell)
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
        Assert.Equal(everyCell ? FitOutcome.Unconverged : FitOutcome.Converged, found.Outcome);
        Assert.Equal(everyCell, found.LeastEss < 50);
        Assert.Equal(["C", "D"], found.Unresolved.Select(stretch => stretch.Category));
        Assert.All(found.Unresolved, stretch =>
        {
            Assert.InRange(stretch.From.Value, 6, 11);
            Assert.InRange(stretch.To.Value, 20, 25);
            Assert.False(stretch.IsDetectable);
        });
        Assert.Equal(everyCell, found.Messages.Any(message => message.Code.Contains("converged")));
    }

    private static Posterior SlowFit(SampleOptions options, double persistence)
    {
        Problem problem = Problem.Of(Data.Known, Data.Small());
        return Run(problem, options, random => new AutoregressiveChain(random, (int)problem.RatioCells, persistence));
    }

    private static Posterior Run(Problem problem, SampleOptions options, Func<RandomSource, IChain> start)
    {
        var plan = new FitPlan(new KroneckerEngine(problem), options, new ResultJudge(ResultView.Usual));
        return new Posterior(Fitter.RunChains(plan, new Workers(options.Threads), start));
    }

    /// <summary>Mixes at once, but for the spread of its cells, in which the chains differ a little.</summary>
    private sealed class StuckSpreadChain(RandomSource random, int cells, double disagreement)
        : AutoregressiveChain(random, cells, 0)
    {
        private readonly float spread = (float)(1 + (disagreement * random.Split(1).NextUniform()));

        public override void Pack(Span<float> target)
        {
            base.Pack(target);
            System.Numerics.Tensors.TensorPrimitives.Multiply(target, spread, target);
        }
    }

    /// <summary>Mixes at once, but for one cell, which each chain holds at a value of its own.</summary>
    private sealed class OneStuckCellChain(RandomSource random, int cells, int cell)
        : AutoregressiveChain(random, cells, 0)
    {
        private readonly float stuck = (float)(8 * random.Split(1).NextUniform());

        public override void Pack(Span<float> target)
        {
            base.Pack(target);
            target[cell] = stuck;
        }
    }
}
