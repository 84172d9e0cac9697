namespace Fenrir.Testing;

/// <summary>Reads and copies whole folders, hidden files included.</summary>
internal static class FolderContent
{
    /// <summary>The bytes of every file at any depth, as text, by relative path.</summary>
    public static SortedDictionary<string, string> Read(string folder)
    {
        var content = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (string path in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            content[Path.GetRelativePath(folder, path)] = System.Text.Encoding.Latin1.GetString(Bytes(path));
        }

        return content;
    }

    public static void Copy(string from, string to)
    {
        Directory.CreateDirectory(to);
        foreach (string path in Directory.GetFiles(from))
        {
            File.WriteAllBytes(Path.Combine(to, Path.GetFileName(path)), Bytes(path));
        }

        foreach (string path in Directory.GetDirectories(from))
        {
            Copy(path, Path.Combine(to, Path.GetFileName(path)));
        }
    }

    // Lock files are empty, and cannot be opened while they are held.
    private static byte[] Bytes(string path) => new FileInfo(path).Length == 0 ? [] : File.ReadAllBytes(path);
}
