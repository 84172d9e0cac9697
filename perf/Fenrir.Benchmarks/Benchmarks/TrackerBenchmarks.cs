namespace Fenrir.Benchmarks;

/// <summary>A tracker's update, beside one gradient of a 600-sample fit of the same width.</summary>
public class TrackerBenchmarks
{
    private Workbench bench = null!;
    private Tracker tracker = null!;
    private CountRow[] rows = [];
    private int next;

    [Params(10, 100, 300)]
    public int Categories { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        CountTable counts = Inputs.Simulated(Categories);
        bench = new(counts);
        tracker = Inputs.Level.Bootstrap(counts, new BootstrapOptions { Draws = 50 }).Track("6");

        // The last series backwards and forwards again, so that the stream never jumps.
        rows = [.. counts.Rows[^100..].Reverse(), .. counts.Rows[^100..]];
    }

    [Benchmark]
    public double Update() => tracker.Update(101 + next, rows[next++ % rows.Length].Counts.AsSpan()).PValue;

    [Benchmark(Baseline = true)]
    public double Gradient() => bench.Gradient();
}
