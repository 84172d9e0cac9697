namespace Fenrir.Tests;

/// <summary>What counts as converged, and how a fit goes on until it is.</summary>
public class VerdictTests
{
    private static readonly Statistics Sound = new(1, 0.5, 0, 1, 2, Ess: 800, TailEss: 800, Rhat: 1, 0.02);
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
    ) =>
        Assert.Equal(
            passes,
            Verdict.ParameterPasses(Sound with { Mean = 0.98, Ess = ess, MonteCarloError = error }, isFraction)
        );

    [Fact]
    public void A_slow_chain_goes_on_until_it_has_converged_unless_its_draws_are_given()
    {
        using Posterior goesOn = SlowFit(new SampleOptions { Warmup = 0 }, persistence: 0.96);
        Assert.True(goesOn.Diagnose().Converged);
        Assert.Equal(2000, goesOn.DrawCount);
        Assert.InRange(goesOn.Fit.Chains[0].Thinning, 2, 8);

        using Posterior given = SlowFit(new SampleOptions { Warmup = 0, Draws = 2000 }, persistence: 0.96);
        Assert.False(given.Diagnose().Converged);
        Assert.Equal(1, given.Fit.Chains[0].Thinning);
    }

    [Fact]
    public void The_draws_of_a_longer_run_are_evenly_spaced_on_any_number_of_threads()
    {
        using Posterior one = SlowFit(new SampleOptions { Warmup = 0, Threads = 1 }, persistence: 0.96);
        using Posterior three = SlowFit(new SampleOptions { Warmup = 0, Threads = 3 }, persistence: 0.96);
        Assert.Equal(one.LogRatios().All(), three.LogRatios().All());

        double[] iterations = one.Parameters().Last("level.variance")[..500];
        int thinning = one.Fit.Chains[0].Thinning;
        Assert.Equal(Enumerable.Range(1, 500).Select(draw => (double)draw * thinning), iterations);
    }

    [Theory]
    [InlineData(0.997, 16)]
    [InlineData(1, 2)]
    public void A_chain_that_cannot_converge_stops_and_says_so(double persistence, int thinning)
    {
        using Posterior fit = SlowFit(new SampleOptions { Warmup = 0 }, persistence);
        Assert.False(fit.Diagnose().Converged);
        Assert.Equal(thinning, fit.Fit.Chains[0].Thinning);
        Assert.Equal(Data.Small().Categories, fit.Diagnose().Unresolved.Select(stretch => stretch.Category).Distinct());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Cells_far_below_one_count_are_listed_but_judged_only_on_request(bool everyCell)
    {
        // C and D are absent at times 11 to 20, where they drift slowly while the mean of the logits stays put.
        CountTable counts = Data.Table(Data.Steps(30), 4, (row, d) => d >= 2 && row is >= 10 and < 20 ? 0 : 1000);
        Problem problem = Problem.Of(Data.Known, counts);
        var options = new SampleOptions
        {
            Warmup = 0,
            Draws = 2000,
            EveryCell = everyCell,
        };
        using Posterior fit = Run(problem, options, random => new HiddenDrift(random));
        FitDiagnostics found = fit.Diagnose();
        Assert.Equal(!everyCell, found.Converged);
        Assert.InRange(found.LeastEss, 0, 50);
        Assert.Equal(["C", "D"], found.Unresolved.Select(stretch => stretch.Category));
        Assert.All(found.Unresolved, stretch =>
            Assert.Equal((11, 20, false), (stretch.From.Value, stretch.To.Value, stretch.IsDetectable))
        );
        Assert.Contains(everyCell ? "has not converged" : "EveryCell", found.Warnings[0]);

        FitRecord diverged = fit.Fit with
        {
            Chains = Array.ConvertAll(fit.Fit.Chains, chain => chain with { Divergences = 100 }),
        };
        Assert.DoesNotContain("has converged", new Posterior(diverged).Diagnose().ToString());
    }

    [Theory]
    [InlineData(50, true)]
    [InlineData(50, false)]
    [InlineData(20, true)]
    [InlineData(20, false)]
    public void Only_shallow_tables_pay_for_the_shallow_moves(int categories, bool shallow)
    {
        // The shallow moves have two trajectories of η in an iteration.
        var random = new Random(1);
        CountTable counts = Data.Table(Data.Steps(shallow ? 10 : 60), categories, (_, _) =>
            shallow ? random.Next(2) : (long)(1e5 * Math.Exp(random.NextDouble()))
        );
        using Posterior fit = Model.Default.Sample(counts, new SampleOptions { Draws = 8, Warmup = 60 });
        Assert.Equal(shallow ? 16 : 8, fit.Fit.Trajectories);
    }

    [Theory]
    [InlineData(100, 300, null, 1000, 2, 150)]
    [InlineData(100, 300, 2000, 2000, 4, 300)]
    [InlineData(100, 100, null, 2000, 4, 300)]
    [InlineData(30, 1000, null, 2000, 4, 300)]
    public void A_large_table_starts_lean_unless_its_draws_are_given(
        int categories,
        int steps,
        int? given,
        int draws,
        int chains,
        int warmup
    )
    {
        Problem problem = Problem.Of(Data.Known, Data.Small(categories, steps));
        SampleOptions options = given is null ? new SampleOptions(new SampleOptions()) : new() { Draws = given.Value };
        var plan = new FitPlan(problem, options);
        Assert.Equal(
            (draws, chains, warmup),
            (plan.Draws, plan.Chains, plan.NewRecord(new RatioDraws(draws, [])).Warmup)
        );
    }

    private static Posterior SlowFit(SampleOptions options, double persistence)
    {
        Problem problem = Problem.Of(Data.Known, Data.Small());
        return Run(problem, options, random => new Autoregression(random, (int)problem.RatioCells, persistence));
    }

    private static Posterior Run(Problem problem, SampleOptions options, Func<Kernels.RandomSource, IChain> start) =>
        new(
            Fitter.RunChains(new FitPlan(problem, options), problem, new Workers(options.Threads, null, default), start)
        );

    /// <summary>
    /// A chain whose mixing is known. Its first parameter, which is not learned, counts its iterations.
    /// </summary>
    private class Autoregression : IChain
    {
        private readonly double[] parameters = [0, 0.5];
        private readonly double[] noise;
        private readonly double persistence;
        private Kernels.RandomSource random;

        public Autoregression(Kernels.RandomSource source, int cells, double persistence)
        {
            random = source;
            this.persistence = persistence;
            noise = new double[cells];
            Cells = new double[cells];
            Kernels.Variates.Normal(ref random, Cells);
        }

        public ReadOnlySpan<double> Parameters => parameters;

        protected double[] Cells { get; }

        public void Advance(WarmupStage stage)
        {
            parameters[0]++;
            Kernels.Variates.Normal(ref random, noise);
            for (int i = 0; i < Cells.Length; i++)
            {
                Cells[i] = (persistence * Cells[i]) + (Math.Sqrt(1 - (persistence * persistence)) * noise[i]);
            }
        }

        public virtual void Pack(Span<float> target) => Array.ConvertAll(Cells, cell => (float)cell).CopyTo(target);

        public ChainReport Report(int number) => new(number);
    }

    private sealed class HiddenDrift(Kernels.RandomSource random) : Autoregression(random, 30 * 3, persistence: 0)
    {
        public override void Pack(Span<float> target)
        {
            base.Pack(target);
            float drift = (float)Parameters[0] / 200;
            for (int row = 10; row < 20; row++)
            {
                // C rises as D, the reference, sinks, both far below one count.
                target[3 * row] += 20 + drift;
                target[(3 * row) + 1] += 20 + drift;
                target[(3 * row) + 2] += 2 * drift;
            }
        }
    }
}
