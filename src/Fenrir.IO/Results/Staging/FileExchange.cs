namespace Fenrir.IO;

/// <summary>
/// The renames that put a new result in the place of an earlier one. If one fails, those before it are undone.
/// </summary>
/// <param name="target">The folder of the result. The caller holds its lock.</param>
/// <param name="kind">The kind of result.</param>
/// <param name="rename">Renames one file.</param>
internal sealed class FileExchange(TargetFolder target, ResultKind kind, Action<string, string> rename)
{
    private readonly Stack<Action> undo = [];

    /// <summary>
    /// Every earlier file leaves before a new one arrives, and the record changes in between. So the two results are
    /// never mixed, and wherever a kill comes the record is true of the files that are there.
    /// </summary>
    public void Run(Side earlier, Side later)
    {
        string mark = target[FitFile.HalfReplacedMark];
        try
        {
            if (kind.IsFit && !File.Exists(mark))
            {
                // It is private, and so are the files of a later run that cannot know the modes of those that left.
                Permissions.CreateFile(mark, isPrivate: true).Dispose();
                undo.Push(() => File.Delete(mark));
            }

            Directory.CreateDirectory(earlier.Folder);
            undo.Push(() => Directory.Delete(earlier.Folder, recursive: true));
            MoveAll(earlier.Names.Reverse(), target.Folder, earlier.Folder);

            later.Record.Save(target[kind.RecordName]);
            undo.Push(() => earlier.Record.Save(target[kind.RecordName]));

            MoveAll(later.Names, later.Folder, target.Folder);
            if (kind.IsFit)
            {
                File.Delete(mark);
            }
        }
        catch
        {
            undo.ToList().ForEach(step => step());
            throw;
        }
    }

    private void MoveAll(IEnumerable<string> names, string from, string to)
    {
        foreach (string name in names)
        {
            Move(name, from, to);
            undo.Push(() => Move(name, to, from));
        }
    }

    private void Move(string name, string from, string to)
    {
        try
        {
            string place = Path.Combine(to, name);
            Directory.CreateDirectory(Path.GetDirectoryName(place)!);
            rename(Path.Combine(from, name), Path.Exists(place) ? throw new IOException("Its place is taken.") : place);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{target[name]} could not be moved: {error.Message}", error);
        }
    }

    /// <summary>One of the two results.</summary>
    /// <param name="Names">Its files, in the order in which they arrive.</param>
    /// <param name="Folder">Where they are while they are not in the target.</param>
    /// <param name="Record">The target's record while they are in it.</param>
    public sealed record Side(string[] Names, string Folder, FileRecord Record);
}
