using System.Globalization;
using System.Numerics;
using System.Runtime.Intrinsics.X86;

namespace Fenrir.Kernels;

/// <summary>
/// Which code does the dense algebra. An MKL that is found is used where it can win. The environment variable
/// FENRIR_LAPACK overrides that with a name or a path, and FENRIR_LAPACK_FROM sets the size.
/// </summary>
public static class AlgebraBackend
{
    // The reasons for these are given at NativeFrom.
    private const int Never = int.MaxValue;
    private const int UsualNativeFrom = 1024;
    private const int EagerNativeFrom = 64;

    private static readonly Lazy<(NativeAlgebra? Library, string Reason)> Found = new(() =>
        LibrarySearch.Find(Environment.GetEnvironmentVariable("FENRIR_LAPACK"))
    );

    /// <summary>The doubles in a vector of the managed kernels.</summary>
    public static int VectorWidth => Jit.Wide ? 8 : Vector<double>.Count;

    /// <summary>
    /// The smallest dimension from which a native library takes over: 64 if FENRIR_LAPACK asks for one or if vectors
    /// hold only two doubles. Otherwise it is 1,024 on Intel's processors, since the managed kernels are as quick as a
    /// tuned library up to there. On others they are quicker than MKL at every size.
    /// </summary>
    internal static int NativeFrom { get; } = ChooseNativeFrom();

    /// <summary>
    /// "managed", "mkl", "openblas" or "lapack": what serves matrices of a size. A library is loaded only if that size
    /// needs it.
    /// </summary>
    /// <exception cref="DllNotFoundException">FENRIR_LAPACK names a library that cannot be used.</exception>
    internal static string NameFor(int size) => For(size)?.Name ?? "managed";

    /// <summary>The back end in words, and why it was chosen.</summary>
    /// <exception cref="DllNotFoundException">FENRIR_LAPACK names a library that cannot be used.</exception>
    public static string Describe()
    {
        (NativeAlgebra? library, string reason) = Found.Value;
        if (library is null)
        {
            return $"managed, because {reason}";
        }

        string details = $"{library.Version}; {string.Join(", ", library.Routines)}";
        return NativeFrom == Never
            ? $"managed, because that is quicker on this processor, though {reason} ({details}). "
                + "FENRIR_LAPACK=mkl asks for it"
            : $"{library.Name} from size {NativeFrom}, managed below, because {reason} ({details})";
    }

    /// <summary>The library that serves matrices of a size, or null for the managed kernels.</summary>
    [MethodImpl(Jit.Inline)]
    internal static NativeAlgebra? For(int size) => size >= NativeFrom ? Found.Value.Library : null;

    private static int ChooseNativeFrom()
    {
        string? setting = Environment.GetEnvironmentVariable("FENRIR_LAPACK_FROM");
        if (int.TryParse(setting, NumberStyles.None, CultureInfo.InvariantCulture, out int size))
        {
            return Math.Max(1, size);
        }

        bool askedFor = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("FENRIR_LAPACK"));
        return askedFor || VectorWidth < 4 ? EagerNativeFrom
            : IsIntel() ? UsualNativeFrom
            : Never;
    }

    private static bool IsIntel()
    {
        // The first four letters of "GenuineIntel".
        const int Genu = 0x756E_6547;
        return X86Base.IsSupported && X86Base.CpuId(0, 0).Ebx == Genu;
    }
}
