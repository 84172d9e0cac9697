using System.IO.Hashing;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>A file's length and XXH3. It depends on the content alone, so it survives copying and moving.</summary>
internal static class Fingerprint
{
    private const int BufferLength = 1 << 16;

    /// <summary>Null where there is no content: no file, an empty one, a folder or a pipe.</summary>
    public static string? Of(string path)
    {
        using FileStream? stream = OpenContent(path);
        if (stream is null)
        {
            return null;
        }

        // A saved fit may take gigabytes, and has checksums of all its content at its two ends.
        bool endsSuffice = Path.GetFileName(path) == FitFile.NameInFolder;
        var hash = new XxHash3();
        byte[] buffer = new byte[BufferLength];
        while (stream.Position < stream.Length)
        {
            int length = (int)Math.Min(BufferLength, stream.Length - stream.Position);
            stream.ReadExactly(buffer, 0, length);
            hash.Append(buffer.AsSpan(0, length));
            if (endsSuffice)
            {
                stream.Position = Math.Max(stream.Position, stream.Length - BufferLength);
            }
        }

        return FormattableString.Invariant($"{stream.Length}:{hash.GetCurrentHashAsUInt64():x16}");
    }

    /// <summary>Opens a file that has content, through any links. Otherwise null, since a pipe would block.</summary>
    public static FileStream? OpenContent(string path)
    {
        if (new FileInfo(RealPath.Of(path)) is not { Exists: true, LinkTarget: null, Length: > 0 })
        {
            return null;
        }

        // Excel holds a file open for writing while it shows it.
        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
    }
}
