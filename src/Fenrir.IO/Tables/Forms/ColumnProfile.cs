namespace Fenrir.IO;

/// <summary>Watches a column's numbers go by, to tell whether it describes the samples rather than counts something.</summary>
internal sealed class ColumnProfile
{
    private long previous;
    private long step;
    private long largest;
    private int seen;
    private int positive;
    private int repeats;
    private bool evenSteps = true;

    public double Total { get; private set; }

    public void Add(long count)
    {
        if (count == NumberReader.Missing)
        {
            return;
        }

        step = seen == 1 ? count - previous : step;
        evenSteps &= seen == 0 || count - previous == step;
        positive += count > 0 ? 1 : 0;
        repeats += count > 0 && count == previous ? 1 : 0;
        largest = Math.Max(largest, count);
        previous = count;
        Total += count;
        seen++;
    }

    /// <summary>Why the column does not look like counts, or null. Counts are noisy, and small ones are sometimes zero.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="depth">The mean total of a sample.</param>
    public string? Oddity(string name, double depth) =>
        ColumnNames.IsDescription(name) ? "its name suggests that it describes the samples"
        : seen >= 5 && evenSteps && step > 0 ? "it rises by the same step in every row"
        : positive >= 5 && repeats >= 0.8 * positive && depth >= 2 * largest ? "it holds one value for long runs"
        : seen >= 20 && positive == seen && largest <= 6 && depth >= 100 ? "it holds a few small values and never 0"
        : null;
}
