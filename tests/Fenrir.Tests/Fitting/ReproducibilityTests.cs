namespace Fenrir.Tests;

/// <summary>The numbers depend on the seed, and not on threads, memory or how chains are shared out.</summary>
public class ReproducibilityTests
{
    private static readonly CountTable Counts = Data.Small(series: 2);

    [Fact]
    public void Draws_in_a_mapped_file_equal_those_in_memory()
    {
        // Large enough that pages are handed back to the system on the way.
        CountTable counts = Data.Small(30, 200);
        Assert.Equal(Means(megabytes: 1024), Means(megabytes: 0));

        double[] Means(int megabytes)
        {
            Posterior fit = Data.Known.Bootstrap(counts, new BootstrapOptions { MemoryMegabytes = megabytes });
            Assert.Equal(megabytes == 0, fit.Fit.Kept.Stored(fit.Fit).BytesInMemory == 0);
            Summary levels = fit.States("level").Summarize();
            return [.. levels.Estimates().Select(cell => cell.Mean)];
        }
    }

    [Fact]
    public void Only_other_chains_of_the_same_run_are_merged()
    {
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
}
