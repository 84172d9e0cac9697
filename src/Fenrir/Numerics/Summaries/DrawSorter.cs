namespace Fenrir;

/// <summary>Orders the draws of one quantity in linear time: a radix sort on 18-bit keys, then a pass over the few ties. One thread's workspace.</summary>
internal sealed unsafe class DrawSorter(int count)
{
    private const int Bits = 9;
    private const int Buckets = 1 << Bits;

    private readonly int[] keys = new int[count];
    private readonly long[] spare = new long[count];

    /// <summary>The draws in ascending order.</summary>
    public double[] Sorted { get; } = new double[count];

    /// <summary>The position that each of them had.</summary>
    public int[] Order { get; } = new int[count];

    /// <summary>The quantile of R's default type.</summary>
    public double Quantile(double share)
    {
        double place = share * (count - 1);
        int below = (int)place;
        return Sorted[below] + ((place - below) * (Sorted[Math.Min(below + 1, count - 1)] - Sorted[below]));
    }

    [MethodImpl(Jit.Hot)]
    public void Sort(ReadOnlySpan<double> values, double least, double most)
    {
        int n = count;
        int* low = stackalloc int[2 * Buckets];
        int* high = low + Buckets;
        fixed (
            double* x = values[..n],
                sorted = Sorted
        )
        fixed (
            int* key = keys,
                order = Order
        )
        fixed (long* middle = spare)
        {
            MakeKeys(x, least, most, key);
            for (int i = 0; i < n; i++)
            {
                low[key[i] & (Buckets - 1)]++;
                high[key[i] >> Bits]++;
            }

            for (int bucket = 0, lowSum = 0, highSum = 0; bucket < Buckets; bucket++)
            {
                (low[bucket], lowSum) = (lowSum, lowSum + low[bucket]);
                (high[bucket], highSum) = (highSum, highSum + high[bucket]);
            }

            for (int i = 0; i < n; i++)
            {
                middle[low[key[i] & (Buckets - 1)]++] = ((long)key[i] << 32) + i;
            }

            for (int i = 0; i < n; i++)
            {
                order[high[middle[i] >> (32 + Bits)]++] = (int)middle[i];
            }

            long budget = 16L * n;
            double largest = least;
            for (int i = 0; i < n; i++)
            {
                int index = order[i];
                int place = i;
                double value = sorted[i] = x[index];
                if (value >= largest)
                {
                    largest = value;
                    continue;
                }

                for (; place > 0 && sorted[place - 1] > value && --budget > 0; place--)
                {
                    sorted[place] = sorted[place - 1];
                    order[place] = order[place - 1];
                }

                sorted[place] = value;
                order[place] = index;
            }

            // An outlier can crowd the rest into a few keys.
            if (budget <= 0)
            {
                Array.Sort(Sorted, Order);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void MakeKeys(double* x, double least, double most, int* key)
    {
        const int Top = (Buckets * Buckets) - 1;
        int n = count;
        if (least > 0)
        {
            // The bits of a positive double rise like its logarithm, which spreads out proportions.
            long origin = BitConverter.DoubleToInt64Bits(least);
            int shift = Math.Max(
                0,
                64 - (int)long.LeadingZeroCount(BitConverter.DoubleToInt64Bits(most) - origin) - (2 * Bits)
            );
            for (int i = 0; i < n; i++)
            {
                key[i] = (int)((((long*)x)[i] - origin) >> shift) & Top;
            }

            return;
        }

        double scale = Math.Min(Top / (most - least), 1e300);
        for (int i = 0; i < n; i++)
        {
            key[i] = double.ConvertToIntegerNative<int>((x[i] - least) * scale) & Top;
        }
    }
}
