using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>
/// Files that replace an earlier result together, or not at all. They are written to a hidden folder inside the target,
/// and change places with the earlier ones only when all are complete. docs/files.md gives the rules.
/// </summary>
internal sealed class StagedFolder : IDisposable
{
    private const int BufferLength = 1 << 16;

    private readonly string target;
    private readonly ResultKind kind;
    private readonly string[] inputs;
    private readonly Action<string> note;
    private readonly bool createdTarget;
    private readonly Swap swap;
    private readonly List<string> names = [];

    /// <summary>Makes the folders and checks the target now, so that a refusal comes before the work.</summary>
    /// <param name="target">The folder for the result.</param>
    /// <param name="kind">The files that the result replaces.</param>
    /// <param name="inputs">The paths that the command reads. They are never replaced.</param>
    /// <param name="note">Told of any files that are put back or set aside.</param>
    /// <param name="rename">For tests, which make it fail.</param>
    public StagedFolder(
        string target,
        ResultKind kind,
        IEnumerable<string?> inputs,
        Action<string> note,
        Renamer? rename = null
    )
    {
        this.target = target;
        this.kind = kind;
        this.inputs = [.. inputs.OfType<string>()];
        this.note = note;
        createdTarget = !Directory.Exists(target);
        swap = Begin(rename ?? Swap.Rename);
        try
        {
            using FileStream? turn = swap.Others().Any() ? WaitForTurn() : null;
            Survey();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Where to write a file that is to be part of the result.</summary>
    public string PathFor(string name)
    {
        if (!kind.Names.Contains(name))
        {
            throw new InvalidOperationException($"{name} is not listed in its {nameof(ResultKind)}.");
        }

        lock (names)
        {
            names.Add(name);
        }

        return Path.Combine(swap.NewFolder, name);
    }

    public void Write(string name, Action<Stream> write)
    {
        using var stream = new FileStream(
            PathFor(name),
            FileMode.CreateNew,
            FileAccess.Write,
            FileShare.None,
            BufferLength
        );
        write(stream);
        stream.Flush(flushToDisk: true);
    }

    /// <summary>Puts the new files in the place of the whole earlier result.</summary>
    /// <exception cref="CommitException">It could not, and the message says where both results are.</exception>
    public void Commit()
    {
        // The kind's last name shows that a result is whole, so it is the first to leave and the last to arrive.
        string[] arriving = [.. kind.Names.Intersect(names)];
        var written = FileRecord.Of(swap.NewFolder, arriving);
        swap.Promise(written);

        FileStream? turn = null;
        try
        {
            turn = WaitForTurn();
            Exchange(arriving, written);
        }
        catch (Exception error) when (error is InputException || Swap.IsFailure(error))
        {
            throw Undo(error);
        }
        finally
        {
            turn?.Dispose();
        }

        swap.KeepUnproven(note);
    }

    public void Dispose()
    {
        swap.Dispose();
        try
        {
            if (createdTarget && !Directory.EnumerateFileSystemEntries(target).Any())
            {
                Directory.Delete(target);
            }
        }
        catch (Exception error) when (Swap.IsFailure(error))
        {
            // An empty folder does no harm, and a failure here would hide the one that matters.
        }
    }

    private Swap Begin(Renamer rename)
    {
        try
        {
            return Swap.Begin(target, rename);
        }
        catch (Exception error) when (Swap.IsFailure(error) || error is ArgumentException)
        {
            string cause = File.Exists(target) ? "it is a file." : error.Message;
            throw new InputException(
                $"'{target}' cannot be used as the folder for results: {cause} {kind.Elsewhere}",
                error
            );
        }
    }

    /// <summary>Keeps two runs from changing one result at once.</summary>
    private FileStream WaitForTurn()
    {
        // A turn is a check and a few renames, so a minute is ample.
        const int PauseMilliseconds = 20;
        const int MostPauses = 60_000 / PauseMilliseconds;
        string path = Path.Combine(target, kind.RecordName + ".lock");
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
            catch (IOException error) when (error is not DirectoryNotFoundException && pauses < MostPauses)
            {
                Thread.Sleep(PauseMilliseconds);
            }
        }
    }

    /// <summary>Tidies up after runs that were killed, and then finds what may be replaced.</summary>
    private EarlierResult Survey()
    {
        swap.RecoverAbandoned(note);
        return EarlierResult.Find(target, kind, IsInput);
    }

    private bool IsInput(string name)
    {
        string file = RealPath.Of(Path.Combine(target, name));
        foreach (string input in inputs.Select(RealPath.Of))
        {
            // Mounts give a folder several real paths, but only the target holds this run's hidden folder.
            bool inTarget = swap.IsInside(Path.GetDirectoryName(input));
            if (RealPath.Same(input, file) || (inTarget && RealPath.Same(Path.GetFileName(input), name)))
            {
                return true;
            }
        }

        return false;
    }

    private void Exchange(string[] arriving, FileRecord written)
    {
        // The folder may have changed during the work.
        EarlierResult earlier = Survey();

        FileRecord record = earlier.Record.With(FileRecord.OfAbsent(kind.Names)).With(written);
        AtomicFile.Write(Path.Combine(swap.NewFolder, kind.RecordName), record.WriteTo);
        swap.Promise(FileRecord.Of(swap.NewFolder, [kind.RecordName]).With(written));
        swap.Exchange(earlier.Files, [kind.RecordName, .. arriving]);
    }

    private CommitException Undo(Exception cause)
    {
        try
        {
            swap.RollBack(note);
        }
        catch (Exception error) when (Swap.IsFailure(error))
        {
            return new CommitException(
                $"{cause.Message} Undoing the change failed too. {error.Message} {swap.Whereabouts}",
                cause
            );
        }

        // Another run's unfinished change has its own account of what is where.
        string earlier = cause is CommitException ? "" : " Any earlier result is as it was.";
        return new CommitException(
            $"{cause.Message}{earlier} The new result is complete, and is in {swap.KeepNew()}.",
            cause
        );
    }
}
