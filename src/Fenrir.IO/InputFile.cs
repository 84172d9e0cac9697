namespace Fenrir.IO;

/// <summary>Opens a file that the user named, and words the refusal when that fails.</summary>
internal static class InputFile
{
    public static FileStream Open(string path, string what)
    {
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Refusal(path, what, error);
        }
    }

    public static bool IsFailure(Exception error) =>
        error
            is IOException
                or UnauthorizedAccessException
                or NotSupportedException
                or (ArgumentException and not InputException);

    public static InputException Refusal(string path, string what, Exception error) =>
        new(Explain(path, what, error), error);

    private static string Explain(string path, string what, Exception error)
    {
        if (Directory.Exists(path))
        {
            return $"{path}: It is a folder. Give the file that holds the {what}.";
        }

        return error is FileNotFoundException or DirectoryNotFoundException
            ? $"{path}: There is no such file. Check the path of the {what}."
            : $"'{path}' cannot be read: {error.Message} Check the path of the {what}, and its permissions.";
    }
}
