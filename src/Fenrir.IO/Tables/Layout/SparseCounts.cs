using System.Runtime.CompilerServices;

namespace Fenrir.IO;

/// <summary>Gathers by sample the values that a long table or BIOM gives in any order.</summary>
internal sealed class SparseCounts
{
    private readonly int[] starts;
    private readonly int[] ends;
    private readonly double[]? values;

    // The two halves of each value's category. The upper is seldom needed.
    private readonly ushort[] lower;
    private readonly ushort[]? upper;

    /// <param name="sizes">The most values that each sample will get.</param>
    /// <param name="categories">The number of categories.</param>
    /// <param name="areOnes">Whether every value is 1.</param>
    public SparseCounts(int[] sizes, int categories, bool areOnes)
    {
        int all = 0;
        starts = Array.ConvertAll(sizes, size => (all += size) - size);
        ends = [.. starts];
        lower = new ushort[all];
        upper = categories > ushort.MaxValue ? new ushort[all] : null;
        values = areOnes ? null : new double[all];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int sample, int category, double value)
    {
        if (value > 0)
        {
            int at = ends[sample]++;
            values?[at] = value;
            upper?[at] = (ushort)(category >> 16);
            lower[at] = (ushort)category;
        }
    }

    /// <summary>Adds a value for each of some samples, in a loop so short that its waits for memory overlap.</summary>
    public void Add(int[] samples, int[] categories, double[] amounts)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            Add(samples[i], categories[i], amounts[i]);
        }
    }

    public void Read(int sample, List<Counted> counted)
    {
        for (int at = starts[sample]; at < ends[sample]; at++)
        {
            counted.Add(new(((upper?[at] ?? 0) << 16) | lower[at], values?[at] ?? 1));
        }
    }
}
