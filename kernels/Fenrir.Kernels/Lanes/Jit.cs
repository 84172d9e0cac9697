using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fenrir.Kernels;

/// <summary>What the kernels ask of the compiler.</summary>
internal static class Jit
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// For loops: optimised from the first call, since a short fit ends before tiering would get to them.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>The size of a vector of AVX-512.</summary>
    public const int WideBytes = 64;

    /// <summary>Whether kernels run on <see cref="WideLanes"/>. A constant to the compiler.</summary>
    public static bool Wide
    {
        [MethodImpl(Inline)]
        get => Avx512F.IsSupported && (Vector512.IsHardwareAccelerated || Vector<double>.Count == 8);
    }
}
