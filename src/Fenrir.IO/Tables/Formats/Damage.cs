namespace Fenrir.IO;

/// <summary>Turns the failures of format libraries, which are of nearly every type, into refusals.</summary>
internal static class Damage
{
    /// <summary>A library's message may quote the file at any length.</summary>
    private const int LongestCause = 200;

    public static T Guard<T>(string file, string format, Func<T> decode, string remedy = "Copy or export it again.")
    {
        try
        {
            return decode();
        }
        catch (Exception error) when (error is not InputException)
        {
            string text = $"It cannot be read as {format}: {Shorten(error.Message, LongestCause).TrimEnd('.')}.";
            throw new InputException(BadFile.Say(text, remedy, file), error);
        }
    }

    /// <summary>The same for a decoder that works as its rows are asked for.</summary>
    public static IEnumerable<Row> GuardEach(string file, string format, IEnumerable<Row> rows)
    {
        using IEnumerator<Row> each = rows.GetEnumerator();
        Func<bool> next = each.MoveNext;
        while (Guard(file, format, next))
        {
            yield return each.Current;
        }
    }
}
