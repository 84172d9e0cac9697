using System.Globalization;
using System.Numerics;

namespace Fenrir.Kernels;

/// <summary>
/// Which code does the dense algebra. MKL, then OpenBLAS, is used for large matrices if it is found. The environment
/// variable FENRIR_LAPACK overrides that with managed, mkl, openblas or a path, and FENRIR_LAPACK_FROM sets the size.
/// </summary>
public static class AlgebraBackend
{
    private static readonly Lazy<(NativeAlgebra? Library, string Reason)> Found = new(() =>
        LibrarySearch.Find(Environment.GetEnvironmentVariable("FENRIR_LAPACK"))
    );

    /// <summary>The doubles in a vector of the managed kernels.</summary>
    public static int VectorWidth => Jit.Wide ? 8 : Vector<double>.Count;

    /// <summary>
    /// The smallest dimension from which a native library takes over: 1,024, since the managed kernels are as quick up to
    /// there, but 64 if FENRIR_LAPACK asks for a library or if vectors hold only two doubles.
    /// </summary>
    public static int NativeFrom { get; } =
        int.TryParse(
            Environment.GetEnvironmentVariable("FENRIR_LAPACK_FROM"),
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out int size
        )
            ? Math.Max(1, size)
        : VectorWidth >= 4 && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("FENRIR_LAPACK")) ? 1024
        : 64;

    /// <summary>"managed", "mkl", "openblas" or "lapack": what serves matrices of a size. A library is loaded only if that size needs it.</summary>
    /// <exception cref="DllNotFoundException">FENRIR_LAPACK names a library that cannot be used.</exception>
    public static string NameFor(int size) => For(size)?.Name ?? "managed";

    /// <summary>The back end in words, and why it was chosen.</summary>
    /// <exception cref="DllNotFoundException">FENRIR_LAPACK names a library that cannot be used.</exception>
    public static string Describe() =>
        Found.Value.Library is { } library
            ? $"{library.Name} from size {NativeFrom}, managed below, because {Found.Value.Reason} ({library.Version}; {string.Join(", ", library.Routines)})"
            : $"managed, because {Found.Value.Reason}";

    [MethodImpl(Jit.Inline)]
    internal static NativeAlgebra? For(int size) => size >= NativeFrom ? Found.Value.Library : null;
}
