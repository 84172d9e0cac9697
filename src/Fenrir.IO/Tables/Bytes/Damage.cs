namespace Fenrir.IO;

/// <summary>Turns the failures of format libraries into refusals.</summary>
internal static class Damage
{
    /// <summary>Runs a decoder. On damaged bytes they throw exceptions of nearly every type, so all are caught.</summary>
    public static T Guard<T>(string source, string format, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(
                $"{source} is damaged, or is not valid {format}: {CellText.Shorten(error.Message, 200).TrimEnd('.')}. Copy or export it again.",
                error
            );
        }
    }
}
