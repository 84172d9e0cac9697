using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fenrir.Kernels;

/// <summary>Sixteen floats or eight doubles, for processors with AVX-512.</summary>
internal readonly unsafe struct WidePack<TNumber> : IPack<WidePack<TNumber>>
    where TNumber : unmanaged, IFloatingPointIeee754<TNumber>
{
    private readonly Vector512<TNumber> lanes;

    [MethodImpl(Jit.Inline)]
    private WidePack(Vector512<TNumber> lanes) => this.lanes = lanes;

    public static int Count => Vector512<TNumber>.Count;

    public static bool IsSingle => typeof(TNumber) == typeof(float);

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> operator +(WidePack<TNumber> a, WidePack<TNumber> b) => new(a.lanes + b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> operator -(WidePack<TNumber> a, WidePack<TNumber> b) => new(a.lanes - b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> operator *(WidePack<TNumber> a, WidePack<TNumber> b) => new(a.lanes * b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> operator /(WidePack<TNumber> a, WidePack<TNumber> b) => new(a.lanes / b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> operator &(WidePack<TNumber> a, WidePack<TNumber> b) => new(a.lanes & b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> operator |(WidePack<TNumber> a, WidePack<TNumber> b) => new(a.lanes | b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> operator ^(WidePack<TNumber> a, WidePack<TNumber> b) => new(a.lanes ^ b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> operator -(WidePack<TNumber> a) => new(-a.lanes);

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> operator <<(WidePack<TNumber> a, int bits) =>
        typeof(TNumber) == typeof(float) ? From(a.As<uint>() << bits) : From(a.As<ulong>() << bits);

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> operator >>>(WidePack<TNumber> a, int bits) =>
        typeof(TNumber) == typeof(float) ? From(a.As<uint>() >>> bits) : From(a.As<ulong>() >>> bits);

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> Of(double value) =>
        typeof(TNumber) == typeof(float) ? From(Vector512.Create((float)value)) : From(Vector512.Create(value));

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> OfBits(ulong bits) =>
        typeof(TNumber) == typeof(float) ? From(Vector512.Create((uint)bits)) : From(Vector512.Create(bits));

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> At(WidePack<TNumber>* numbers, nint index) =>
        new(Vector512.Create(((TNumber*)numbers)[index]));

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> Spread(double* value) =>
        typeof(TNumber) == typeof(float)
            ? From(Vector512.Create(Sse2.ConvertToVector128Single(Vector128.Create(*value)).ToScalar()))
            : From(Vector512.Create(*value));

    [MethodImpl(Jit.Inline)]
    public static double Get(WidePack<TNumber>* numbers, nint index) =>
        typeof(TNumber) == typeof(float) ? ((float*)numbers)[index] : ((double*)numbers)[index];

    [MethodImpl(Jit.Inline)]
    public static void Set(WidePack<TNumber>* numbers, nint index, double value) =>
        ((TNumber*)numbers)[index] =
            typeof(TNumber) == typeof(float) ? (TNumber)(object)(float)value : (TNumber)(object)value;

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> Load(double* source) =>
        typeof(TNumber) == typeof(float)
            ? From(Vector512.Narrow(Vector512.Load(source), Vector512.Load(source + Vector512<double>.Count)))
            : From(Vector512.Load(source));

    [MethodImpl(Jit.Inline)]
    public static void Store(double* target, WidePack<TNumber> value)
    {
        if (typeof(TNumber) == typeof(float))
        {
            Vector512.WidenLower(value.As<float>()).Store(target);
            Vector512.WidenUpper(value.As<float>()).Store(target + Vector512<double>.Count);
        }
        else
        {
            value.As<double>().Store(target);
        }
    }

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> Fma(WidePack<TNumber> a, WidePack<TNumber> b, WidePack<TNumber> c) =>
        typeof(TNumber) == typeof(float)
            ? From(Vector512.MultiplyAddEstimate(a.As<float>(), b.As<float>(), c.As<float>()))
            : From(Vector512.MultiplyAddEstimate(a.As<double>(), b.As<double>(), c.As<double>()));

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> AddBits(WidePack<TNumber> a, WidePack<TNumber> b) =>
        typeof(TNumber) == typeof(float) ? From(a.As<uint>() + b.As<uint>()) : From(a.As<ulong>() + b.As<ulong>());

    [MethodImpl(Jit.Inline)]
    public static double Sum(WidePack<TNumber> a) =>
        typeof(TNumber) == typeof(float) ? Vector512.Sum(a.As<float>()) : Vector512.Sum(a.As<double>());

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> Sqrt(WidePack<TNumber> a) => new(Vector512.Sqrt(a.lanes));

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> Min(WidePack<TNumber> a, WidePack<TNumber> b) =>
        new(Vector512.MinNative(a.lanes, b.lanes));

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> Max(WidePack<TNumber> a, WidePack<TNumber> b) =>
        new(Vector512.MaxNative(a.lanes, b.lanes));

    [MethodImpl(Jit.Inline)]
    public static WidePack<TNumber> IfLess(
        WidePack<TNumber> a,
        WidePack<TNumber> b,
        WidePack<TNumber> then,
        WidePack<TNumber> otherwise
    ) => new(Vector512.ConditionalSelect(Vector512.LessThan(a.lanes, b.lanes), then.lanes, otherwise.lanes));

    /// <summary>A perfect shuffle of all the numbers, done once for each bit of a lane's index.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Transpose(
        WidePack<TNumber>* source,
        nint sourceStride,
        WidePack<TNumber>* target,
        nint targetStride
    )
    {
        double* room = stackalloc double[((2 * Count) + 1) * AlignedBuffer.Slack];
        var first = (WidePack<TNumber>*)AlignedBuffer.Align(room);
        WidePack<TNumber>* second = first + Count;
        Interleave(source, sourceStride, first, 1);
        Interleave(first, 1, second, 1);
        if (IsSingle)
        {
            Interleave(second, 1, first, 1);
        }

        Interleave(IsSingle ? first : second, 1, target, targetStride);
    }

    [MethodImpl(Jit.Inline)]
    private static void Interleave(
        WidePack<TNumber>* source,
        nint sourceStride,
        WidePack<TNumber>* target,
        nint targetStride
    )
    {
        // The 32-bit words of the two packs' lower halves, a lane from each in turn.
        Vector512<int> lower = IsSingle
            ? Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23)
            : Vector512.Create(0, 1, 16, 17, 2, 3, 18, 19, 4, 5, 20, 21, 6, 7, 22, 23);
        Vector512<int> upper = lower + Vector512.Create(8);
        for (nint i = 0; i < Count / 2; i++)
        {
            Vector512<int> a = source[i * sourceStride].As<int>();
            Vector512<int> b = source[(i + (Count / 2)) * sourceStride].As<int>();
            target[2 * i * targetStride] = From(Avx512F.PermuteVar16x32x2(a, lower, b));
            target[((2 * i) + 1) * targetStride] = From(Avx512F.PermuteVar16x32x2(a, upper, b));
        }
    }

    [MethodImpl(Jit.Inline)]
    private static WidePack<TNumber> From<TOther>(Vector512<TOther> value) => new(value.As<TOther, TNumber>());

    [MethodImpl(Jit.Inline)]
    private Vector512<TOther> As<TOther>() => lanes.As<TNumber, TOther>();
}
