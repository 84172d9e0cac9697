using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>Finds the separator that splits most of the first lines alike. The very first may be a title.</summary>
internal static partial class Separators
{
    /// <summary>More lines than any preamble has.</summary>
    private const int LinesSeen = 60;

    public static char? Given(TableOptions options) =>
        options.Separator is { } name ? OptionCheck.Separators[Array.IndexOf(OptionCheck.SeparatorNames, name)] : null;

    /// <summary>Whether the first line is Excel's way to name the separator, such as "sep=;".</summary>
    public static bool IsDeclared(string head) => Declaration().IsMatch(head);

    /// <param name="head">The start of the text.</param>
    /// <param name="isWhole">Whether its last line is complete.</param>
    public static char Find(string head, bool isWhole = true)
    {
        if (IsDeclared(head))
        {
            return head["sep=".Length];
        }

        string[] all = Quoted().Replace(head, "_").Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        all = isWhole || all.Length < 2 ? all : all[..^1];
        string[] lines = [.. all.Where(line => line.Trim(' ') != "" && line[0] != '#').Take(LinesSeen)];
        lines = lines.Length > 0 ? lines : [.. all.Take(LinesSeen)];
        char best = OptionCheck.Separators.TrimEnd(' ').MaxBy(Agreement);
        int score = Agreement(best);

        // Spaces are also ordinary text, so they need more evidence.
        bool isWeak = 2 * score <= Math.Min(lines.Length, Agreement(' '));
        return isWeak && lines.Length > 0 && lines.All(line => line.Contains(' ', StringComparison.Ordinal)) ? ' '
            : score > 0 ? best
            : ',';

        // The most lines that have one number of it. R leaves the header one field short.
        int Agreement(char separator)
        {
            int[] counts = [.. lines.Select(line => line.AsSpan().Count(separator))];
            int Alike(int count, int first) =>
                count == 0
                    ? 0
                    : counts.Skip(first).Count(other => other == count)
                        + (first > 0 && count > 1 && counts[first - 1] == count - 1 ? 1 : 0);
            return counts.Select(Alike).DefaultIfEmpty().Max();
        }
    }

    [GeneratedRegex(@"^sep=[,;\t| ][\r\n]")]
    private static partial Regex Declaration();

    [GeneratedRegex("(?<=^|[\t;,| \"\r\n])\"[^\"]*\"")]
    private static partial Regex Quoted();
}
