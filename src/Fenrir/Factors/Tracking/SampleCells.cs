namespace Fenrir;

/// <summary>A sample's counts as rows of whole vectors. One thread's workspace.</summary>
internal sealed class SampleCells(int width)
{
    private readonly Matrix rows = new(3, width);

    public Span<double> Counts => rows.Row(0);

    /// <summary>The logarithm of each count, and 0 for a count of 0.</summary>
    public Span<double> LogCounts => rows.Row(1);

    /// <summary>1 for each category that was asked about.</summary>
    public Span<double> Asked => rows.Row(2);

    public double Total { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Set(ReadOnlySpan<long> counts, double total, ReadOnlySpan<int> unasked)
    {
        Total = total;
        Span<double> values = Counts;
        Span<double> logs = LogCounts;
        logs.Fill(1);
        for (int d = 0; d < counts.Length; d++)
        {
            values[d] = counts[d];
            logs[d] = Math.Max(1, counts[d]);
        }

        Elementwise.Log(logs, logs);
        Asked[..counts.Length].Fill(total > 0 ? 1 : 0);
        foreach (int category in unasked)
        {
            Asked[category] = 0;
        }
    }
}
