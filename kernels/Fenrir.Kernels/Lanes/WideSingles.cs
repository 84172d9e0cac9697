using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fenrir.Kernels;

/// <summary>Sixteen floats, for processors with AVX-512.</summary>
internal readonly unsafe struct WideSingles : ILanes<WideSingles, float>
{
    private readonly Vector512<float> lanes;

    [MethodImpl(Jit.Inline)]
    private WideSingles(Vector512<float> lanes) => this.lanes = lanes;

    public static int Count => 16;

    [MethodImpl(Jit.Inline)]
    public static WideSingles operator +(WideSingles a, WideSingles b) => new(a.lanes + b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WideSingles operator *(WideSingles a, WideSingles b) => new(a.lanes * b.lanes);

    [MethodImpl(Jit.Inline)]
    public static WideSingles Of(float value) => new(Vector512.Create(value));

    [MethodImpl(Jit.Inline)]
    public static WideSingles Load(float* source) => new(Vector512.Load(source));

    [MethodImpl(Jit.Inline)]
    public static void Store(float* target, WideSingles value) => value.lanes.Store(target);

    [MethodImpl(Jit.Inline)]
    public static WideSingles Fma(WideSingles a, WideSingles b, WideSingles c) =>
        new(Vector512.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Jit.Inline)]
    public static float Sum(WideSingles a) => Vector512.Sum(a.lanes);

    [MethodImpl(Jit.Inline)]
    public static WideSingles LoadFirst(float* source, int count) =>
        new(Avx512F.MaskLoad(source, First(count), Vector512<float>.Zero));

    [MethodImpl(Jit.Inline)]
    public static void StoreFirst(float* target, int count, WideSingles value) =>
        Avx512F.MaskStore(target, First(count), value.lanes);

    [MethodImpl(Jit.Inline)]
    private static Vector512<float> First(int count) =>
        Vector512.LessThan(Vector512<int>.Indices, Vector512.Create(count)).AsSingle();
}
