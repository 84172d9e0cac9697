namespace Fenrir.IO;

/// <summary>
/// How much a file holds. It is measured first, so that one past a limit is refused before it is kept.
/// </summary>
/// <param name="Start">Its first bytes, which show its format.</param>
/// <param name="Bytes">Its length.</param>
/// <param name="Lines">Its lines, if it is text.</param>
/// <param name="Separators">How often each of the separators occurs.</param>
/// <param name="LongLine">The first line past the limit on length, or 0.</param>
internal sealed record Extent(byte[] Start, long Bytes, long Lines, long[] Separators, long LongLine)
{
    private const int StartLength = 512;
    private const int BufferLength = 1 << 16;

    public static Extent Of(string file, Stream stream)
    {
        byte[] buffer = new byte[BufferLength];
        byte[]? start = null;
        long[] separators = new long[OptionCheck.Separators.Length];
        long bytes = 0,
            feeds = 0,
            returns = 0,
            lineStart = 0,
            longLine = 0;
        while (
            buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false))
                is { IsEmpty: false } read
        )
        {
            start ??= read[..Math.Min(read.Length, StartLength)].ToArray();
            int end = read.IndexOfAny("\r\n"u8);
            if (longLine == 0 && bytes + (end < 0 ? read.Length : end) - lineStart > TableLimits.LineLength)
            {
                longLine = Math.Max(feeds, returns) + 1;
            }

            lineStart = end < 0 ? lineStart : bytes + read.LastIndexOfAny("\r\n"u8) + 1;
            feeds += read.Count((byte)'\n');
            returns += read.Count((byte)'\r');
            for (int i = 0; i < separators.Length; i++)
            {
                separators[i] += read.Count((byte)OptionCheck.Separators[i]);
            }

            TableLimits.CheckBytes(file, bytes += read.Length);
        }

        return new(start ?? [], bytes, Math.Max(feeds, returns), separators, longLine);
    }
}
