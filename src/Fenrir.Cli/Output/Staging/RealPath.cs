namespace Fenrir.Cli;

/// <summary>Brings the spellings of a path to one, by following the symbolic links in each of its parts.</summary>
internal static class RealPath
{
    /// <summary>Linux's own limit, past which links are taken to run in a circle.</summary>
    private const int MostLinks = 40;

    public static string Of(string path)
    {
        int linksLeft = MostLinks;
        return path.Length == 0 ? path : Follow("", Path.GetFullPath(path), ref linksLeft);
    }

    /// <summary>The usual file systems of Windows and macOS ignore letter case.</summary>
    public static bool Same(string first, string second) =>
        first.Equals(second, OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    private static string Follow(string folder, string path, ref int linksLeft)
    {
        string root = Path.GetPathRoot(path) ?? "";
        string reached = root.Length > 0 ? root : folder;
        foreach (string part in path[root.Length..].Split(Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar))
        {
            // What has been reached holds no link, so ".." may be resolved as text.
            string next = Path.GetFullPath(Path.Combine(reached, part));
            if (linksLeft > 0 && Path.Exists(next) && new FileInfo(next).LinkTarget is { } link)
            {
                linksLeft--;
                next = Follow(reached, link, ref linksLeft);
            }

            reached = next;
        }

        return reached;
    }
}
