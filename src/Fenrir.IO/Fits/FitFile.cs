namespace Fenrir.IO;

/// <summary>
/// Saved fits: the data, the model and the draws in one versioned file, which every later release opens.
/// </summary>
public static partial class FitFile
{
    /// <summary>The saved fit's name in a folder of results.</summary>
    internal const string NameInFolder = "fit.fenrir";

    /// <summary>A file that lies in a folder of results while one fit's files change places with another's.</summary>
    internal const string HalfReplacedMark = ".fenrir-half-replaced";

    internal static Container Format { get; } = new("FENRFIT\n", 4, "saved fit");

    /// <summary>Saves a fit, beside the target and then over it.</summary>
    public static void Save(Posterior posterior, string path)
    {
        ArgumentNullException.ThrowIfNull(posterior);
        AtomicFile.Write(path, stream => Write(stream, posterior, null, default));
    }

    /// <summary>
    /// Opens a saved fit, given the file or the folder that the tool wrote it in. A truncated, damaged or newer one is
    /// refused.
    /// </summary>
    public static Posterior Open(string path, LoadOptions? options = null, CancellationToken cancellation = default) =>
        Read(path, options ?? new LoadOptions(), cancellation).Posterior;

    /// <summary>Writes what <see cref="Save"/> would to a stream, which need not seek and is left open.</summary>
    public static void WriteTo(Posterior posterior, Stream stream, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(posterior);
        Write(Streams.ToWrite(stream), posterior, null, cancellation);
    }

    /// <summary>Reads a saved fit from a stream, which need not seek and is left open just after it.</summary>
    public static Posterior ReadFrom(
        Stream stream,
        LoadOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new LoadOptions();
        return Read(
            Streams.ToRead(stream),
            path: null,
            options.Threads,
            CheckedBudget(options),
            cancellation
        ).Posterior;
    }

    /// <summary>
    /// Opens saved chains that were run apart, and joins them as <see cref="Posterior.Merge"/> does. They share the
    /// memory while they are read, and the merged fit then has all of it.
    /// </summary>
    public static Posterior Merge(
        IEnumerable<string> paths,
        LoadOptions? options = null,
        CancellationToken cancellation = default
    ) => ReadMerged([.. paths], options ?? new LoadOptions(), cancellation).Posterior;

    internal static SavedFit Read(string path, LoadOptions options, CancellationToken cancellation) =>
        Read(path, options.Threads, CheckedBudget(options), cancellation);

    internal static SavedFit ReadMerged(string[] paths, LoadOptions options, CancellationToken cancellation)
    {
        long budget = CheckedBudget(options);
        List<SavedFit> parts = [];
        try
        {
            foreach (string path in paths)
            {
                parts.Add(Read(path, options.Threads, budget / paths.Length, cancellation));
            }

            FitRecord[] records = [.. parts.Select(part => part.Posterior.Fit with { BudgetBytes = budget })];
            return new SavedFit(new Posterior(ChainMerger.Merge(records, cancellation)), parts[0].Columns);
        }
        finally
        {
            parts.ForEach(part => part.Dispose());
        }
    }

    internal static void Write(Stream stream, Posterior fit, SourceColumns? columns, CancellationToken cancellation) =>
        new FitWriter(fit, columns, cancellation).Write(stream);

    /// <summary>The file of a saved fit that is named by its file or by its folder.</summary>
    internal static string Locate(string path)
    {
        string file = Directory.Exists(path) ? Path.Combine(path, NameInFolder) : path;
        string? folder = Path.GetDirectoryName(file);
        if (Path.GetFileName(file) == NameInFolder && File.Exists(Path.Join(folder, HalfReplacedMark)))
        {
            throw StorageCodes.HalfReplaced.Refuse(
                "The results in this folder are half replaced, by a run that was stopped or is just ending.",
                "Fit again into it. The missing files are in its folders earlier-result-* and new-result-*.",
                path
            );
        }

        if (file != path && GroupFolders.AreTheResultIn(path))
        {
            string example = Path.Combine(path, GroupFolders.In(path).Order().FirstOrDefault(GroupFolders.Parent));
            throw new InputException($"{path} holds a fit for each group. Name the folder of one, such as {example}.");
        }

        if (file != path && !File.Exists(file))
        {
            throw new InputException(
                $"{file}: There is no saved fit in that folder. "
                    + "Give the --out folder of a fit that was run without --no-save."
            );
        }

        return file;
    }

    private static long CheckedBudget(LoadOptions options)
    {
        FitOptions.CheckResources(options.Threads, options.MemoryMegabytes);
        return (long)options.MemoryMegabytes << 20;
    }

    private static SavedFit Read(string path, int threads, long budgetBytes, CancellationToken cancellation)
    {
        string located = Locate(path);
        using FileStream file = InputFile.Open(located, Format.What);
        return Read(file, located, threads, budgetBytes, cancellation);
    }

    private static SavedFit Read(
        Stream stream,
        string? path,
        int threads,
        long budgetBytes,
        CancellationToken cancellation
    )
    {
        using var reader = new FitReader(new(Format, stream, path ?? Streams.Name), budgetBytes, cancellation);
        (FitRecord fit, SourceColumns? columns) = reader.Read(isWholeFile: path is not null);
        var posterior = new Posterior(fit with { Threads = threads });
        return new SavedFit(posterior, columns ?? SourceColumns.Of(posterior.Counts));
    }
}
