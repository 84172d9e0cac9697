namespace Fenrir.IO;

/// <summary>How much a file holds. It is measured first, so that one past a limit is never kept.</summary>
internal sealed class Extent
{
    private const int StartLength = 512;
    private const string Counted = "\r\n" + OptionCheck.Separators;

    private readonly long[] counts = new long[Counted.Length];

    public Extent(string file, Stream stream)
    {
        byte[] buffer = new byte[1 << 16];
        long lineStart = 0;
        while (stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) is > 0 and int length)
        {
            Span<byte> read = buffer.AsSpan(0, length);
            Start = Bytes == 0 ? read[..Math.Min(length, StartLength)].ToArray() : Start;
            int end = read.IndexOfAny((byte)'\r', (byte)'\n');
            LongLine ??= Bytes + (end < 0 ? length : end) - lineStart > TableLimits.LineLength ? Lines + 1 : null;
            lineStart = end < 0 ? lineStart : Bytes + read.LastIndexOfAny((byte)'\r', (byte)'\n') + 1;
            for (int i = 0; i < counts.Length; i++)
            {
                counts[i] += read.Count((byte)Counted[i]);
            }

            TableLimits.CheckBytes(file, Bytes += length);
        }
    }

    /// <summary>Its first bytes, which show its format.</summary>
    public byte[] Start { get; } = [];

    public long Bytes { get; }

    public int Lines => (int)Math.Max(counts[0], counts[1]);

    /// <summary>The first line past the limit on length.</summary>
    public int? LongLine { get; }

    public long Cells(char separator) => Lines + counts[Counted.IndexOf(separator)];
}
