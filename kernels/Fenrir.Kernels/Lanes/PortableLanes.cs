using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fenrir.Kernels;

/// <summary>Vector&lt;double&gt;: four lanes with AVX2, two with SSE or NEON.</summary>
internal readonly unsafe struct PortableLanes : ILanes<PortableLanes>
{
    private readonly Vector<double> lanes;

    [MethodImpl(Jit.Inline)]
    private PortableLanes(Vector<double> lanes) => this.lanes = lanes;

    public static int Count => Vector<double>.Count;

    /// <summary>For each set of four lanes, as bits: the 32-bit halves of its members, from the lowest byte.</summary>
    private static ReadOnlySpan<ulong> HalvesInOrder =>
        [
            0x0000000000000000,
            0x0000000000000100,
            0x0000000000000302,
            0x0000000003020100,
            0x0000000000000504,
            0x0000000005040100,
            0x0000000005040302,
            0x0000050403020100,
            0x0000000000000706,
            0x0000000007060100,
            0x0000000007060302,
            0x0000070603020100,
            0x0000000007060504,
            0x0000070605040100,
            0x0000070605040302,
            0x0706050403020100,
        ];

    [MethodImpl(Jit.Inline)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a.lanes + b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a.lanes - b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a.lanes * b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a.lanes / b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortableLanes operator &(PortableLanes a, PortableLanes b) => new(a.lanes & b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortableLanes operator |(PortableLanes a, PortableLanes b) => new(a.lanes | b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortableLanes operator ^(PortableLanes a, PortableLanes b) => new(a.lanes ^ b.lanes);

    [MethodImpl(Jit.Inline)]
    public static PortableLanes operator <<(PortableLanes a, int bits) =>
        new(Vector.AsVectorDouble(Vector.AsVectorUInt64(a.lanes) << bits));

    [MethodImpl(Jit.Inline)]
    public static PortableLanes operator >>>(PortableLanes a, int bits) =>
        new(Vector.AsVectorDouble(Vector.AsVectorUInt64(a.lanes) >>> bits));

    [MethodImpl(Jit.Inline)]
    public static PortableLanes Of(double value) => new(Vector.Create(value));

    [MethodImpl(Jit.Inline)]
    public static PortableLanes OfBits(ulong bits) => new(Vector.AsVectorDouble(Vector.Create(bits)));

    [MethodImpl(Jit.Inline)]
    public static PortableLanes Load(double* source) => new(Vector.Load(source));

    [MethodImpl(Jit.Inline)]
    public static void Store(double* target, PortableLanes value) => value.lanes.Store(target);

    [MethodImpl(Jit.Inline)]
    public static PortableLanes LoadFirst(double* source, int count)
    {
        if (Avx.IsSupported && Count == 4)
        {
            return new(Avx.MaskLoad(source, First(count)).AsVector());
        }

        Vector<double> value = default;
        for (int i = 0; i < count; i++)
        {
            value = value.WithElement(i, source[i]);
        }

        return new(value);
    }

    [MethodImpl(Jit.Inline)]
    public static void StoreFirst(double* target, int count, PortableLanes value)
    {
        if (Avx.IsSupported && Count == 4)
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
    public static PortableLanes Widen(float* source)
    {
        // Two floats are moved as the bits of one double.
        Vector128<float> floats =
            Count == 4 ? Vector128.Load(source) : Vector128.CreateScalar(*(double*)source).AsSingle();
        return new(Vector.WidenLower(floats.AsVector()));
    }

    [MethodImpl(Jit.Inline)]
    public static void Narrow(float* target, PortableLanes value)
    {
        Vector128<float> floats = Vector.Narrow(value.lanes, value.lanes).AsVector128();
        if (Count == 4)
        {
            floats.Store(target);
        }
        else
        {
            *(double*)target = floats.AsDouble().ToScalar();
        }
    }

    [MethodImpl(Jit.Inline)]
    public static PortableLanes Fma(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Jit.Inline)]
    public static PortableLanes Fnma(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(-a.lanes, b.lanes, c.lanes));

    [MethodImpl(Jit.Inline)]
    public static PortableLanes AddBits(PortableLanes a, PortableLanes b) =>
        new(Vector.AsVectorDouble(Vector.AsVectorUInt64(a.lanes) + Vector.AsVectorUInt64(b.lanes)));

    [MethodImpl(Jit.Inline)]
    public static PortableLanes Sqrt(PortableLanes a) => new(Vector.SquareRoot(a.lanes));

    [MethodImpl(Jit.Inline)]
    public static PortableLanes Min(PortableLanes a, PortableLanes b) => new(Vector.MinNative(a.lanes, b.lanes));

    [MethodImpl(Jit.Inline)]
    public static PortableLanes Max(PortableLanes a, PortableLanes b) => new(Vector.MaxNative(a.lanes, b.lanes));

    [MethodImpl(Jit.Inline)]
    public static PortableLanes IfLess(PortableLanes a, PortableLanes b, PortableLanes then, PortableLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan(a.lanes, b.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(Jit.Inline)]
    public static int StoreBetween(double* target, PortableLanes value, PortableLanes low, PortableLanes high)
    {
        uint inside = LessBits(value, high) & ~LessBits(value, low);
        if (Avx2.IsSupported && Count == 4)
        {
            // Each byte of the entry names a half of a double.
            Vector128<byte> order = Vector128.CreateScalar(HalvesInOrder[(int)inside]).AsByte();
            Vector256<float> halves = value.lanes.AsVector256().AsSingle();
            Avx2.PermuteVar8x32(halves, Avx2.ConvertToVector256Int32(order)).AsDouble().Store(target);
            return BitOperations.PopCount(inside);
        }

        // Every lane is written, and only those inside are counted, which needs no branch.
        int count = 0;
        for (int lane = 0; lane < Count; lane++)
        {
            target[count] = value.lanes[lane];
            count += (int)(inside >> lane) & 1;
        }

        return count;
    }

    [MethodImpl(Jit.Inline)]
    public static uint LessBits(PortableLanes a, PortableLanes b) =>
        Count == 4
            ? Vector.LessThan(a.lanes, b.lanes).AsVector256().ExtractMostSignificantBits()
            : Vector.LessThan(a.lanes, b.lanes).AsVector128().ExtractMostSignificantBits();

    [MethodImpl(Jit.Inline)]
    public static double Sum(PortableLanes a) => Vector.Sum(a.lanes);

    [MethodImpl(Jit.Inline)]
    private static Vector256<double> First(int count) =>
        Vector256.LessThan(Vector256<long>.Indices, Vector256.Create((long)count)).AsDouble();
}
