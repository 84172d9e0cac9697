using System.Runtime.CompilerServices;

namespace Fenrir.IO;

/// <summary>Gathers the values that a long table or BIOM gives in any order, up to so many for each sample.</summary>
internal sealed class SparseCounts(int[] sizes, int categories, bool areOnes)
{
    private readonly int[] starts = Starts(sizes, 0);
    private readonly int[] ends = Starts(sizes, 0);
    private readonly double[]? values = areOnes ? null : new double[sizes.Sum()];
    private readonly List<Counted> counted = [];

    // The two halves of each value's category. The upper is seldom needed.
    private readonly ushort[] lower = new ushort[sizes.Sum()];
    private readonly ushort[]? upper = categories > ushort.MaxValue ? new ushort[sizes.Sum()] : null;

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

    public List<Counted> Read(Sample sample)
    {
        counted.Clear();
        for (int at = starts[sample.Slot]; at < ends[sample.Slot]; at++)
        {
            counted.Add(new(((upper?[at] ?? 0) << 16) | lower[at], values?[at] ?? 1));
        }

        return counted;
    }

    private static int[] Starts(int[] sizes, int first) => sizes.Map(size => (first += size) - size);
}
