using System.Numerics;

namespace Fenrir.Kernels;

/// <summary>Single passes over the draws of one quantity.</summary>
internal static unsafe class Moments
{
    /// <summary>Ranking by counting takes quadratic time, so more values than this are sorted.</summary>
    private const int MostToCount = 64;

    /// <summary>The sd is not finite if any value is not.</summary>
    [MethodImpl(Jit.Hot)]
    public static (double Mean, double Sd, double Least, double Most) Of(ReadOnlySpan<double> values)
    {
        Check.That(!values.IsEmpty, "There are no values.");
        fixed (double* x = values)
        {
            return Jit.Wide ? Of<WideLanes>(x, values.Length) : Of<PortableLanes>(x, values.Length);
        }
    }

    [MethodImpl(Jit.Hot)]
    public static int CountBelow(ReadOnlySpan<double> values, double limit)
    {
        fixed (double* x = values)
        {
            return Jit.Wide
                ? CountBelow<WideLanes>(x, values.Length, limit)
                : CountBelow<PortableLanes>(x, values.Length, limit);
        }
    }

    /// <summary>
    /// Copies the values in [low, high), returns how many there are, and adds the number of lower ones to a count. The
    /// target is as long as the values, and may be their own memory.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static int Between(ReadOnlySpan<double> values, double low, double high, Span<double> target, ref int below)
    {
        Check.That(target.Length >= values.Length, "The target is too short.");
        fixed (
            double* x = values,
                found = target
        )
        {
            return Jit.Wide
                ? Between<WideLanes>(x, values.Length, low, high, found, ref below)
                : Between<PortableLanes>(x, values.Length, low, high, found, ref below);
        }
    }

    /// <summary>The values of two ranks, counted from 0. It may reorder them.</summary>
    [MethodImpl(Jit.Hot)]
    public static (double First, double Second) Ranked(Span<double> values, int first, int second)
    {
        if (values.Length > MostToCount)
        {
            values.Sort();
            return (values[first], values[second]);
        }

        // The value of a rank is the largest with no more than that many below it.
        double atFirst = double.NegativeInfinity;
        double atSecond = double.NegativeInfinity;
        foreach (double value in values)
        {
            // Choosing by index leaves no branch to mispredict.
            int below = CountBelow(values, value);
            ReadOnlySpan<double> choice = [double.NegativeInfinity, value];
            atFirst = double.MaxNative(atFirst, choice[below <= first ? 1 : 0]);
            atSecond = double.MaxNative(atSecond, choice[below <= second ? 1 : 0]);
        }

        return (atFirst, atSecond);
    }

    [MethodImpl(Jit.Hot)]
    private static (double Mean, double Sd, double Least, double Most) Of<T>(double* x, int length)
        where T : unmanaged, ILanes<T>
    {
        // Sums are taken about the first value, so that a large mean does not swamp the spread.
        T origin = T.Of(x[0]);
        T sum = default;
        T squares = default;
        T least = origin;
        T most = origin;
        int i = 0;
        for (; i <= length - T.Count; i += T.Count)
        {
            T value = T.Load(x + i);
            T offset = value - origin;
            sum += offset;
            squares = T.Fma(offset, offset, squares);
            least = T.Min(least, value);
            most = T.Max(most, value);
        }

        double total = T.Sum(sum);
        double square = T.Sum(squares);
        double low = x[0];
        double high = low;
        double* lanes = stackalloc double[2 * T.Count];
        T.Store(lanes, least);
        T.Store(lanes + T.Count, most);
        for (int lane = 0; lane < T.Count; lane++)
        {
            low = double.MinNative(low, lanes[lane]);
            high = double.MaxNative(high, lanes[T.Count + lane]);
        }

        for (; i < length; i++)
        {
            double offset = x[i] - x[0];
            total += offset;
            square += offset * offset;
            low = double.MinNative(low, x[i]);
            high = double.MaxNative(high, x[i]);
        }

        double mean = x[0] + (total / length);
        double squaresAboutMean = Math.Max(0, square - (total * total / length));
        double sd = Math.Sqrt(squaresAboutMean / Math.Max(1, length - 1));
        return (mean, sd, low, high);
    }

    [MethodImpl(Jit.Inline)]
    private static int CountBelow<T>(double* x, int length, double limit)
        where T : unmanaged, ILanes<T>
    {
        T bound = T.Of(limit);
        int count = 0;
        int i = 0;
        for (; i <= length - (2 * T.Count); i += 2 * T.Count)
        {
            count +=
                BitOperations.PopCount(T.LessBits(T.Load(x + i), bound))
                + BitOperations.PopCount(T.LessBits(T.Load(x + i + T.Count), bound));
        }

        for (; i < length; i += T.Count)
        {
            int lanes = Math.Min(T.Count, length - i);
            uint loaded = (1u << lanes) - 1;
            count += BitOperations.PopCount(T.LessBits(T.LoadFirst(x + i, lanes), bound) & loaded);
        }

        return count;
    }

    [MethodImpl(Jit.Inline)]
    private static int Between<T>(double* x, int length, double low, double high, double* target, ref int below)
        where T : unmanaged, ILanes<T>
    {
        T from = T.Of(low);
        T to = T.Of(high);
        int count = 0;
        int lower = 0;
        int i = 0;
        for (; i <= length - T.Count; i += T.Count)
        {
            T value = T.Load(x + i);
            lower += BitOperations.PopCount(T.LessBits(value, from));
            count += T.StoreBetween(target + count, value, from, to);
        }

        // Every value is written, and only those inside are counted, which needs no branch.
        for (; i < length; i++)
        {
            double value = x[i];
            target[count] = value;
            lower += value < low ? 1 : 0;
            count += (value < high) & (value >= low) ? 1 : 0;
        }

        below += lower;
        return count;
    }
}
