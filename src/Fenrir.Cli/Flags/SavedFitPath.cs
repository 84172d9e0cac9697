using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>A saved fit may be named by its file or by its folder.</summary>
internal static class SavedFitPath
{
    public static string FileOf(string path) =>
        Directory.Exists(path) ? Path.Combine(path, FitFile.NameInFolder) : path;

    public static string FolderOf(string path)
    {
        if (Directory.Exists(path))
        {
            return path;
        }

        // This refuses a path that names nothing, before a folder is made for it.
        InputFile.Open(path, "saved fit").Dispose();
        return Path.GetDirectoryName(Path.GetFullPath(path))!;
    }
}
