namespace Fenrir.Kernels;

/// <summary>Elementary functions of packs, with as many terms as their precision needs.</summary>
internal static unsafe class PackMath<T>
    where T : unmanaged, IPack<T>
{
    private const double Ln2 = 0.6931471805599453;

    /// <summary>The leading bits of ln 2, so few that their product with any exponent is exact.</summary>
    private const double Ln2High = 0.693359375;
    private const double Ln2Low = -2.1219444005469058e-4;

    public static int FractionBits
    {
        [MethodImpl(Jit.Inline)]
        get => T.IsSingle ? 23 : 52;
    }

    public static int ExponentBias
    {
        [MethodImpl(Jit.Inline)]
        get => T.IsSingle ? 127 : 1023;
    }

    public static T FractionMask
    {
        [MethodImpl(Jit.Inline)]
        get => T.OfBits((1UL << FractionBits) - 1);
    }

    /// <summary>The lanes of the block at this place that lie below a count have 1, and the rest have 0.</summary>
    public static T Mask(int block, int count)
    {
        T mask = default;
        for (int lane = 0; lane < Math.Min(T.Count, count - (block * T.Count)); lane++)
        {
            T.Set(&mask, lane, 1);
        }

        return mask;
    }

    /// <summary>The packs that hold so many numbers.</summary>
    public static int Blocks(int count) => (count + T.Count - 1) / T.Count;

    /// <summary>eˣ, held within the normal numbers.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Exp(T x)
    {
        T power = Reduce(x, out T r);
        return T.Fma(power, r + SeriesTail(r), power);
    }

    /// <summary>eˣ − 1 − x, which keeps its digits near 0, where a deep count's likelihood needs them.</summary>
    [MethodImpl(Jit.Inline)]
    public static T ExpTail(T x)
    {
        T power = Reduce(x, out T r);
        return T.Fma(power, SeriesTail(r), T.Fma(power, r, -x) + (power - T.Of(1)));
    }

    /// <summary>ln x for a positive, normal, finite x.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Log(T x)
    {
        // x = 2ᵏ m with m in [√½, √2), and ln m = 2 atanh s.
        T rootHalf = T.Of(0.7071067811865476);
        T moved = T.AddBits(x, T.OfBits(T.IsSingle ? 0x004AFB0DUL : 0x00095F619980C433UL));
        T k = WholeNumber(moved >>> FractionBits) - T.Of(ExponentBias);
        T m = T.AddBits(moved & FractionMask, rootHalf);
        T s = (m - T.Of(1)) / (m + T.Of(1));
        T square = s * s;
        T series = T.Of(2.0 / 7);
        if (!T.IsSingle)
        {
            series = T.Fma(square, T.Fma(square, T.Of(2.0 / 19), T.Of(2.0 / 17)), T.Of(2.0 / 15));
            series = T.Fma(square, T.Fma(square, series, T.Of(2.0 / 13)), T.Of(2.0 / 11));
            series = T.Fma(square, T.Fma(square, series, T.Of(2.0 / 9)), T.Of(2.0 / 7));
        }

        series = T.Fma(square, T.Fma(square, T.Fma(square, series, T.Of(2.0 / 5)), T.Of(2.0 / 3)), T.Of(2));
        return T.Fma(k, T.Of(Ln2), s * series);
    }

    /// <summary>The number that a lane's bits count, which must fit in a fraction.</summary>
    [MethodImpl(Jit.Inline)]
    public static T WholeNumber(T bits) => (bits | T.Of(1L << FractionBits)) - T.Of(1L << FractionBits);

    /// <summary>x = k ln 2 + r, with r within ±½ ln 2. Returns 2ᵏ.</summary>
    [MethodImpl(Jit.Inline)]
    private static T Reduce(T x, out T r)
    {
        double limit = T.IsSingle ? 80 : 700;
        T held = T.Max(T.Min(x, T.Of(limit)), T.Of(-limit));
        T shifter = T.Of((1.5 * (1L << FractionBits)) + ExponentBias);
        T shifted = T.Fma(held, T.Of(1 / Ln2), shifter);
        T k = shifted - shifter;
        r = T.Fma(k, T.Of(-Ln2Low), T.Fma(k, T.Of(-Ln2High), held));
        return shifted << FractionBits;
    }

    [MethodImpl(Jit.Inline)]
    private static T SeriesTail(T r)
    {
        T series = T.Of(1.0 / 720);
        if (!T.IsSingle)
        {
            series = T.Fma(r, T.Fma(r, T.Of(1.0 / 479001600), T.Of(1.0 / 39916800)), T.Of(1.0 / 3628800));
            series = T.Fma(r, T.Fma(r, series, T.Of(1.0 / 362880)), T.Of(1.0 / 40320));
            series = T.Fma(r, T.Fma(r, series, T.Of(1.0 / 5040)), T.Of(1.0 / 720));
        }

        T square = r * r;
        T later = T.Fma(r, T.Fma(r, series, T.Of(1.0 / 120)), T.Of(1.0 / 24));
        return square * T.Fma(square, later, T.Fma(r, T.Of(1.0 / 6), T.Of(0.5)));
    }
}
