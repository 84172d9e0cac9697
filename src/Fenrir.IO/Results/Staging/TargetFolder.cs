namespace Fenrir.IO;

/// <summary>The folder that a result goes to: its lock, and the checks that nothing in it would be lost.</summary>
internal sealed class TargetFolder(string folder, ResultKind kind)
{
    public string Folder => folder;

    public string this[string name] => Path.Combine(folder, name);

    /// <summary>Keeps other runs from changing the result, until it is disposed of.</summary>
    public FileStream Lock()
    {
        // It is held for a check and a few renames, so a minute is ample.
        const int PauseMilliseconds = 20;
        const int MostPauses = 60_000 / PauseMilliseconds;
        string path = this[kind.RecordName + ".lock"];
        for (int pauses = 0; ; pauses++)
        {
            try
            {
                return new FileStream(
                    path,
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    0,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException) when (pauses < MostPauses && Directory.Exists(folder))
            {
                Thread.Sleep(PauseMilliseconds);
            }
        }
    }

    public FileRecord ReadRecord() =>
        FileRecord.Read(this[kind.RecordName]) ?? throw InTheWay(kind.RecordName, "is not a record of results");

    /// <summary>The folders of the groups of the earlier result and of the new one.</summary>
    public string[] Groups(FileRecord record) =>
        kind.IsFit
            ?
            [
                .. GroupFolders
                    .In(folder)
                    .Where(group => ResultKind.NamesIn(group).Any(record.Files.ContainsKey))
                    .Union(kind.Groups),
            ]
            : [];

    /// <summary>Every name that the earlier result or the new one may have.</summary>
    public string[] Names(FileRecord record) => [.. Groups(record).SelectMany(ResultKind.NamesIn), .. kind.Names];

    /// <summary>The names of the earlier result, once each file has been shown to be as the tool wrote it.</summary>
    public string[] EarlierFiles(FileRecord record)
    {
        List<string> earlier = [];
        foreach (string group in Groups(record))
        {
            // A group's forecast and contrast are in a record of its own, which goes with them.
            string name = $"{group}/{kind.RecordName}";
            FileRecord own = new TargetFolder(this[group], kind).ReadRecord();
            earlier.AddRange(File.Exists(this[name]) ? [name] : []);
            earlier.AddRange(
                Unchanged(ResultKind.NamesIn(group), path => record.Of(path) ?? own.Of(Path.GetFileName(path)))
            );
        }

        return [.. earlier, .. Unchanged(kind.Names, record.Of)];
    }

    /// <summary>Refuses to replace an input, by whatever path it was given.</summary>
    /// <param name="input">The path.</param>
    /// <param name="witness">The name of something that is in this folder and in no other.</param>
    public void RequireSpared(string input, string witness)
    {
        // Mounts give a folder several real paths, and some file systems ignore letter case.
        string real = Libc.RealPath(input);
        bool isInside = Path.Exists(Path.Join(Path.GetDirectoryName(real), witness));
        var letters = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        foreach (string name in Names(ReadRecord()).Where(name => Path.Exists(this[name])))
        {
            if (real == Libc.RealPath(this[name]) || (isInside && name.Equals(Path.GetFileName(real), letters)))
            {
                throw InTheWay(name, "is an input of this command");
            }
        }
    }

    /// <summary>Whether the folder holds the results of some fit other than the one with a fingerprint.</summary>
    public bool HasAnotherFit(string? fit, FileRecord record)
    {
        string? own = FileRecord.Fingerprint(folder, FitFile.NameInFolder) ?? record.Of(FitFile.NameInFolder);
        return Path.Exists(this[FitFile.HalfReplacedMark])
            || (own is null ? record.Of(RunFile.Name) is not null : own != fit);
    }

    /// <summary>An empty file, as mktemp makes, has nothing to lose. Pipes and devices only seem empty.</summary>
    private static bool IsEmptyFile(string path)
    {
        if (
            new FileInfo(Libc.RealPath(path))
            is not { Exists: true, LinkTarget: null, Length: 0, DirectoryName: not "/dev" }
        )
        {
            return false;
        }

        // Opened for writing too, since opening a pipe only to read it would wait for a writer.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        return stream.CanSeek;
    }

    /// <summary>
    /// Those of some files that are there, each of which must be empty or have its recorded fingerprint.
    /// </summary>
    private string[] Unchanged(IEnumerable<string> names, Func<string, string?> recorded)
    {
        string[] present = [.. names.Where(name => Path.Exists(this[name]))];
        foreach (string name in present.Where(name => !IsEmptyFile(this[name])))
        {
            if (recorded(name) is null)
            {
                throw InTheWay(name, "is not recorded as a file that this command wrote");
            }

            if (recorded(name) != FileRecord.Fingerprint(folder, name))
            {
                throw InTheWay(name, "has changed since Fenrir.Native wrote it");
            }
        }

        return present;
    }

    private InputException InTheWay(string name, string reason) =>
        StorageCodes.FileInTheWay.Refuse($"{this[name]} {reason}, and would be lost.", words =>
            $"Move it, or choose another place with {words(Setting.Out)}."
        );
}
