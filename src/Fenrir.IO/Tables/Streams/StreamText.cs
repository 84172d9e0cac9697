using System.Text;

namespace Fenrir.IO;

/// <summary>The lines of a stream as UTF-8, numbered, and joined where a quoted cell runs over several.</summary>
internal sealed class StreamText(InputLines input, TableRequest request)
{
    /// <summary>A quote that is still open after this many lines was never meant to be.</summary>
    private const int MostInCell = 20;

    private int linesRead;

    /// <summary>The number of the line on which the last text began.</summary>
    public int Line { get; private set; }

    /// <summary>The next text, or null at the end. After a refusal, the next line can still be read.</summary>
    public byte[]? Read()
    {
        Line = ++linesRead;
        if (input.ReadLine() is not { } bytes)
        {
            return null;
        }

        byte[] text = Decode(bytes);
        if (!OpensQuote(text) || !Ahead().Take(MostInCell).Any(ClosesQuote))
        {
            return text;
        }

        byte[] next;
        do
        {
            linesRead++;
            next = Decode(input.ReadLine()!);
            text = [.. text, (byte)'\n', .. next];
        } while (!ClosesQuote(next));

        return text;
    }

    /// <summary>The lines that follow without a pause, up to one that will be refused. They stay unread.</summary>
    public IEnumerable<byte[]> Ahead() => input.Ahead().Select(TryDecode).TakeWhile(text => text is not null)!;

    /// <summary>Whether a line's last, unpaired quote starts a cell, as an inch mark does not.</summary>
    private static bool OpensQuote(byte[] text) =>
        HasOddQuotes(text)
        && text.AsSpan(0, text.LastIndexOf((byte)'"')).TrimStart(Encoding.UTF8.Preamble) is var before
        && (before.IsEmpty || IsSeparator(before[^1]));

    private static bool ClosesQuote(byte[] text) =>
        HasOddQuotes(text)
        && text.AsSpan(text.IndexOf((byte)'"') + 1) is var after
        && (after.IsEmpty || IsSeparator(after[0]));

    private static bool HasOddQuotes(byte[] text) => int.IsOddInteger(text.AsSpan().Count((byte)'"'));

    private static bool IsSeparator(byte letter) =>
        StreamLines.Separators.Contains((char)letter, StringComparison.Ordinal);

    private byte[] Decode(byte[] bytes)
    {
        string place = RowStream.PlaceOf(Line);
        return bytes.Length > TableLimits.LineLength
            ? throw TableLimits.LineTooLong(place)
            : TextDecoder.LineToUtf8(place, bytes, input.Wide, request);
    }

    private byte[]? TryDecode(byte[] bytes)
    {
        try
        {
            return Decode(bytes);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
