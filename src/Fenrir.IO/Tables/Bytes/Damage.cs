namespace Fenrir.IO;

/// <summary>Turns the failures of format libraries into refusals.</summary>
internal static class Damage
{
    /// <summary>A library's message may quote the file at any length.</summary>
    private const int LongestCause = 200;

    /// <summary>
    /// Runs a decoder. On damaged bytes they throw exceptions of nearly every type, so all are caught.
    /// </summary>
    public static T Guard<T>(string source, string format, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception error) when (error is not InputException)
        {
            string cause = CellText.Shorten(error.Message, LongestCause).TrimEnd('.');
            throw new InputException(
                $"{source} is damaged, or is not valid {format}: {cause}. Copy or export it again.",
                error
            );
        }
    }
}
