namespace Fenrir.IO;

/// <summary>Opens a file that the user named.</summary>
internal static class InputFile
{
    public static FileStream Open(string path, string what)
    {
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "It is a folder" : error is FileNotFoundException or DirectoryNotFoundException ? "There is no such file" : $"It cannot be read ({error.Message})";
            throw new InputException($"{path}: {cause}. Check the path of the {what}.", error);
        }
    }
}
