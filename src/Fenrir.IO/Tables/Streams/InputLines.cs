using System.Runtime.InteropServices;
using System.Text;

namespace Fenrir.IO;

/// <summary>
/// The lines of a pipe that may stay open, as bytes. It waits for no more than the line that is asked for, and can tell
/// whether more are on their way.
/// </summary>
/// <param name="input">The pipe.</param>
/// <param name="patience">How long a silence must be to count as a pause.</param>
internal sealed class InputLines(Stream input, TimeSpan patience)
{
    private const int ChunkLength = 1 << 16;

    /// <summary>The longest byte-order mark.</summary>
    private const int LeastStart = 4;

    /// <summary>Enough for the signature of any format.</summary>
    private const int MostStart = 512;

    private readonly byte[] chunk = new byte[ChunkLength];
    private readonly List<byte> held = [];
    private Task<int>? pending;
    private int next;
    private bool ended;
    private bool afterReturn;
    private bool keepsAll = true;
    private byte[] lineFeed = [(byte)'\n'];
    private byte[] carriageReturn = [(byte)'\r'];

    /// <summary>UTF-16 or UTF-32, if the start showed either.</summary>
    public Encoding? Wide { get; private set; }

    /// <summary>Whether <see cref="Everything"/> can still be had.</summary>
    public bool HasEverything => keepsAll;

    private ReadOnlySpan<byte> Unread => CollectionsMarshal.AsSpan(held)[next..];

    /// <summary>The first bytes, which show the format. This comes before any line.</summary>
    public ReadOnlySpan<byte> Start()
    {
        while (
            held.Count < MostStart
            && (held.Count < LeastStart || !Unread.ContainsAny("\r\n"u8))
            && Fill(Timeout.InfiniteTimeSpan)
        ) { }

        Wide = TextDecoder.WideUnicode(Unread);
        lineFeed = Wide?.GetBytes("\n") ?? lineFeed;
        carriageReturn = Wide?.GetBytes("\r") ?? carriageReturn;
        return Unread;
    }

    /// <summary>The whole input from its first byte, once it has ended.</summary>
    public byte[] Everything(string source)
    {
        while (Fill(Timeout.InfiniteTimeSpan))
        {
            if (held.Count > TableLimits.Bytes)
            {
                throw TableLimits.TooManyBytes(source);
            }
        }

        return [.. held];
    }

    /// <summary>From now on a line is forgotten once it is read, since a stream may run for ever.</summary>
    public void KeepNoMore() => keepsAll = false;

    /// <summary>The next line, or null at the end. One that is too long is cut just past the limit.</summary>
    public byte[]? ReadLine()
    {
        if (afterReturn && Has(lineFeed.Length, Timeout.InfiniteTimeSpan) && Unread.StartsWith(lineFeed))
        {
            next += lineFeed.Length;
        }

        int length = LengthAt(0, Timeout.InfiniteTimeSpan);
        byte[] line = Unread[..length].ToArray();
        while (length > TableLimits.LineLength)
        {
            KeepNoMore();
            next += length;
            length = LengthAt(0, Timeout.InfiniteTimeSpan);
        }

        bool isEnd = Unread.IsEmpty && line.Length == 0;
        afterReturn = Unread[length..].StartsWith(carriageReturn);
        next = Math.Min(held.Count, next + length + lineFeed.Length);
        return isEnd ? null : line;
    }

    /// <summary>Whether the input is open and has no further line for now.</summary>
    public bool Pauses() => !Ahead().Any() && !ended;

    /// <summary>The lines, other than empty ones, that follow without a pause. They stay unread.</summary>
    public IEnumerable<byte[]> Ahead()
    {
        for (
            int offset = 0;
            LengthAt(offset, patience) is >= 0 and <= TableLimits.LineLength and int length;
            offset += length + lineFeed.Length
        )
        {
            if (length > 0)
            {
                yield return Unread.Slice(offset, length).ToArray();
            }

            if (offset + length + lineFeed.Length > Unread.Length)
            {
                yield break;
            }
        }
    }

    /// <summary>The length of the line so far past the unread start, or -1 if its end does not come in time.</summary>
    private int LengthAt(int offset, TimeSpan wait)
    {
        int length = 0;
        for (; length <= TableLimits.LineLength; length += lineFeed.Length)
        {
            if (!Has(offset + length + lineFeed.Length, wait))
            {
                return ended ? Unread.Length - offset : -1;
            }

            ReadOnlySpan<byte> rest = Unread[(offset + length)..];
            if (rest.StartsWith(lineFeed) || rest.StartsWith(carriageReturn))
            {
                break;
            }
        }

        return length;
    }

    private bool Has(int bytes, TimeSpan wait)
    {
        while (held.Count - next < bytes && Fill(wait)) { }

        return held.Count - next >= bytes;
    }

    /// <summary>
    /// Takes in more bytes, if any come in time. A read that is given up on goes on in the background.
    /// </summary>
    private bool Fill(TimeSpan wait)
    {
        if (ended)
        {
            return false;
        }

        if (wait != Timeout.InfiniteTimeSpan)
        {
            pending ??= Task.Factory.StartNew(
                () => input.Read(chunk),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            if (Task.WaitAny([pending], wait) < 0)
            {
                return false;
            }
        }

        int read = pending?.GetAwaiter().GetResult() ?? input.Read(chunk);
        pending = null;
        if (!keepsAll)
        {
            held.RemoveRange(0, next);
            next = 0;
        }

        held.AddRange(chunk.AsSpan(0, read));
        ended = read == 0;
        return !ended;
    }
}
