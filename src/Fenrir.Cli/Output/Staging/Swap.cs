using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>Gives a file or folder another path.</summary>
internal delegate void Renamer(string from, string to);

/// <summary>
/// The hidden folder of one run, through which new files and earlier ones change places. All its state is on disk, so
/// that a later run can undo what a killed one left half done:
/// <list type="bullet">
/// <item>.in-use is locked while the run lives.</item>
/// <item>new/ holds the new files.</item>
/// <item>promised lists them, from when they are complete until they are in place or handed to the user.</item>
/// <item>earlier/ and unproven/ take the earlier files. While promised and either exists, a rollback is due.</item>
/// </list>
/// </summary>
internal sealed class Swap : IDisposable
{
    private const string Prefix = ".fenrir-";
    private const string LockName = ".in-use";

    private readonly string target;
    private readonly string folder;
    private readonly Renamer rename;
    private readonly FileStream inUse;

    private Swap(string target, string folder, Renamer rename, FileMode lockMode)
    {
        this.target = target;
        this.folder = folder;
        this.rename = rename;
        inUse = new FileStream(Path.Combine(folder, LockName), lockMode, FileAccess.Write, FileShare.None);
    }

    public string NewFolder => Path.Combine(folder, "new");

    /// <summary>Where things are when the target could not be made whole.</summary>
    public string Whereabouts =>
        $"Do not use the result in '{target}' now: some of its files are in {folder}, earlier ones and new. "
        + "None is lost. The next command that writes to the folder puts the earlier result back, "
        + "and keeps the new one.";

    private string EarlierFolder => Path.Combine(folder, "earlier");

    private string UnprovenFolder => Path.Combine(folder, "unproven");

    private string PromiseFile => Path.Combine(folder, "promised");

    /// <summary>The random part of the folder's name, which also names what is kept from it.</summary>
    private string Tag => Path.GetFileName(folder)[Prefix.Length..];

    public static Swap Begin(string target, Renamer rename)
    {
        ArgumentException.ThrowIfNullOrEmpty(target);
        string tag = Path.GetFileNameWithoutExtension(Path.GetRandomFileName());
        string folder = Path.Combine(target, Prefix + tag);
        Directory.CreateDirectory(Path.Combine(folder, "new"));
        return new Swap(target, folder, rename, FileMode.CreateNew);
    }

    public static bool IsFailure(Exception error) => error is IOException or UnauthorizedAccessException;

    public static void Rename(string from, string to)
    {
        if (Directory.Exists(from))
        {
            Directory.Move(from, to);
        }
        else
        {
            // Without overwrite, .NET answers a refused rename by copying, which leaves the file in both places.
            File.Move(from, to, overwrite: true);
        }
    }

    /// <summary>The hidden folders of other runs, living or dead.</summary>
    public IEnumerable<string> Others() =>
        Directory.GetDirectories(target, Prefix + "*").Where(other => Path.GetFileName(other) != Prefix + Tag);

    /// <summary>Undoes the unfinished changes of killed runs, and deletes their folders, which can be large.</summary>
    public void RecoverAbandoned(Action<string> note)
    {
        foreach (string other in Others())
        {
            using Swap? abandoned = TryTakeOver(target, other, rename);
            abandoned?.Recover(note);
        }
    }

    public bool IsInside(string? parent) => parent is not null && Directory.Exists(Path.Combine(parent, Prefix + Tag));

    /// <summary>Declares the new files complete. From here on they are not thrown away.</summary>
    public void Promise(FileRecord newFiles) => AtomicFile.Write(PromiseFile, newFiles.WriteTo);

    /// <summary>Takes every earlier file out before any new one goes in, so that the two are never mixed.</summary>
    public void Exchange(IEnumerable<EarlierFile> leaving, IEnumerable<string> arriving)
    {
        Directory.CreateDirectory(EarlierFolder);
        foreach (EarlierFile file in leaving)
        {
            Move(file.Name, target, file.Proven ? EarlierFolder : UnprovenFolder);
        }

        foreach (string name in arriving)
        {
            Move(name, NewFolder, target);
        }

        File.Delete(PromiseFile);
    }

