using BenchmarkDotNet.Configs;
using Fenrir.IO;

namespace Fenrir.Benchmarks;

/// <summary>How time and memory grow with samples, rows, categories and threads.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
[CategoriesColumn]
public class ScalingBenchmarks
{
    private readonly Lazy<CountTable> few = new(() => Inputs.Simulated(30));
    private readonly Lazy<CountTable> many = new(() => Inputs.Simulated(30, samples: 6000));
    private readonly Lazy<Workbench> wide = new(() => new(Inputs.Simulated(1000, samples: 300)));
    private readonly Lazy<Workbench> wider = new(() => new(Inputs.Simulated(4000, samples: 300)));
    private readonly Lazy<Workbench> brief = new(() => new(Inputs.Simulated(30)));
    private readonly Lazy<Workbench> lengthy = new(() => new(Inputs.Simulated(30, samples: 6000)));
    private readonly string fewRows = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
    private readonly string manyRows = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());

    [GlobalSetup(Targets = [nameof(Read6000Rows), nameof(Read60000Rows)])]
    public void WriteFiles()
    {
        CountFile.Write(many.Value, fewRows);
        CountFile.Write(Inputs.Simulated(30, samples: 60_000), manyRows);
    }

    [GlobalCleanup]
    public void DeleteFiles()
    {
        File.Delete(fewRows);
        File.Delete(manyRows);
    }

    [Benchmark(Baseline = true), BenchmarkCategory("samples")]
    public Posterior Bootstrap600Samples() => Bootstrap(few.Value, draws: 200, threads: 1);

    [Benchmark, BenchmarkCategory("samples")]
    public Posterior Bootstrap6000Samples() => Bootstrap(many.Value, draws: 200, threads: 1);

    [Benchmark(Baseline = true), BenchmarkCategory("samples, exact")]
    public Posterior Exact600Samples() => Sample(few.Value, chains: 1, threads: 1);

    [Benchmark, BenchmarkCategory("samples, exact")]
    public Posterior Exact6000Samples() => Sample(many.Value, chains: 1, threads: 1);

    [Benchmark(Baseline = true), BenchmarkCategory("samples, gradient")]
    public double Gradient600Samples() => brief.Value.Gradient();

    [Benchmark, BenchmarkCategory("samples, gradient")]
    public double Gradient6000Samples() => lengthy.Value.Gradient();

    [Benchmark(Baseline = true), BenchmarkCategory("samples, draw")]
    public void Draw600Samples() => brief.Value.Draw();

    [Benchmark, BenchmarkCategory("samples, draw")]
    public void Draw6000Samples() => lengthy.Value.Draw();

    [Benchmark(Baseline = true), BenchmarkCategory("rows")]
    public CountTable Read6000Rows() => CountFile.Read(fewRows, "time", "series");

    [Benchmark, BenchmarkCategory("rows")]
    public CountTable Read60000Rows() => CountFile.Read(manyRows, "time", "series");

    [Benchmark(Baseline = true), BenchmarkCategory("wide gradient")]
    public double Gradient1000Categories() => wide.Value.Gradient();

    [Benchmark, BenchmarkCategory("wide gradient")]
    public double Gradient4000Categories() => wider.Value.Gradient();

    [Benchmark(Baseline = true), BenchmarkCategory("wide draw")]
    public void Draw1000Categories() => wide.Value.Draw();

    [Benchmark, BenchmarkCategory("wide draw")]
    public void Draw4000Categories() => wider.Value.Draw();

    [Benchmark, BenchmarkCategory("threads, draws")]
    public Posterior DrawsOnOneThread() => Bootstrap(few.Value, draws: 4000, threads: 1);

    [Benchmark(Baseline = true), BenchmarkCategory("threads, draws")]
    public Posterior DrawsOnTwoThreads() => Bootstrap(few.Value, draws: 4000, threads: 2);

    [Benchmark, BenchmarkCategory("threads, chains")]
    public Posterior ChainsOnOneThread() => Sample(few.Value, chains: 4, threads: 1);

    [Benchmark(Baseline = true), BenchmarkCategory("threads, chains")]
    public Posterior ChainsOnTwoThreads() => Sample(few.Value, chains: 4, threads: 2);

    private static Posterior Bootstrap(CountTable counts, int draws, int threads) =>
        Inputs.Level.Bootstrap(counts, new BootstrapOptions { Draws = draws, Threads = threads });

    private static Posterior Sample(CountTable counts, int chains, int threads) =>
        Inputs.Level.Sample(
            counts,
            new SampleOptions
            {
                Draws = 100 * chains,
                Warmup = 100,
                Chains = chains,
                Threads = threads,
            }
        );
}
