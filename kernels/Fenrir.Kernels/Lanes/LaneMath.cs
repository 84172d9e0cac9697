namespace Fenrir.Kernels;

/// <summary>
/// Elementary functions without the special cases of the runtime's, to within a few units in the last place.
/// </summary>
internal static unsafe class LaneMath
{
    private const double Ln2 = 0.6931471805599453;
    private const double InverseLn2 = 1.4426950408889634;

    // ln 2 in two parts, the first short enough that its product with any exponent is exact.
    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;

    // The layout of a double. From 2⁵² to 2⁵³, the fraction's bits count whole numbers.
    private const int FractionBits = 52;
    private const int ExponentBias = 1023;
    private const double TwoTo52 = 1L << FractionBits;

    /// <summary>Below this, eˣ is not a normal number.</summary>
    private const double LeastExponent = -708;

    /// <summary>Loads a whole vector, or as much of one as remains.</summary>
    [MethodImpl(Jit.Inline)]
    public static T LoadUpTo<T>(double* source, int remaining)
        where T : unmanaged, ILanes<T> => remaining >= T.Count ? T.Load(source) : T.LoadFirst(source, remaining);

    [MethodImpl(Jit.Inline)]
    public static void StoreUpTo<T>(double* target, int remaining, T value)
        where T : unmanaged, ILanes<T>
    {
        if (remaining >= T.Count)
        {
            T.Store(target, value);
        }
        else
        {
            T.StoreFirst(target, remaining, value);
        }
    }

    /// <summary>eˣ for x ≤ 709. Below −708 it is 0.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Exp<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        // Adding 1.5 · 2⁵² rounds x / ln 2 to a whole k, and leaves the exponent of 2ᵏ in the low bits.
        T shifter = T.Of((1.5 * TwoTo52) + ExponentBias);
        T shifted = T.Fma(x, T.Of(InverseLn2), shifter);
        T k = shifted - shifter;
        T r = T.Fma(k, T.Of(-Ln2Low), T.Fma(k, T.Of(-Ln2High), x));

        // eʳ = 1 + r + r² (even + r odd): Taylor's series to r¹², as two chains that run side by side.
        T square = r * r;
        T even = T.Fma(square, T.Of(1.0 / 479001600), T.Of(1.0 / 3628800));
        T odd = T.Fma(square, T.Of(1.0 / 39916800), T.Of(1.0 / 362880));
        even = T.Fma(square, T.Fma(square, even, T.Of(1.0 / 40320)), T.Of(1.0 / 720));
        odd = T.Fma(square, T.Fma(square, odd, T.Of(1.0 / 5040)), T.Of(1.0 / 120));
        even = T.Fma(square, T.Fma(square, even, T.Of(1.0 / 24)), T.Of(0.5));
        odd = T.Fma(square, odd, T.Of(1.0 / 6));
        T expOfR = T.Fma(square, T.Fma(r, odd, even), r) + T.Of(1);
        T twoToK = shifted << FractionBits;
        return T.IfLess(x, T.Of(LeastExponent), default, expOfR * twoToK);
    }

    /// <summary>ln x for a positive, normal, finite x.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Log<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        // x = 2ᵏ m with m in [√½, √2). Adding the bits of 1 less those of √½ makes the exponent step at √½.
        const ulong RootHalf = 0x3FE6A09E667F3BCD;
        const ulong Unit = 0x3FF0000000000000;
        T moved = T.AddBits(x, T.OfBits(Unit - RootHalf));
        T k = ((moved >>> FractionBits) | T.Of(TwoTo52)) - T.Of(TwoTo52 + ExponentBias);
        T m = T.AddBits(moved & T.OfBits((1UL << FractionBits) - 1), T.OfBits(RootHalf));

        // ln m = 2 atanh s = s (2 + 2s²/3 + 2s⁴/5 + …), to s¹⁹, as two chains that run side by side.
        T s = (m - T.Of(1)) / (m + T.Of(1));
        T square = s * s;
        T fourth = square * square;
        T even = T.Fma(fourth, T.Fma(fourth, T.Of(2.0 / 19), T.Of(2.0 / 15)), T.Of(2.0 / 11));
        T odd = T.Fma(fourth, T.Fma(fourth, T.Of(2.0 / 17), T.Of(2.0 / 13)), T.Of(2.0 / 9));
        even = T.Fma(fourth, T.Fma(fourth, even, T.Of(2.0 / 7)), T.Of(2.0 / 3));
        odd = T.Fma(fourth, odd, T.Of(2.0 / 5));
        T series = T.Fma(square, T.Fma(square, odd, even), T.Of(2));
        return T.Fma(k, T.Of(Ln2), s * series);
    }

    /// <summary>Sine and cosine for |x| ≤ π/4, by Taylor's series to x¹³ and x¹⁴.</summary>
    [MethodImpl(Jit.Inline)]
    public static void SinCos<T>(T x, out T sin, out T cos)
        where T : unmanaged, ILanes<T>
    {
        T square = x * x;
        T s = T.Fma(square, T.Fma(square, T.Of(1.0 / 6227020800), T.Of(-1.0 / 39916800)), T.Of(1.0 / 362880));
        T c = T.Fma(square, T.Fma(square, T.Of(-1.0 / 87178291200), T.Of(1.0 / 479001600)), T.Of(-1.0 / 3628800));
        s = T.Fma(square, T.Fma(square, s, T.Of(-1.0 / 5040)), T.Of(1.0 / 120));
        c = T.Fma(square, T.Fma(square, c, T.Of(1.0 / 40320)), T.Of(-1.0 / 720));
        sin = x * T.Fma(square, T.Fma(square, s, T.Of(-1.0 / 6)), T.Of(1));
        cos = T.Fma(square, T.Fma(square, T.Fma(square, c, T.Of(1.0 / 24)), T.Of(-0.5)), T.Of(1));
    }
}