    /// <summary>Undoes as much of an exchange as was done. It may be stopped anywhere and run again.</summary>
    public void RollBack(Action<string> note)
    {
        if (!Directory.Exists(EarlierFolder) && !Directory.Exists(UnprovenFolder))
        {
            return;
        }

        FileRecord promised = FileRecord.Read(PromiseFile) ?? throw new IOException($"{PromiseFile} is damaged.");
        foreach (string name in promised.Names.Reverse())
        {
            bool arrived = !Path.Exists(Path.Combine(NewFolder, name));
            if (arrived && promised.Matches(target, name))
            {
                Move(name, target, NewFolder);
            }
        }

        PutBack(EarlierFolder, note);
        PutBack(UnprovenFolder, note);
    }

    /// <summary>Hands the new files to the user after a rollback, and returns their folder.</summary>
    public string KeepNew()
    {
        string kept = NewFolder;
        try
        {
            string visible = Path.Combine(target, $"new-result-{Tag}");
            rename(NewFolder, visible);
            kept = visible;
            File.Delete(PromiseFile);
        }
        catch (Exception error) when (IsFailure(error))
        {
            // The promise stands, so the files are safe where they are and a later run tries again.
        }

        return kept;
    }

    /// <summary>After an exchange, keeps the earlier files that someone may have edited.</summary>
    public void KeepUnproven(Action<string> note)
    {
        if (!Directory.Exists(UnprovenFolder))
        {
            return;
        }

        string kept = Path.Combine(target, $"{Prefix}replaced-{Tag}");
        try
        {
            rename(UnprovenFolder, kept);
        }
        catch (Exception error) when (IsFailure(error))
        {
            kept = UnprovenFolder;
        }

        note(
            $"No record shows whether the earlier result was edited, so its files were kept in {kept}. "
                + "Delete that folder if you do not need them."
        );
    }

    /// <summary>Deletes the folder, unless it holds something that the user is owed.</summary>
    public void Dispose()
    {
        bool owed = File.Exists(PromiseFile) || Directory.Exists(UnprovenFolder);
        inUse.Dispose();
        try
        {
            if (!owed)
            {
                Directory.Delete(folder, recursive: true);
            }
        }
        catch (Exception error) when (IsFailure(error))
        {
            // A later run deletes it, and a failure here would hide the outcome of this one.
        }
    }

    /// <summary>A folder whose lock can be taken has no owner. Null if it has one, or is not a run's folder.</summary>
    private static Swap? TryTakeOver(string target, string folder, Renamer rename)
    {
        try
        {
            return new DirectoryInfo(folder).LinkTarget is null
                ? new Swap(target, folder, rename, FileMode.Open)
                : null;
        }
        catch (Exception error) when (IsFailure(error))
        {
            return null;
        }
    }

    private void Recover(Action<string> note)
    {
        if (!File.Exists(PromiseFile))
        {
            KeepUnproven(note);
            return;
        }

        try
        {
            RollBack(note);
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw new CommitException(
                $"An earlier run's unfinished change could not be undone. {error.Message} {Whereabouts}",
                error
            );
        }

        if (Directory.Exists(NewFolder))
        {
            note(
                $"An earlier run could not put its result in '{target}', and was undone. Its files are in {KeepNew()}."
            );
        }
        else
        {
            File.Delete(PromiseFile);
        }
    }

    private void PutBack(string aside, Action<string> note)
    {
        if (!Directory.Exists(aside))
        {
            return;
        }

        // Workflows take run.json to mean that a result is whole.
        IEnumerable<string> names = Directory.GetFiles(aside).Select(path => Path.GetFileName(path));
        foreach (string name in names.OrderBy(name => name == RunFile.Name))
        {
            if (Path.Exists(Path.Combine(target, name)))
            {
                string kept = Path.Combine(target, $"earlier-result-{Tag}");
                Move(name, aside, kept);
                note($"Another file has taken the place of the earlier {name}, which is now in {kept}.");
            }
            else
            {
                Move(name, aside, target);
            }
        }

        Directory.Delete(aside);
    }

    /// <summary>Moves a file between folders, never over another, and names it if that fails.</summary>
    private void Move(string name, string from, string to)
    {
        try
        {
            string destination = Path.Combine(Directory.CreateDirectory(to).FullName, name);
            if (Path.Exists(destination))
            {
                throw new IOException("Another file has taken its place.");
            }

            rename(Path.Combine(from, name), destination);
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw new IOException(
                $"{Path.Combine(target, name)} could not be moved: {error.Message.TrimEnd('.')}. "
                    + "If a program has it open, close it.",
                error
            );
        }
    }
}
