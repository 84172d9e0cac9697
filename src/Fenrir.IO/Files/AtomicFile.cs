namespace Fenrir.IO;

/// <summary>Replaces a file in one step, so that a failure never leaves half of one.</summary>
internal static class AtomicFile
{
    /// <summary>
    /// Writes beside the target, flushes to disk and renames. The file keeps its mode. The action may close the stream.
    /// </summary>
    /// <param name="path">The target.</param>
    /// <param name="write">Writes the content.</param>
    /// <param name="ownTemporary">
    /// Where to write, for a target that has one writer. What a kill left there goes.
    /// </param>
    public static void Write(string path, Action<FileStream> write, string? ownTemporary = null)
    {
        string target = Path.GetFullPath(path);
        string temporary = ownTemporary
            ?? Path.Combine(Path.GetDirectoryName(target) ?? target, $".fenrir-{Path.GetRandomFileName()}.tmp");
        if (ownTemporary is not null)
        {
            File.Delete(ownTemporary);
        }

        FileStream stream = Create(temporary, path);
        try
        {
            using (stream)
            {
                write(stream);
            }

            // A handle of its own, since a writer that wraps the stream usually closes it.
            using (var written = new FileStream(temporary, FileMode.Open, FileAccess.Write))
            {
                written.Flush(flushToDisk: true);
            }

            Permissions.Inherit(temporary, target);
            File.Move(temporary, target, overwrite: true);
        }
        catch
        {
            File.Delete(temporary);
            throw;
        }
    }

    public static InputException Unwritable(string path, Exception cause) =>
        new(
            $"{path} cannot be written: its folder is missing or read-only. Create the folder, or choose another.",
            cause
        );

    private static FileStream Create(string temporary, string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path} is a folder. Give the name of a file to write.");
        }

        try
        {
            return Permissions.CreateFile(temporary, isPrivate: Permissions.LeadsToFile(path));
        }
        catch (Exception error) when (error is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            throw Unwritable(path, error);
        }
    }
}
