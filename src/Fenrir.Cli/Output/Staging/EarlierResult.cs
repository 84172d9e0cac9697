using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>What a new result would replace in a folder, once each file has been shown to be the tool's own.</summary>
/// <param name="Files">The files, in the order in which they should leave.</param>
/// <param name="Record">The folder's record, which may also cover the files of other commands.</param>
internal sealed record EarlierResult(IReadOnlyList<EarlierFile> Files, FileRecord Record)
{
    /// <exception cref="InputException">An input, or a file of the user's, has one of the kind's names.</exception>
    public static EarlierResult Find(string folder, ResultKind kind, Predicate<string> isInput)
    {
        FileRecord record = ReadRecord(folder, kind);
        List<EarlierFile> files = [];
        foreach (string name in kind.Names.Reverse().Where(name => Path.Exists(Path.Combine(folder, name))))
        {
            if (isInput(name))
            {
                throw Refusal(folder, name, kind, "is an input of this command");
            }

            files.Add(Judge(folder, name, kind, record));
        }

        if (Path.Exists(Path.Combine(folder, kind.RecordName)))
        {
            files.Add(new EarlierFile(kind.RecordName, Proven: true));
        }

        return new EarlierResult(files, record);
    }

    private static FileRecord ReadRecord(string folder, ResultKind kind)
    {
        string path = Path.Combine(folder, kind.RecordName);
        if (!Path.Exists(path))
        {
            return FileRecord.Empty;
        }

        FileRecord record = FileRecord.Read(path)
            ?? throw Refusal(folder, kind.RecordName, kind, "is not a record that Fenrir.Native can read");

        return IsOfAnotherFit(record, folder) ? FileRecord.Empty : record;
    }

    /// <summary>Whether a later fit came without a record: from release 0.1.0, or in a copy.</summary>
    private static bool IsOfAnotherFit(FileRecord record, string folder)
    {
        bool anotherRun =
            record.Covers(RunFile.Name)
            && !record.Matches(folder, RunFile.Name)
            && FamiliarForms.IsOfFit(folder, RunFile.Name);

        // Every fit writes both files. A change to run.json alone is more likely an edit.
        return anotherRun && (FamiliarForms.IsFromFirstRelease(folder) || !record.Matches(folder, "parameters.csv"));
    }

    private static EarlierFile Judge(string folder, string name, ResultKind kind, FileRecord record)
    {
        if (record.Matches(folder, name) || IsEmptyFile(Path.Combine(folder, name)))
        {
            return new EarlierFile(name, Proven: true);
        }

        if (!record.Covers(name) && kind.LooksFamiliar(folder, name))
        {
            // Nobody edits a saved fit, since its checksums would fail.
            return new EarlierFile(name, Proven: name == FitFile.NameInFolder);
        }

        string reason = record.HasFingerprint(name)
            ? "has changed since Fenrir.Native wrote it"
            : "is not, as far as can be told, a file that this command wrote";
        throw Refusal(folder, name, kind, reason);
    }

    /// <summary>An empty file, as mktemp makes, has nothing to lose. Pipes and devices only seem empty.</summary>
    private static bool IsEmptyFile(string path)
    {
        var file = new FileInfo(path);
        if (file is not { Exists: true, LinkTarget: null, Length: 0 } || RealPath.Of(file.DirectoryName!) == "/dev")
        {
            return false;
        }

        try
        {
            // Opened for writing too, since opening a pipe only to read it would wait for a writer.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
            return stream.CanSeek;
        }
        catch (Exception error) when (Swap.IsFailure(error))
        {
            return false;
        }
    }

    private static InputException Refusal(string folder, string name, ResultKind kind, string reason) =>
        new($"{Path.Combine(folder, name)} {reason}, and would be lost. Move or rename it. {kind.Elsewhere}");
}
