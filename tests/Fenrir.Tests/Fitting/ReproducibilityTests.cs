namespace Fenrir.Tests;

/// <summary>The numbers depend on the seed, and not on threads, memory or how chains are shared out.</summary>
public class ReproducibilityTests
{
    private static readonly CountTable Counts = Data.Small(series: 2);

    [Theory]
    [InlineData("exact")]
    [InlineData("bootstrap")]
    [InlineData("learned")]
    public void One_seed_gives_the_same_numbers_on_any_number_of_threads(string method)
    {
        Assert.Equal(Run(threads: 1, seed: 7), Run(threads: 2, seed: 7));
        Assert.Equal(Run(threads: 1, seed: 7), Run(threads: 4, seed: 7, megabytes: 0));
        Assert.NotEqual(Run(threads: 1, seed: 7), Run(threads: 1, seed: 8));

        double[] Run(int threads, long seed, int megabytes = 100)
        {
            Posterior fit = FitBy(method, threads, seed, megabytes);
            return
            [
                .. fit.States("level").All(),
                .. fit.Parameters().All(),
                .. fit.Covariance().Entries.All(),
                .. fit.Forecast(2).Counts(100).All(),
            ];
        }
    }

    [Fact]
    public void Draws_in_a_mapped_file_equal_those_in_memory()
    {
        // Large enough that pages are handed back to the system on the way.
        CountTable counts = Data.Small(30, 200);
        Assert.Equal(Means(megabytes: 1024), Means(megabytes: 0));

        double[] Means(int megabytes)
        {
            Posterior fit = Data.Known.Bootstrap(counts, new BootstrapOptions { MemoryMegabytes = megabytes });
            Assert.Equal(megabytes == 0, fit.Fit.Ratios.Stored(fit.Fit).BytesInMemory == 0);
            Summary levels = fit.States("level").Summarize();
            return [.. levels.Estimates().Select(cell => cell.Mean)];
        }
    }

    [Fact]
    public void Merged_chains_equal_one_run()
    {
        Posterior whole = Run(first: 1, chains: 3);
        Posterior firstTwo = Run(first: 1, chains: 2);
        Posterior merged = Posterior.Merge([Run(first: 3, chains: 1), firstTwo]);
        Assert.Equal(whole.States("level").All(), merged.States("level").All());

        Posterior[] overlapping = [Run(first: 2, chains: 1), Run(first: 1, chains: 2)];
        Refused.Saying("Chain 2 is in two", () => Posterior.Merge(overlapping));

        Posterior[] ofTwoSeeds = [Run(first: 1, chains: 1), Run(first: 2, chains: 1, seed: 2)];
        Refused.Saying("seed", () => Posterior.Merge(ofTwoSeeds));

        static Posterior Run(int first, int chains, long seed = 1)
        {
            var options = new SampleOptions
            {
                Draws = 20 * chains,
                Warmup = 30,
                Chains = chains,
                FirstChain = first,
                Seed = seed,
            };
            return Model.Default.Sample(Counts, options);
        }
    }

    [Fact]
    public void One_fit_serves_many_threads()
    {
        Posterior fit = Data.Known.Bootstrap(Counts, new BootstrapOptions { Draws = 100 });
        JointDensity density = Data.Known.Density(Counts);
        IEnumerable<int> jobs = Enumerable.Range(0, 40);
        double[] inParallel = [.. jobs.AsParallel().AsOrdered().WithDegreeOfParallelism(8).Select(Work)];
        Assert.Equal(inParallel, jobs.Select(Work));

        double Work(int job)
        {
            double share = fit.Forecast(2).Proportions().Summarize()[1, job % 4].Mean;
            double pValue = fit.Track("1").Update(40, [1, 2, 3, job]).PValue;
            double[,] eta = Data.Matrix(60, 3, (t, _) => t % (job + 1));
            return share + pValue + density.Gradient(eta)[7, 1];
        }
    }

    private static Posterior FitBy(string method, int threads, long seed, int megabytes)
    {
        const int Draws = 64;
        const int Warmup = 30;
        if (method == "exact")
        {
            var exact = new SampleOptions
            {
                Draws = Draws,
                Warmup = Warmup,
                Threads = threads,
                Seed = seed,
                MemoryMegabytes = megabytes,
            };
            return Model.Default.Sample(Counts, exact);
        }

        var bootstrap = new BootstrapOptions
        {
            Draws = Draws,
            Warmup = Warmup,
            Threads = threads,
            Seed = seed,
            MemoryMegabytes = megabytes,
        };
        Model model = method == "learned" ? Model.Default : Data.Known;
        return model.Bootstrap(Counts, bootstrap);
    }
}
