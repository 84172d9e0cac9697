using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fenrir.Kernels;

/// <summary>Eight doubles, for processors with AVX-512.</summary>
internal readonly unsafe struct WideLanes : ILanes<WideLanes>
{
    private readonly Vector512<double> lanes;

    [MethodImpl(Jit.Inline)]
    private WideLanes(Vector512<double> lanes) => this.lanes = lanes;

    public static int Count => 8;

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.lanes + b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.lanes - b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.lanes * b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a.lanes / b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator &(WideLanes a, WideLanes b) => new(a.lanes & b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator |(WideLanes a, WideLanes b) => new(a.lanes | b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator ^(WideLanes a, WideLanes b) => new(a.lanes ^ b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator <<(WideLanes a, int bits) =>
        new(Vector512.AsDouble(Vector512.AsUInt64(a.lanes) << bits));

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator >>>(WideLanes a, int bits) =>
        new(Vector512.AsDouble(Vector512.AsUInt64(a.lanes) >>> bits));

    [MethodImpl(Jit.Inline)]
    public static WideLanes Of(double value) => new(Vector512.Create(value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes OfBits(ulong bits) => new(Vector512.AsDouble(Vector512.Create(bits)));

    [MethodImpl(Jit.Inline)]
    public static WideLanes Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(Jit.Inline)]
    public static void Store(double* target, WideLanes value) => value.lanes.Store(target);

    [MethodImpl(Jit.Inline)]
    public static WideLanes LoadFirst(double* source, int count) =>
        new(Avx512F.MaskLoad(source, First(count), Vector512<double>.Zero));

    [MethodImpl(Jit.Inline)]
    public static void StoreFirst(double* target, int count, WideLanes value) =>
        Avx512F.MaskStore(target, First(count), value.lanes);

    [MethodImpl(Jit.Inline)]
    public static WideLanes Widen(float* source) => new(Avx512F.ConvertToVector512Double(Vector256.Load(source)));

    [MethodImpl(Jit.Inline)]
    public static void Narrow(float* target, WideLanes value) =>
        Avx512F.ConvertToVector256Single(value.lanes).Store(target);

    [MethodImpl(Jit.Inline)]
    public static WideLanes Fma(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Jit.Inline)]
    public static WideLanes Fnma(WideLanes a, WideLanes b, WideLanes c) =>
        new(Avx512F.FusedMultiplyAddNegated(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Jit.Inline)]
    public static WideLanes AddBits(WideLanes a, WideLanes b) =>
        new(Vector512.AsDouble(Vector512.AsUInt64(a.lanes) + Vector512.AsUInt64(b.lanes)));

    [MethodImpl(Jit.Inline)]
    public static WideLanes Sqrt(WideLanes a) => new(Vector512.Sqrt(a.lanes));

    [MethodImpl(Jit.Inline)]
    public static WideLanes Min(WideLanes a, WideLanes b) => new(Vector512.MinNative(a.lanes, b.lanes));

    [MethodImpl(Jit.Inline)]
    public static WideLanes Max(WideLanes a, WideLanes b) => new(Vector512.MaxNative(a.lanes, b.lanes));

    [MethodImpl(Jit.Inline)]
    public static WideLanes IfLess(WideLanes a, WideLanes b, WideLanes then, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.lanes, b.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(Jit.Inline)]
    public static int StoreBetween(double* target, WideLanes value, WideLanes low, WideLanes high)
    {
        Vector512<double> inside =
            Vector512.GreaterThanOrEqual(value.lanes, low.lanes) & Vector512.LessThan(value.lanes, high.lanes);
        Avx512F.Compress(value.lanes, inside, value.lanes).Store(target);
        return BitOperations.PopCount(inside.ExtractMostSignificantBits());
    }

    [MethodImpl(Jit.Inline)]
    public static uint LessBits(WideLanes a, WideLanes b) =>
        (uint)Vector512.LessThan(a.lanes, b.lanes).ExtractMostSignificantBits();

    [MethodImpl(Jit.Inline)]
    public static double Sum(WideLanes a) => Vector512.Sum(a.lanes);

    [MethodImpl(Jit.Inline)]
    private static Vector512<double> First(int count) =>
        Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsDouble();
}
