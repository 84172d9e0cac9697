namespace Fenrir.IO;

/// <summary>
/// Files that replace an earlier result together. They are written to a hidden folder inside the target and renamed only
/// when all are complete, so an interruption or a full disk leaves the earlier result whole.
/// </summary>
internal sealed class StagedFolder : IDisposable
{
    private const string Prefix = ".fenrir-";
    private const string LockName = ".in-use";

    private readonly string target;
    private readonly string staging;
    private readonly bool created;
    private readonly FileStream inUse;
    private readonly List<string> names = [];

    /// <summary>Makes the folders now, so that a target that cannot be written is found before the work.</summary>
    public StagedFolder(string target)
    {
        try
        {
            this.target = target;
            created = !Directory.Exists(target);
            staging = Directory
                .CreateDirectory(Path.Combine(Path.GetFullPath(target), Prefix + Path.GetRandomFileName()))
                .FullName;
            inUse = new FileStream(
                Path.Combine(staging, LockName),
                FileMode.CreateNew,
                FileAccess.Write,
                FileShare.None
            );
            RemoveAbandoned();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"'{target}' cannot be used as the folder for results: {(File.Exists(target) ? "it is a file." : error.Message)} Choose another with --out.",
                error
            );
        }
    }

    /// <summary>Refuses a folder that holds a file of one of these names, unless a marker shows that it is our own earlier result.</summary>
    public static void RequireReplaceable(string target, IEnumerable<string> names, params string[] markers)
    {
        if (!markers.Any(Exists) && names.FirstOrDefault(Exists) is { } taken)
        {
            throw new InputException(
                $"'{target}' holds no earlier result of this command, but has a {taken} that would be lost. Choose another folder with --out, or move the file."
            );
        }

        bool Exists(string name) => File.Exists(Path.Combine(target, name));
    }

    /// <summary>Where to write a file that is to be part of the result.</summary>
    public string PathFor(string name)
    {
        lock (names)
        {
            names.Add(name);
        }

        return Path.Combine(staging, name);
    }

    public void Write(string name, Action<Stream> write)
    {
        using var stream = new FileStream(PathFor(name), FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
        write(stream);
        stream.Flush(flushToDisk: true);
    }

    /// <summary>Moves the files into place in the order written, and removes those of the earlier result that were not replaced.</summary>
    public void Commit(IEnumerable<string> outdated)
    {
        foreach (string name in outdated.Except(names))
        {
            File.Delete(Path.Combine(target, name));
        }

        names.ForEach(name => File.Move(Path.Combine(staging, name), Path.Combine(target, name), overwrite: true));
    }

    public void Dispose()
    {
        inUse.Dispose();
        Directory.Delete(staging, recursive: true);
        if (created && !Directory.EnumerateFileSystemEntries(target).Any())
        {
            Directory.Delete(target);
        }
    }

    /// <summary>A killed run leaves its hidden folder, which can be large. One whose lock can be taken has no owner.</summary>
    private void RemoveAbandoned()
    {
        foreach (
            string folder in Directory
                .GetDirectories(target, Prefix + "*")
                .Where(folder => Path.GetFileName(folder) != Path.GetFileName(staging))
        )
        {
            try
            {
                new FileStream(
                    Path.Combine(folder, LockName),
                    FileMode.Open,
                    FileAccess.Write,
                    FileShare.None
                ).Dispose();
                Directory.Delete(folder, recursive: true);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // It belongs to a run in progress, or to someone else.
            }
        }
    }
}
