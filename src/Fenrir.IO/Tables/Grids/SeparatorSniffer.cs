namespace Fenrir.IO;

/// <summary>Finds the separator of delimited text: the one that splits most of the first lines alike.</summary>
internal static class SeparatorSniffer
{
    // In order of preference. Spaces are also ordinary text, so they come last and need more evidence.
    private const string Candidates = "\t;,| ";

    /// <summary>The position of the space among the candidates.</summary>
    private const int Space = 4;

    /// <summary>More lines than any preamble has, and few enough to cost nothing.</summary>
    private const int LinesSeen = 60;

    public static char Find(ReadOnlySpan<byte> text)
    {
        List<int[]> lines = CountOutsideQuotes(text);
        int best = Candidates.IndexOf(',', StringComparison.Ordinal);
        int bestScore = 0;
        for (int candidate = 0; candidate < Space; candidate++)
        {
            int score = Agreement(lines, candidate);
            if (score > bestScore)
            {
                best = candidate;
                bestScore = score;
            }
        }

        bool weak = lines.Count > 0 && 2 * bestScore <= lines.Count;
        bool spacesWin = weak && 2 * bestScore <= Agreement(lines, Space) && lines.TrueForAll(line => line[Space] > 0);
        return spacesWin ? ' ' : Candidates[best];
    }

    /// <summary>The most lines that have one and the same number of a candidate.</summary>
    private static int Agreement(List<int[]> lines, int candidate)
    {
        int best = 0;
        for (int first = 0; first < lines.Count; first++)
        {
            int count = lines[first][candidate];

            // R leaves the header one field short.
            int score = first > 0 && count > 1 && lines[first - 1][candidate] == count - 1 ? 1 : 0;
            for (int line = first; line < lines.Count && count > 0; line++)
            {
                score += lines[line][candidate] == count ? 1 : 0;
            }

            best = Math.Max(best, score);
        }

        return best;
    }

    /// <summary>
    /// How often each candidate occurs in each line. Comments are used only if there is nothing else.
    /// </summary>
    private static List<int[]> CountOutsideQuotes(ReadOnlySpan<byte> text)
    {
        List<int[]> lines = [];
        List<int[]> comments = [];
        int[] counts = new int[Candidates.Length];
        bool quoted = false;
        bool mayOpen = true;
        int start = 0;
        for (int i = 0; i <= text.Length && lines.Count < LinesSeen; i++)
        {
            char letter = i < text.Length ? (char)text[i] : '\n';
            if (letter == '"' && (quoted || mayOpen))
            {
                quoted = !quoted;
                mayOpen = true;
            }
            else if (letter is '\r' or '\n' && (!quoted || i == text.Length))
            {
                bool blank = text[start..i].Trim((byte)' ').IsEmpty;
                List<int[]> ofKind = !blank && text[start] == '#' ? comments : lines;
                if (!blank && ofKind.Count < LinesSeen)
                {
                    ofKind.Add(counts);
                    counts = new int[Candidates.Length];
                }

                Array.Clear(counts);
                start = i + 1;
                mayOpen = true;
            }
            else if (!quoted)
            {
                int candidate = char.IsAsciiLetterOrDigit(letter)
                    ? -1
                    : Candidates.IndexOf(letter, StringComparison.Ordinal);
                mayOpen = candidate >= 0;
                if (mayOpen)
                {
                    counts[candidate]++;
                }
            }
        }

        return lines.Count > 0 ? lines : comments;
    }
}
