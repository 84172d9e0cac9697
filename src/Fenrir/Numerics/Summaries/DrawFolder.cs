namespace Fenrir;

/// <summary>
/// The draws' distances from their median, in order, for the R-hat of their spread. One thread's workspace.
/// </summary>
internal sealed class DrawFolder(int count)
{
    private readonly double[] distances = new double[count];

    public double[] Sorted { get; } = new double[count];

    /// <summary>The draw that each distance is of.</summary>
    public int[] Order { get; } = new int[count];

    /// <summary>
    /// Orders the distances from the median, by merging the two sides of the sorted draws from both ends at once.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public unsafe void Fold(DrawSorter sorter, double median)
    {
        Elementwise.Distance(median, sorter.Sorted, distances);
        fixed (
            double* unordered = distances,
                ordered = Sorted
        )
        fixed (
            int* order = sorter.Order,
                folded = Order
        )
        {
            // Which side is next is a coin toss, so it is chosen by arithmetic on the bits, which order as the
            // distances do.
            long* from = (long*)unordered;
            long* to = (long*)ordered;

            // The largest distances come from the two ends, and the smallest from either side of the middle.
            nint low = 0;
            nint high = count - 1;
            nint left = (count / 2) - 1;
            nint right = count / 2;
            for (nint inner = 0, outer = count - 1; inner <= outer; inner++, outer--)
            {
                // Each mask is −1 for yes and 0 for no.
                nint takeLow = (nint)((from[high] - from[low]) >> 63);
                nint next = high + ((low - high) & takeLow);
                to[outer] = from[next];
                folded[outer] = order[next];
                low -= takeLow;
                high -= 1 + takeLow;
                if (inner < outer)
                {
                    nint takeRight = (nint)((from[right] - from[left]) >> 63);
                    next = left + ((right - left) & takeRight);
                    to[inner] = from[next];
                    folded[inner] = order[next];
                    left -= 1 + takeRight;
                    right -= takeRight;
                }
            }
        }
    }
}
