namespace Fenrir.Benchmarks;

/// <summary>A tracker's update under the factor model, beside one under the paper's.</summary>
public class TrackerBenchmarks
{
    private TrackedStream factors = null!;
    private TrackedStream full = null!;

    [Params(10, 100, 300)]
    public int Categories { get; set; }

    [GlobalSetup]
    public void Setup() => (factors, full) = (new(Categories, hasFactors: true), new(Categories, hasFactors: false));

    [Benchmark]
    public double Factors() => factors.Update();

    [Benchmark(Baseline = true)]
    public double Full() => full.Update();
}
