using System.Numerics;

namespace Fenrir.Kernels;

/// <summary>Vector&lt;T&gt;: 256 bits with AVX2, and 128 with SSE or NEON.</summary>
internal readonly unsafe struct PortablePack<TNumber> : IPack<PortablePack<TNumber>>
    where TNumber : unmanaged, IFloatingPointIeee754<TNumber>
{
    private readonly Vector<TNumber> lanes;

    [MethodImpl(Jit.Inline)]
    private PortablePack(Vector<TNumber> lanes) => this.lanes = lanes;

    public static int Count => Vector<TNumber>.Count;

    public static bool IsSingle => typeof(TNumber) == typeof(float);

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> operator +(PortablePack<TNumber> a, PortablePack<TNumber> b) =>
        new(a.lanes + b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> operator -(PortablePack<TNumber> a, PortablePack<TNumber> b) =>
        new(a.lanes - b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> operator *(PortablePack<TNumber> a, PortablePack<TNumber> b) =>
        new(a.lanes * b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> operator /(PortablePack<TNumber> a, PortablePack<TNumber> b) =>
        new(a.lanes / b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> operator &(PortablePack<TNumber> a, PortablePack<TNumber> b) =>
        new(a.lanes & b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> operator |(PortablePack<TNumber> a, PortablePack<TNumber> b) =>
        new(a.lanes | b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> operator ^(PortablePack<TNumber> a, PortablePack<TNumber> b) =>
        new(a.lanes ^ b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> operator -(PortablePack<TNumber> a) => new(-a.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> operator <<(PortablePack<TNumber> a, int bits) =>
        typeof(TNumber) == typeof(float) ? From(a.As<uint>() << bits) : From(a.As<ulong>() << bits);

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> operator >>>(PortablePack<TNumber> a, int bits) =>
        typeof(TNumber) == typeof(float) ? From(a.As<uint>() >>> bits) : From(a.As<ulong>() >>> bits);

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> Of(double value) =>
        typeof(TNumber) == typeof(float) ? From(Vector.Create((float)value)) : From(Vector.Create(value));

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> OfBits(ulong bits) =>
        typeof(TNumber) == typeof(float) ? From(Vector.Create((uint)bits)) : From(Vector.Create(bits));

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> At(PortablePack<TNumber>* numbers, nint index) =>
        new(Vector.Create(((TNumber*)numbers)[index]));

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> Spread(double* value) =>
        typeof(TNumber) == typeof(float)
            ? From(Vector.Narrow(Vector.Create(*value), Vector.Create(*value)))
            : From(Vector.Create(*value));

    [MethodImpl(Jit.Inline)]
    public static double Get(PortablePack<TNumber>* numbers, nint index) =>
        typeof(TNumber) == typeof(float) ? ((float*)numbers)[index] : ((double*)numbers)[index];

    [MethodImpl(Jit.Inline)]
    public static void Set(PortablePack<TNumber>* numbers, nint index, double value) =>
        ((TNumber*)numbers)[index] =
            typeof(TNumber) == typeof(float) ? (TNumber)(object)(float)value : (TNumber)(object)value;

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> Load(double* source) =>
        typeof(TNumber) == typeof(float)
            ? From(Vector.Narrow(Vector.Load(source), Vector.Load(source + Vector<double>.Count)))
            : From(Vector.Load(source));

    [MethodImpl(Jit.Inline)]
    public static void Store(double* target, PortablePack<TNumber> value)
    {
        if (typeof(TNumber) == typeof(float))
        {
            Vector.WidenLower(value.As<float>()).Store(target);
            Vector.WidenUpper(value.As<float>()).Store(target + Vector<double>.Count);
        }
        else
        {
            value.As<double>().Store(target);
        }
    }

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> Fma(
        PortablePack<TNumber> a,
        PortablePack<TNumber> b,
        PortablePack<TNumber> c
    ) =>
        typeof(TNumber) == typeof(float)
            ? From(Vector.MultiplyAddEstimate(a.As<float>(), b.As<float>(), c.As<float>()))
            : From(Vector.MultiplyAddEstimate(a.As<double>(), b.As<double>(), c.As<double>()));

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> AddBits(PortablePack<TNumber> a, PortablePack<TNumber> b) =>
        typeof(TNumber) == typeof(float) ? From(a.As<uint>() + b.As<uint>()) : From(a.As<ulong>() + b.As<ulong>());

    [MethodImpl(Jit.Inline)]
    public static double Sum(PortablePack<TNumber> a) =>
        typeof(TNumber) == typeof(float) ? Vector.Sum(a.As<float>()) : Vector.Sum(a.As<double>());

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> Sqrt(PortablePack<TNumber> a) => new(Vector.SquareRoot(a.lanes));

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> Min(PortablePack<TNumber> a, PortablePack<TNumber> b) =>
        new(Vector.MinNative(a.lanes, b.lanes));

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> Max(PortablePack<TNumber> a, PortablePack<TNumber> b) =>
        new(Vector.MaxNative(a.lanes, b.lanes));

    [MethodImpl(Jit.Inline)]
    public static PortablePack<TNumber> IfLess(
        PortablePack<TNumber> a,
        PortablePack<TNumber> b,
        PortablePack<TNumber> then,
        PortablePack<TNumber> otherwise
    ) => new(Vector.ConditionalSelect(Vector.LessThan(a.lanes, b.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(Jit.Hot)]
    public static void Transpose(
        PortablePack<TNumber>* source,
        nint sourceStride,
        PortablePack<TNumber>* target,
        nint targetStride
    )
    {
        for (nint i = 0; i < Count; i++)
        {
            for (nint j = 0; j < Count; j++)
            {
                ((TNumber*)(target + (j * targetStride)))[i] = ((TNumber*)(source + (i * sourceStride)))[j];
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static PortablePack<TNumber> From<TOther>(Vector<TOther> value) => new(value.As<TOther, TNumber>());

    [MethodImpl(Jit.Inline)]
    private Vector<TOther> As<TOther>() => lanes.As<TNumber, TOther>();
}
