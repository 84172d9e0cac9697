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
        tracker = Inputs.Level.Bootstrap(counts, new BootstrapOptions { Draws = 50 }).Track(counts.Series[^1]);

        // The last series backwards and forwards again, so that the stream never jumps.
        CountRow[] last = [.. counts.Rows[^Inputs.SeriesLength..]];
        rows = [.. Enumerable.Reverse(last), .. last];
    }

    [Benchmark]
    public double Update()
    {
        int time = Inputs.SeriesLength + 1 + next;
        CountRow row = rows[next % rows.Length];
        next++;
        return tracker.Update(time, row.Counts.AsSpan()).PValue;
    }

    [Benchmark(Baseline = true)]
    public double Gradient() => bench.Gradient();
}
