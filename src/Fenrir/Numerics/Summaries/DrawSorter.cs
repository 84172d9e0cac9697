namespace Fenrir;

/// <summary>
/// Orders the draws of one quantity in linear time: a radix sort on 18-bit keys, then a pass over the few ties. One
/// thread's workspace.
/// </summary>
internal sealed unsafe class DrawSorter(int count)
{
    private const int Bits = 9;
    private const int Buckets = 1 << Bits;

    /// <summary>Past this a general sort is quicker than insertion.</summary>
    private const long MostMovesForDraw = 16;

    private readonly int[] keys = new int[count];
    private readonly long[] spare = new long[count];

    /// <summary>The draws in ascending order.</summary>
    public double[] Sorted { get; } = new double[count];

    /// <summary>The position that each of them had.</summary>
    public int[] Order { get; } = new int[count];

    /// <summary>The quantile of R's default type.</summary>
    public double Quantile(double share)
    {
        var place = QuantilePlace.Of(share, count);
        return place.Between(Sorted[place.First], Sorted[place.Second]);
    }

    public void Sort(ReadOnlySpan<double> values, double least, double most)
    {
        fixed (double* x = values[..count])
        fixed (int* key = keys)
        {
            MakeKeys(x, least, most, key);
            OrderByKeys(key);

            // An outlier can crowd the rest into a few keys.
            if (!TryInsertAll(x))
            {
                Array.Sort(Sorted, Order);
            }
        }
    }

    /// <summary>Two stable passes: by the low half of each key, and then by the high half.</summary>
    [MethodImpl(Jit.Hot)]
    private void OrderByKeys(int* key)
    {
        int n = count;
        int* nextByLow = stackalloc int[2 * Buckets];
        int* nextByHigh = nextByLow + Buckets;
        for (int i = 0; i < n; i++)
        {
            nextByLow[key[i] & (Buckets - 1)]++;
            nextByHigh[key[i] >> Bits]++;
        }

        CountsToStarts(nextByLow);
        CountsToStarts(nextByHigh);
        fixed (int* order = Order)
        fixed (long* keyAndIndex = spare)
        {
            for (int i = 0; i < n; i++)
            {
                keyAndIndex[nextByLow[key[i] & (Buckets - 1)]++] = ((long)key[i] << 32) + i;
            }

            for (int i = 0; i < n; i++)
            {
                order[nextByHigh[keyAndIndex[i] >> (32 + Bits)]++] = (int)keyAndIndex[i];
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void CountsToStarts(int* buckets)
    {
        int start = 0;
        for (int bucket = 0; bucket < Buckets; bucket++)
        {
            int size = buckets[bucket];
            buckets[bucket] = start;
            start += size;
        }
    }

    /// <summary>
    /// Fills <see cref="Sorted"/> by insertion. False, with it filled but out of order, if that is slow.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private bool TryInsertAll(double* x)
    {
        int n = count;
        long budget = MostMovesForDraw * n;
        double largest = double.MinValue;
        fixed (double* sorted = Sorted)
        fixed (int* order = Order)
        {
            for (int i = 0; i < n; i++)
            {
                int index = order[i];
                double value = x[index];
                sorted[i] = value;
                if (value >= largest)
                {
                    largest = value;
                    continue;
                }

                int place = i;
                for (; place > 0 && sorted[place - 1] > value && --budget > 0; place--)
                {
                    sorted[place] = sorted[place - 1];
                    order[place] = order[place - 1];
                }

                sorted[place] = value;
                order[place] = index;
            }
        }

        return budget > 0;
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
            int rangeBits = 64 - (int)long.LeadingZeroCount(BitConverter.DoubleToInt64Bits(most) - origin);
            int shift = Math.Max(0, rangeBits - (2 * Bits));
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
