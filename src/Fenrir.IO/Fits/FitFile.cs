namespace Fenrir.IO;

/// <summary>
/// Saved fits: the data, the model and the draws in one versioned file, which every later release opens.
/// </summary>
public static class FitFile
{
    /// <summary>The saved fit's name in a folder of results.</summary>
    internal const string NameInFolder = "fit.fenrir";

    internal static Container Format { get; } = new("FENRFIT\n", 2, "saved fit");

    /// <summary>Saves a fit, beside the target and then over it.</summary>
    public static void Save(Posterior posterior, string path)
    {
        ArgumentNullException.ThrowIfNull(posterior);
        AtomicFile.Write(path, stream => Write(stream, posterior.Fit, null, default));
    }

    /// <summary>
    /// Opens a saved fit, given the file or the folder that the tool wrote it in. A truncated, damaged or newer one is
    /// refused.
    /// </summary>
    public static Posterior Load(string path) => Open(path);

    /// <summary>As <see cref="Load"/>, with limits on threads and memory, and a way to stop.</summary>
    public static Posterior Open(string path, LoadOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new LoadOptions();
        return Read(path, options.Threads, options.MemoryMegabytes, cancellation).Posterior;
    }

    internal static (Posterior Posterior, SourceColumns Columns) Read(
        string path,
        int threads,
        int memoryMegabytes,
        CancellationToken cancellation = default
    )
    {
        FitOptions.CheckResources(threads, memoryMegabytes);
        string file = Directory.Exists(path) ? Path.Combine(path, NameInFolder) : path;
        if (file != path && !File.Exists(file))
        {
            throw new InputException(
                $"{file}: There is no saved fit in that folder. "
                    + "Give the --out folder of a fit that was run without --no-save."
            );
        }

        using var reader = new FitReader(file, (long)memoryMegabytes << 20, cancellation);
        (FitRecord fit, SourceColumns? columns) = reader.Read();
        return (new Posterior(fit with { Threads = threads }), columns ?? SourceColumns.Of(fit.Problem.Counts));
    }

    internal static void Write(Stream stream, FitRecord fit, SourceColumns? columns, CancellationToken cancellation) =>
        new FitWriter(fit, columns, cancellation).Write(stream);
}
