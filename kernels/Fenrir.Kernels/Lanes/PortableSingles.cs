using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fenrir.Kernels;

/// <summary>Vector&lt;float&gt;: eight lanes with AVX2, four with SSE or NEON.</summary>
internal readonly unsafe struct PortableSingles : ILanes<PortableSingles, float>
{
    private readonly Vector<float> lanes;

    [MethodImpl(Jit.Inline)]
    private PortableSingles(Vector<float> lanes) => this.lanes = lanes;

    public static int Count => Vector<float>.Count;

    [MethodImpl(Jit.Inline)]
    public static PortableSingles operator +(PortableSingles a, PortableSingles b) => new(a.lanes + b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortableSingles operator *(PortableSingles a, PortableSingles b) => new(a.lanes * b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortableSingles Of(float value) => new(Vector.Create(value));

    [MethodImpl(Jit.Inline)]
    public static PortableSingles Load(float* source) => new(Vector.Load(source));

    [MethodImpl(Jit.Inline)]
    public static void Store(float* target, PortableSingles value) => value.lanes.Store(target);

    [MethodImpl(Jit.Inline)]
    public static PortableSingles Fma(PortableSingles a, PortableSingles b, PortableSingles c) =>
        new(Vector.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Jit.Inline)]
    public static float Sum(PortableSingles a) => Vector.Sum(a.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortableSingles LoadFirst(float* source, int count)
    {
        if (Avx.IsSupported && Count == 8)
        {
            return new(Avx.MaskLoad(source, First(count)).AsVector());
        }

        Vector<float> value = default;
        for (int i = 0; i < count; i++)
        {
            value = value.WithElement(i, source[i]);
        }

        return new(value);
    }

    [MethodImpl(Jit.Inline)]
    public static void StoreFirst(float* target, int count, PortableSingles value)
    {
        if (Avx.IsSupported && Count == 8)
        {
            Avx.MaskStore(target, First(count), value.lanes.AsVector256());
            return;
        }

        for (int i = 0; i < count; i++)
        {
            target[i] = value.lanes[i];
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector256<float> First(int count) =>
        Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(count)).AsSingle();
}
