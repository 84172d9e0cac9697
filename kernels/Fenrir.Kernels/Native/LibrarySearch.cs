using System.Runtime.InteropServices;

namespace Fenrir.Kernels;

/// <summary>
/// Finds the native library that a setting of FENRIR_LAPACK asks for. With no setting it takes only an MKL that needs
/// no change for the whole process. Most builds of OpenBLAS have one count of threads for all their callers.
/// </summary>
internal static unsafe class LibrarySearch
{
    private static readonly string[] MklNames =
    [
        "mkl_rt",
        "libmkl_rt.so.3",
        "libmkl_rt.so.2",
        "libmkl_rt.so.1",
        "mkl_rt.3.dll",
        "mkl_rt.2.dll",
        "libmkl_rt.2.dylib",
    ];
    private static readonly string[] MklFolders = ["lib", "lib/intel64", "bin", "redist/intel64"];
    private static readonly string[] CondaFolders = ["lib", "Library/bin"];
    private static readonly string[] OpenBlasNames =
    [
        "libopenblas.so.0",
        "libopenblas.0.dylib",
        "openblas.dll",
        "openblas",
        "libopenblas",
    ];

    /// <summary>Homebrew links its OpenBLAS into no folder that is searched.</summary>
    private static readonly string[] HomebrewOpenBlas =
    [
        "/opt/homebrew/opt/openblas/lib/libopenblas.dylib",
        "/usr/local/opt/openblas/lib/libopenblas.dylib",
    ];

    /// <exception cref="DllNotFoundException">A library was asked for by name or path, and cannot be used.</exception>
    public static (NativeAlgebra? Library, string Reason) Find(string? setting)
    {
        if (string.Equals(setting, "managed", StringComparison.OrdinalIgnoreCase))
        {
            return (null, "FENRIR_LAPACK=managed turns native libraries off");
        }

        bool isAskedFor = !string.IsNullOrEmpty(setting);
        string passedOver = "";
        foreach (string candidate in Candidates(setting))
        {
            // Only the overload with an assembly looks inside NuGet runtime packages.
            if (!NativeLibrary.TryLoad(candidate, typeof(LibrarySearch).Assembly, null, out nint handle))
            {
                continue;
            }

            if (candidate.Contains("mkl_rt", StringComparison.Ordinal) && PrepareMkl(handle, isAskedFor) is { } missing)
            {
                passedOver = $" ({candidate} has no {missing} beside it{MendFor(missing)})";
                continue;
            }

            var library = new NativeAlgebra(handle);
            if (library.Routines.Count > 0)
            {
                return (library, isAskedFor ? $"FENRIR_LAPACK={setting}" : $"{candidate} was found");
            }

            passedOver = $" ({candidate} has none of dgemm, dsyrk, dpotrf and dtrsm)";
        }

        if (!isAskedFor)
        {
            return (null, $"FENRIR_LAPACK asks for no library, and no MKL was found{passedOver}");
        }

        throw new DllNotFoundException(
            $"FENRIR_LAPACK is '{setting}', which cannot be loaded{passedOver}. "
                + "Set it to managed, mkl, openblas, accelerate or the path of a BLAS and LAPACK library, or unset it."
        );
    }

    /// <summary>The part of MKL that a folder lacks, or null when it is whole.</summary>
    public static string? MissingMklPart(string folder)
    {
        if (!Has(folder, "mkl_core"))
        {
            return "mkl_core";
        }

        if (!OperatingSystem.IsWindows() && !Has(folder, "mkl_intel_lp64"))
        {
            return "mkl_intel_lp64";
        }

        bool hasThreadingLayer = Has(folder, "mkl_sequential") || Has(folder, "mkl_intel_thread");
        return hasThreadingLayer ? null : "mkl_sequential";
    }

    /// <summary>Some names in some folders of the installation that an environment variable points to.</summary>
    private static IEnumerable<string> Under(string variable, string[] folders, string[] names) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } root
            ? folders.SelectMany(_ => names, (folder, name) => Path.Combine(root, folder, name))
            : [];

    private static IEnumerable<string> Candidates(string? setting)
    {
        return setting?.ToUpperInvariant() switch
        {
            null or "" or "MKL" =>
            [
                .. MklNames,
                .. Under("MKLROOT", MklFolders, MklNames),
                .. Under("CONDA_PREFIX", CondaFolders, MklNames),
            ],
            "OPENBLAS" =>
            [
                .. Under("CONDA_PREFIX", CondaFolders, OpenBlasNames),
                .. OpenBlasNames,
                .. HomebrewOpenBlas,
            ],
            "ACCELERATE" => ["/System/Library/Frameworks/Accelerate.framework/Accelerate"],
            _ => [File.Exists(setting) ? Path.GetFullPath(setting) : setting],
        };
    }

    /// <summary>
    /// mkl_rt loads its other parts at the first call and ends the process if one is absent, so look first.
    /// </summary>
    /// <returns>What is missing, or null when it is ready.</returns>
    private static string? PrepareMkl(nint handle, bool isAskedFor)
    {
        string? folder = Path.GetDirectoryName(LoadedLibrary.PathOf(handle, "MKL_Get_Version_String"));
        if (folder is null)
        {
            return "known folder";
        }

        if (MissingMklPart(folder) is { } missing)
        {
            return missing;
        }

        // The default threading layer needs Intel's OpenMP, which not every package carries. The layer is the host's
        // too, so it is changed only on request.
        nint setLayer = NativeAlgebra.Export(handle, "MKL_Set_Threading_Layer");
        if (setLayer != 0 && !Has(folder, "iomp5") && Has(folder, "mkl_sequential"))
        {
            if (!isAskedFor)
            {
                return "iomp5";
            }

            const int Sequential = 1;
            ((delegate* unmanaged[Cdecl]<int, int>)setLayer)(Sequential);
        }

        return null;
    }

    private static string MendFor(string missing) =>
        missing switch
        {
            "mkl_core" =>
                "; MKL.NET.linux-x64 keeps that in a second package, MKL.NET.linux-x64.b, which F# Interactive leaves "
                    + "in another folder, so copy both into one and set FENRIR_LAPACK to the libmkl_rt.so there",
            "iomp5" => "; FENRIR_LAPACK=mkl runs it on one thread throughout the process",
            _ => "",
        };

    private static bool Has(string folder, string part) => Directory.EnumerateFiles(folder, $"*{part}*").Any();
}
