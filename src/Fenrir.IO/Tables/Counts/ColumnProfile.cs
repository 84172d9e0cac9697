namespace Fenrir.IO;

/// <summary>
/// Watches a column's numbers go by, to tell whether it describes the samples rather than counts something.
/// </summary>
internal sealed class ColumnProfile
{
    /// <summary>Fewer values than this may rise evenly, or repeat, by chance.</summary>
    private const int LeastForPattern = 5;

    /// <summary>Counts seldom equal the one before; a batch number mostly does.</summary>
    private const double ShareOfRepeats = 0.8;

    /// <summary>Codes for a few groups go no higher than this.</summary>
    private const int LargestCode = 6;

    /// <summary>Among this many samples, counts as small as codes would include a zero.</summary>
    private const int LeastForCodes = 20;

    /// <summary>In shallower samples than this, all counts are small.</summary>
    private const int LeastDepthForCodes = 100;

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

    /// <summary>
    /// Why the column does not look like counts, or null. Counts are noisy, and small ones are sometimes zero.
    /// </summary>
    /// <param name="depth">The mean total of a sample.</param>
    public string? Oddity(double depth)
    {
        if (seen >= LeastForPattern && evenSteps && step > 0)
        {
            return "it rises by the same step in every row";
        }

        // A category that is most of a fixed total may well repeat.
        bool minor = depth >= 2 * largest;
        if (positive >= LeastForPattern && repeats >= ShareOfRepeats * positive && minor)
        {
            return "it holds one value for long runs";
        }

        bool likeCodes = seen >= LeastForCodes && positive == seen && largest <= LargestCode;
        return likeCodes && depth >= LeastDepthForCodes ? "it holds a few small values and never 0" : null;
    }
}
