using nietras.SeparatedValues;

namespace Fenrir.IO;

/// <summary>
/// Finds the separator that splits most of the first lines alike. The library's own choice goes by the very first,
/// which may be a title.
/// </summary>
internal static class Separators
{
    /// <summary>More lines than any preamble has.</summary>
    private const int LinesSeen = 60;

    /// <summary>Whether the first line is Excel's way to name the separator, such as "sep=;".</summary>
    public static bool IsDeclared(string head) =>
        head is ['s', 'e', 'p', '=', char mark, '\r' or '\n', ..] && OptionCheck.Separators.Contains(mark);

    /// <summary>The separator of text that starts so, unless an option names it.</summary>
    public static char Find(string head, TableOptions options)
    {
        if (options.Separator is not null || IsDeclared(head))
        {
            int named = Array.IndexOf(OptionCheck.SeparatorNames, options.Separator);
            return named >= 0 ? OptionCheck.Separators[named] : head["sep=".Length];
        }

        int[][] counts = OptionCheck.Separators.Map(mark => head.Contains(mark) ? CountsOf(mark, head) : []);
        int[] scores = counts.Map(Agreement);
        int best = Array.IndexOf(scores, scores[..^1].Max());

        // Spaces are also ordinary text, so they need more evidence.
        bool isWeak = 2 * scores[best] <= Math.Min(counts[^1].Length, scores[^1]);
        return isWeak && scores[^1] > 0 && !counts[^1].Contains(0) ? ' '
            : scores[best] > 0 ? OptionCheck.Separators[best]
            : ',';
    }

    /// <summary>How often a mark parts each of the first lines. Comments count only if there is nothing else.</summary>
    private static int[] CountsOf(char mark, string head)
    {
        using SepReader reader = DelimitedText.Splitter(mark).FromText(head);
        (List<int> rows, List<int> comments) = ([], []);
        while (rows.Count < LinesSeen && reader.MoveNext())
        {
            List<int> own = reader.Current.Span is ['#', ..] ? comments : rows;
            own.AddRange(reader.Current.Span.Trim(' ').IsEmpty ? [] : [reader.Current.ColCount - 1]);
        }

        return [.. rows.Count > 0 ? rows : comments.Take(LinesSeen)];
    }

    /// <summary>The most lines that have one number of it. R leaves the header one field short.</summary>
    private static int Agreement(int[] counts)
    {
        int Alike(int first) =>
            counts[first..].Count(other => other > 0 && other == counts[first])
            + (first > 0 && counts[first] > 1 && counts[first - 1] == counts[first] - 1 ? 1 : 0);
        return counts.Length == 0 ? 0 : Places.UpTo(counts.Length).Map(Alike).Max();
    }
}
