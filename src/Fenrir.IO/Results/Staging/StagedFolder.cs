namespace Fenrir.IO;

/// <summary>
/// Files that replace an earlier result together. They are written to a private folder inside the target, and renamed
/// under a lock when all are complete. docs/files.md gives the rules.
/// </summary>
internal sealed class StagedFolder : IDisposable
{
    /// <summary>A file of the private folder, which is locked for as long as its run lives.</summary>
    private const string InUse = ".in-use";

    /// <summary>The private folder of a result that resumes. It outlives its run, and so has no tag.</summary>
    private const string Unfinished = ".fenrir-unfinished";

    private readonly string tag = Path.GetFileNameWithoutExtension(Path.GetRandomFileName());
    private readonly TargetFolder target;
    private readonly ResultKind kind;
    private readonly string[] fits;
    private readonly string? fitFingerprint;
    private readonly bool createdTarget;
    private readonly FileStream? inUse;
    private string folder;
    private bool isKept;
    private bool isDisposed;

    /// <summary>Makes the folders and checks the target now, so that a refusal comes before the work.</summary>
    /// <param name="path">The folder for the result.</param>
    /// <param name="kind">The files that the result replaces.</param>
    /// <param name="inputs">The paths that the command reads. They are never replaced.</param>
    /// <param name="fits">The saved fits that the result is made from, which are inputs too.</param>
    public StagedFolder(string path, ResultKind kind, IEnumerable<string?> inputs, params string[] fits)
    {
        this.kind = kind;
        this.fits = fits;
        target = new TargetFolder(path, kind);
        createdTarget = !Directory.Exists(path);
        string name = kind.Resumes ? Unfinished : WorkPrefix + tag;
        folder = target[name];
        fitFingerprint = kind.BelongsToFit ? FileRecord.Fingerprint(fits[0], isSavedFit: true) : null;
        try
        {
            CreateFolders();
            using FileStream turn = target.Lock();
            DeleteAbandonedWork();
            inUse = kind.Resumes ? Resume() : Permissions.CreateFile(Path.Combine(folder, InUse), isPrivate: true);
            foreach (string input in inputs.OfType<string>().Concat(fits).Where(input => input.Length > 0))
            {
                target.RequireSpared(input, name);
            }

            target.EarlierFiles(RecordOfSameFit("holds the results of another fit"));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Tests make it fail. Without overwrite, .NET would answer a refused rename by copying.</summary>
    public Action<string, string> Rename { get; init; } = (from, to) => File.Move(from, to, overwrite: true);

    /// <summary>Where the files of the result are written.</summary>
    public string WorkFolder => folder;

    private string WorkPrefix => $"{kind.RecordName}.work-";

    private string EarlierFolder => target[$"earlier-result-{tag}"];

    /// <summary>Writes a new file through to the disk.</summary>
    public static void WriteFile(string path, Action<Stream> write)
    {
        using FileStream stream = Permissions.CreateFile(path, isPrivate: false);
        write(stream);
        stream.Flush(flushToDisk: true);
    }

    /// <summary>Where to write a file that is to be part of the result.</summary>
    public string PathFor(string name) =>
        kind.Names.Contains(name)
            ? Path.Combine(folder, name)
            : throw new InvalidOperationException($"{name} is not listed in its {nameof(ResultKind)}.");

    public void Write(string name, Action<Stream> write) => WriteFile(PathFor(name), write);

    /// <summary>Puts the new files in the place of the whole earlier result.</summary>
    /// <exception cref="CommitException">It could not, and the message says where the new result is.</exception>
    /// <exception cref="InputException">The fit that the result was made from has been replaced.</exception>
    public void Commit()
    {
        IEnumerable<string> names = kind.Groups.SelectMany(ResultKind.NamesIn).Concat(kind.Names);
        string[] arriving = [.. names.Where(name => File.Exists(Path.Combine(folder, name)))];
        string[] groups;
        var written = new FileRecord(arriving.ToDictionary(name => name, name => FileRecord.Fingerprint(folder, name)));
        written.Save(Path.Combine(folder, kind.RecordName));
        try
        {
            // From here on a failure or a kill leaves the new files in plain view.
            inUse!.Dispose();
            File.Delete(Path.Combine(folder, InUse));
            Directory.Move(folder, target[$"new-result-{tag}"]);
            folder = target[$"new-result-{tag}"];

            using FileStream turn = target.Lock();
            FileRecord record = RecordOfSameFit("was fitted again meanwhile, so the fit that was read is gone");
            groups = target.Groups(record);
            SetPermissions(arriving);
            new FileExchange(target, kind, Rename).Run(
                earlier: new(target.EarlierFiles(record), EarlierFolder, record),
                later: new(arriving, folder, record.Replacing(target.Names(record), written))
            );
        }
        catch (Exception error) when (IsFailure(error) || IsInTheWay(error))
        {
            isKept = true;
            string whereabouts = Directory.Exists(EarlierFolder)
                ? $"The folder is half replaced: the other files are in {EarlierFolder} and {folder}."
                : $"Any earlier result is as it was. The new result is complete, and is in {folder}.";
            throw new CommitException(StorageCodes.NotMovedIn.Say(error.Message, whereabouts), error);
        }

        TryDelete(EarlierFolder, recursive: true);
        TryDelete(folder, recursive: true);
        // Only the folders that are now empty go.
        foreach (string emptied in groups is [] ? [] : groups.Append(GroupFolders.Parent))
        {
            TryDelete(target[emptied], recursive: false);
        }
    }

    /// <summary>The tool may also call it from the thread that answers a signal.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref isDisposed, true))
        {
            return;
        }
        // The folder of a result that resumes may be another run's, or hold finished groups.
        bool isNeeded = kind.Resumes && (inUse is null || GroupFolders.In(folder).Length > 0);
        inUse?.Dispose();
        if (!isKept && !isNeeded)
        {
            TryDelete(folder, recursive: true);
        }

        if (createdTarget)
        {
            TryDelete(target.Folder, recursive: false);
        }
    }

    private static bool IsFailure(Exception error) => error is IOException or UnauthorizedAccessException;

    private static bool IsInTheWay(Exception error) =>
        error is InputException refusal && refusal.Refusal.Code == StorageCodes.FileInTheWay.Code;

    private static void TryDelete(string path, bool recursive)
    {
        try
        {
            Directory.Delete(path, recursive);
        }
        catch (Exception error) when (IsFailure(error) || error is ArgumentException)
        {
            // A folder that stays does no harm, and a failure here would hide the outcome that matters.
        }
    }

    private void CreateFolders()
    {
        try
        {
            Directory.CreateDirectory(target.Folder);
            Permissions.CreatePrivateFolder(folder);
        }
        catch (Exception error) when (IsFailure(error) || error is ArgumentException)
        {
            string cause = File.Exists(target.Folder) ? "it is a file." : error.Message;
            throw StorageCodes.UnusableFolder.Refuse(
                $"'{target.Folder}' cannot be used as the folder for results: {cause}",
                words => $"Choose another place with {words(Setting.Out)}."
            );
        }
    }

    /// <summary>Takes over the folder of an earlier run, and keeps only its groups.</summary>
    private FileStream Resume()
    {
        FileStream held;
        try
        {
            held = new FileStream(Path.Combine(folder, InUse), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException)
        {
            throw StorageCodes.FolderInUse.Refuse($"Another run is fitting groups into '{target.Folder}'.", words =>
                $"Wait for it, or choose another place with {words(Setting.Out)}."
            );
        }

        Array.ForEach([.. kind.Names, kind.RecordName], name => File.Delete(Path.Combine(folder, name)));
        return held;
    }

    /// <summary>Killed runs leave their folders, which can be large. One that has its record is complete.</summary>
    private void DeleteAbandonedWork()
    {
        foreach (string other in Directory.GetDirectories(target.Folder, WorkPrefix + "*"))
        {
            try
            {
                File.OpenHandle(Path.Combine(other, InUse), FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
                if (!File.Exists(Path.Combine(other, kind.RecordName)))
                {
                    Directory.Delete(other, recursive: true);
                }
            }
            catch (Exception error) when (IsFailure(error))
            {
                // Its run is alive, or is another user's.
            }
        }
    }

    private FileRecord RecordOfSameFit(string otherwise)
    {
        FileRecord record = target.ReadRecord();
        return kind.BelongsToFit && target.HasAnotherFit(fitFingerprint, record)
            ? throw StorageCodes.FolderOfAnotherFit.Refuse($"'{target.Folder}' {otherwise}.", words =>
                $"Run the command on the fit that is there, or choose another place with {words(Setting.Out)}."
            )
            : record;
    }

    /// <summary>A file that replaces none is as private as any of the earlier result, or the fit behind it.</summary>
    private void SetPermissions(string[] names)
    {
        IEnumerable<string> earlier = kind.Names.Append(FitFile.HalfReplacedMark).Select(other => target[other]);
        string[] limits = [.. earlier.Concat(fits).Where(Permissions.LeadsToFile)];
        foreach (string name in names)
        {
            Permissions.Limit(Path.Combine(folder, name), limits);
            Permissions.Inherit(Path.Combine(folder, name), target[name]);
        }
    }
}
