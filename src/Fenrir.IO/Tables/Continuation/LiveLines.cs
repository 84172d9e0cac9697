using System.Text;
using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>
/// The lines of a pipe that may stay open. It waits for no more than the line that is asked for, and can tell whether
/// more have come. The framework's ReadLine does neither after a carriage return, and has no limit on length.
/// </summary>
internal sealed partial class LiveLines(TextReader text, TimeSpan patience)
{
    /// <summary>A quote that is still open after this many lines was never meant to be.</summary>
    private const int MostInCell = 20;

    private readonly char[] chunk = new char[1 << 17];
    private readonly StringBuilder partial = new();
    private readonly Queue<string> lines = [];
    private Task<int>? pending;
    private bool hasEnded;
    private bool afterReturn;
    private int linesRead;

    /// <summary>Whether a further line has already been read from the pipe.</summary>
    public bool HasLineInHand => lines.Count > 0;

    /// <summary>Whether the input is open and has no further line for now.</summary>
    public bool Pauses() => !Has(1, patience) && !hasEnded;

    /// <summary>The next line, joined with those that a quoted cell runs over, or null at the end.</summary>
    public StreamLine? Read()
    {
        if (!Has(1, Timeout.InfiniteTimeSpan))
        {
            return null;
        }

        string line = lines.Dequeue();
        int number = ++linesRead;
        bool IsOpen() => line.AsSpan().Count('"') % 2 == 1 && OpensQuote().IsMatch(line);
        for (int more = 1; more <= MostInCell && IsOpen() && Has(more, patience); more++)
        {
            if (ClosesQuote().IsMatch(lines.ElementAt(more - 1)))
            {
                line = string.Join('\n', [line, .. Places.UpTo(more).Select(_ => lines.Dequeue())]);
                linesRead += more;
                more = 0;
            }
        }

        return new(number, line);
    }

    public IEnumerable<StreamLine> All()
    {
        while (Read() is { } line)
        {
            yield return line;
        }
    }

    [GeneratedRegex("(?:^|[\t;,| ])\"(?:[^\"]|\"\")*$", RegexOptions.NonBacktracking)]
    private static partial Regex OpensQuote();

    [GeneratedRegex("^(?>[^\"]|\"\")*\"(?:[\t;,| ]|$)")]
    private static partial Regex ClosesQuote();

    /// <summary>Whether so many lines come in time. A read that is given up on goes on in the background.</summary>
    private bool Has(int count, TimeSpan wait)
    {
        while (lines.Count < count && !hasEnded)
        {
            pending ??= wait == Timeout.InfiniteTimeSpan ? Task.FromResult(text.Read(chunk)) : ReadAside();
            if (Task.WaitAny([pending], wait) < 0)
            {
                return false;
            }

            ReadOnlySpan<char> read = chunk.AsSpan(0, pending.GetAwaiter().GetResult());
            (pending, hasEnded) = (null, read.IsEmpty);
            Take(hasEnded && partial.Length > 0 ? "\n" : read);
        }

        return lines.Count >= count;
    }

    private Task<int> ReadAside() =>
        Task.Factory.StartNew(() => text.Read(chunk), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>A line that is too long is cut just past the limit.</summary>
    private void Take(ReadOnlySpan<char> letters)
    {
        while (!letters.IsEmpty)
        {
            int end = letters.IndexOfAny('\r', '\n');
            ReadOnlySpan<char> piece = end < 0 ? letters : letters[..end];
            partial.Append(piece[..Math.Min(piece.Length, TableLimits.LineLength + 1 - partial.Length)]);
            if (end >= 0 && !(afterReturn && letters[0] == '\n'))
            {
                lines.Enqueue(partial.ToString());
                partial.Clear();
            }

            afterReturn = end >= 0 && letters[end] == '\r';
            letters = end < 0 ? [] : letters[(end + 1)..];
        }
    }
}
