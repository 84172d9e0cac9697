using System.Runtime.InteropServices;
using unsafe Gemm = delegate* unmanaged[Cdecl]<
    byte*, // transa
    byte*, // transb
    long*, // m
    long*, // n
    long*, // k
    double*, // alpha
    double*, // a
    long*, // lda
    double*, // b
    long*, // ldb
    double*, // beta
    double*, // c
    long*, // ldc
    nuint, // length of transa
    nuint, // length of transb
    void>;
using unsafe Potrf = delegate* unmanaged[Cdecl]<
    byte*, // uplo
    long*, // n
    double*, // a
    long*, // lda
    long*, // info
    nuint, // length of uplo
    void>;
using unsafe Syrk = delegate* unmanaged[Cdecl]<
    byte*, // uplo
    byte*, // trans
    long*, // n
    long*, // k
    double*, // alpha
    double*, // a
    long*, // lda
    double*, // beta
    double*, // c
    long*, // ldc
    nuint, // length of uplo
    nuint, // length of trans
    void>;
using unsafe Trsm = delegate* unmanaged[Cdecl]<
    byte*, // side
    byte*, // uplo
    byte*, // transa
    byte*, // diag
    long*, // m
    long*, // n
    double*, // alpha
    double*, // a
    long*, // lda
    double*, // b
    long*, // ldb
    nuint, // length of side
    nuint, // length of uplo
    nuint, // length of transa
    nuint, // length of diag
    void>;

namespace Fenrir.Kernels;

/// <summary>
/// The Fortran routines of a loaded BLAS and LAPACK. Each is optional, and a call reports whether it was there.
/// A row-major matrix is its own transpose in Fortran, so sides and triangles swap. Sizes are passed as 64-bit
/// little-endian integers, which builds with 32-bit and with 64-bit integers both read correctly.
/// </summary>
internal sealed unsafe class NativeAlgebra
{
    private readonly Gemm gemm;
    private readonly Syrk syrk;
    private readonly Potrf potrf;
    private readonly Trsm trsm;
    private readonly delegate* unmanaged[Cdecl]<int, int> setLocalThreads;
    private readonly delegate* unmanaged[Cdecl]<int> getOpenMpThreads;
    private readonly delegate* unmanaged[Cdecl]<int, void> setOpenMpThreads;

    public NativeAlgebra(nint library)
    {
        var bound = new List<string>();
        gemm = (Gemm)Routine("dgemm");
        syrk = (Syrk)Routine("dsyrk");
        potrf = (Potrf)Routine("dpotrf");
        trsm = (Trsm)Routine("dtrsm");
        Routines = bound;
        setLocalThreads = (delegate* unmanaged[Cdecl]<int, int>)Export(library, "MKL_Set_Num_Threads_Local");
        (Name, Version) = Identify(library);

        // OpenBLAS on OpenMP takes the calling thread's count. On Unix, a library's handle finds what it links to.
        const int OnOpenMp = 2;
        var threading = (delegate* unmanaged[Cdecl]<int>)Export(library, "openblas_get_parallel");
        if (threading != null && threading() == OnOpenMp && Export(library, "omp_get_max_threads") is not 0 and var get)
        {
            getOpenMpThreads = (delegate* unmanaged[Cdecl]<int>)get;
            setOpenMpThreads = (delegate* unmanaged[Cdecl]<int, void>)Export(library, "omp_set_num_threads");
        }
        else if (Export(library, "openblas_set_num_threads") is not 0 and var setThreads)
        {
            // Other builds have one count for the process, and their threads would multiply with ours.
            ((delegate* unmanaged[Cdecl]<int, void>)setThreads)(1);
        }

        nint Routine(string name)
        {
            nint underscored = Export(library, name + "_");
            nint address = underscored != 0 ? underscored : Export(library, name);
            if (address != 0)
            {
                bound.Add(name);
            }

            return address;
        }
    }

    public string Name { get; }

    public string Version { get; }

    public IReadOnlyList<string> Routines { get; }

    public static nint Export(nint library, string name) =>
        NativeLibrary.TryGetExport(library, name, out nint address) ? address : 0;

    public bool TryMultiply(
        long rows,
        long columns,
        long depth,
        double alpha,
        double* a,
        long aStride,
        double* b,
        long bStride,
        bool add,
        double* c,
        long cStride
    )
    {
        if (gemm == null)
        {
            return false;
        }

        byte plain = (byte)'N';
        double beta = add ? 1 : 0;
        int threads = SetThreads(1);
        gemm(&plain, &plain, &columns, &rows, &depth, &alpha, b, &bStride, a, &aStride, &beta, c, &cStride, 1, 1);
        SetThreads(threads);
        return true;
    }

    public bool TryGram(bool columns, long size, long depth, double* a, long aStride, double* c, long cStride)
    {
        if (syrk == null)
        {
            return false;
        }

        byte lower = (byte)'L';
        byte operation = (byte)(columns ? 'N' : 'T');
        double one = 1;
        int threads = SetThreads(1);
        syrk(&lower, &operation, &size, &depth, &one, a, &aStride, &one, c, &cStride, 1, 1);
        SetThreads(threads);
        return true;
    }

    /// <summary>Whether the matrix was positive definite, or null without the routine.</summary>
    public bool? TryCholesky(long size, double* a, long stride)
    {
        if (potrf == null)
        {
            return null;
        }

        byte lower = (byte)'L';
        long status = 0;
        int threads = SetThreads(1);
        potrf(&lower, &size, a, &stride, &status, 1);
        SetThreads(threads);
        return status == 0;
    }

    public bool TrySolve(
        bool transposed,
        long size,
        long columns,
        double* upper,
        long upperStride,
        double* b,
        long bStride
    )
    {
        if (trsm == null)
        {
            return false;
        }

        byte right = (byte)'R';
        byte lower = (byte)'L';
        byte operation = (byte)(transposed ? 'T' : 'N');
        byte nonUnit = (byte)'N';
        double one = 1;
        int threads = SetThreads(1);
        trsm(&right, &lower, &operation, &nonUnit, &columns, &size, &one, upper, &upperStride, b, &bStride, 1, 1, 1, 1);
        SetThreads(threads);
        return true;
    }

    private static (string Name, string Version) Identify(nint library)
    {
        nint mklVersion = Export(library, "MKL_Get_Version_String");
        if (mklVersion != 0)
        {
            const int Length = 256;
            byte* text = stackalloc byte[Length];
            new Span<byte>(text, Length).Clear();
            ((delegate* unmanaged[Cdecl]<byte*, int, void>)mklVersion)(text, Length - 1);
            return ("mkl", Marshal.PtrToStringUTF8((nint)text)?.Trim() ?? "MKL");
        }

        nint openBlasConfig = Export(library, "openblas_get_config");
        if (openBlasConfig != 0)
        {
            nint text = ((delegate* unmanaged[Cdecl]<nint>)openBlasConfig)();
            return ("openblas", Marshal.PtrToStringUTF8(text) ?? "OpenBLAS");
        }

        return ("lapack", "LAPACK");
    }

    /// <summary>
    /// Sets MKL's or OpenMP's thread count for this thread, and returns the one to restore for the host's own calls.
    /// </summary>
    private int SetThreads(int count)
    {
        if (setOpenMpThreads == null)
        {
            return setLocalThreads == null ? 0 : setLocalThreads(count);
        }

        int before = getOpenMpThreads();
        setOpenMpThreads(count);
        return before;
    }
}
