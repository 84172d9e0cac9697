using System.Runtime.InteropServices;

namespace Fenrir.Kernels.Tests;

public class BackendTests
{
    private delegate void SetThreads(int count);

    private delegate int GetThreads();

    [SkippableFact]
    public void The_run_uses_the_back_end_and_width_that_it_claims()
    {
        string? expected = Environment.GetEnvironmentVariable("FENRIR_TEST_EXPECT");
        Skip.If(expected is null, "Only runs that select a back end say which they expect.");
        Assert.Matches(expected, $"{AlgebraBackend.NameFor(1)} {AlgebraBackend.VectorWidth}");
    }

    [Fact]
    public void Managed_turns_the_search_off()
    {
        // The reason tells this from a search that found nothing.
        (NativeAlgebra? library, string reason) = LibrarySearch.Find("managed");
        Assert.Null(library);
        Assert.Contains("turns native libraries off", reason);
    }

    [Fact]
    public void A_library_that_cannot_load_is_refused_by_name() =>
        Assert.Contains(
            "FENRIR_LAPACK is '/no/such/library.so'",
            Assert.Throws<DllNotFoundException>(() => LibrarySearch.Find("/no/such/library.so")).Message
        );

    [SkippableFact]
    public void A_loaded_library_is_found_on_disk()
    {
        Skip.IfNot(NativeLibrary.TryLoad("libopenblas.so.0", out nint handle), "OpenBLAS is not installed.");
        string? path = LoadedLibrary.PathOf(handle, "openblas_get_config");
        Assert.True(File.Exists(path));
        Assert.Contains("openblas", Path.GetFileName(path));
        Assert.Null(LoadedLibrary.PathOf(handle, "no_such_function"));
    }

    [SkippableFact]
    public void A_search_that_nobody_asked_for_leaves_the_host_s_threads_alone()
    {
        Skip.If(Environment.GetEnvironmentVariable("FENRIR_LAPACK") is not null, "Other tests may be using OpenBLAS.");
        Skip.IfNot(NativeLibrary.TryLoad("libopenblas.so.0", out nint handle), "OpenBLAS is not installed.");
        var setThreads = Marshal.GetDelegateForFunctionPointer<SetThreads>(
            NativeLibrary.GetExport(handle, "openblas_set_num_threads")
        );
        var threads = Marshal.GetDelegateForFunctionPointer<GetThreads>(
            NativeLibrary.GetExport(handle, "openblas_get_num_threads")
        );
        setThreads(3);
        Skip.If(threads() != 3, "This OpenBLAS has no threads.");

        Assert.NotEqual("openblas", LibrarySearch.Find(null).Library?.Name);
        Assert.Equal(3, threads());
    }

    [Fact]
    public void An_incomplete_MKL_is_seen_before_it_can_end_the_process()
    {
        using var folder = new ScratchFolder();
        folder.Write("libmkl_intel_lp64.so.2", "");
        Assert.Equal("mkl_core", LibrarySearch.MissingMklPart(folder.Root));
        folder.Write("libmkl_core.so.2", "");
        Assert.Equal("mkl_sequential", LibrarySearch.MissingMklPart(folder.Root));
        folder.Write("libmkl_sequential.so.2", "");
        Assert.Null(LibrarySearch.MissingMklPart(folder.Root));
    }
}
