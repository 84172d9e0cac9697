using System.Globalization;

namespace Fenrir;

/// <summary>Pieces of messages that read the same in every culture.</summary>
internal static class Wording
{
    public static string Show(double value, string format = "G6") =>
        value.ToString(format, CultureInfo.InvariantCulture);

    public static string Count(long count, string singular, string? plural = null) =>
        $"{Show(count, "N0")} {(count == 1 ? singular : plural ?? singular + "s")}";

    public static string Percent(double share, string format = "F0") => $"{Show(100 * share, format)}%";

    public static string Gigabytes(double bytes) => $"{Show(bytes / (1 << 30), "N1")} GB";

    /// <summary>The first few names, quoted, and how many more there are.</summary>
    public static string List(IEnumerable<string> names, int most = 8)
    {
        string[] all = [.. names];
        string shown = string.Join(", ", all.Take(most).Select(name => $"'{name}'"));
        return all.Length > most ? $"{shown} and {all.Length - most} more" : shown;
    }

    /// <summary>Lines of cells, padded into columns.</summary>
    public static List<string> Table(IReadOnlyList<string[]> lines)
    {
        int[] widths = [.. lines[0].Select((_, column) => lines.Max(line => line[column].Length))];
        return
        [
            .. lines.Select(line =>
                string.Join("  ", line.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()
            ),
        ];
    }

    /// <summary>The position of each name, without a search for each.</summary>
    public static int[] IndicesOf(IEnumerable<string> names, IReadOnlyList<string> known, string what)
    {
        Dictionary<string, int> places = known.Index().ToDictionary(name => name.Item, name => name.Index);
        return [.. names.Select(name => places.TryGetValue(name, out int place) ? place : IndexOf(name, known, what))];
    }

    /// <summary>The position of a name, or a refusal that offers the nearest known one.</summary>
    public static int IndexOf(string name, IReadOnlyList<string> known, string what)
    {
        for (int i = 0; i < known.Count; i++)
        {
            if (known[i] == name)
            {
                return i;
            }
        }

        throw new InputException(Unknown(name, known, what));
    }

    public static string Unknown(string name, IReadOnlyList<string> known, string what)
    {
        if (known.Count == 0)
        {
            return $"There is no {what} '{name}', nor any other.";
        }

        string hint = name is ['-', '-', ..]
            ? "If that is a flag, check its spelling."
            : $"Did you mean '{known.MinBy(other => EditDistance(name, other))}'?";
        return $"There is no {what} '{name}'. {hint} Known: {List(known, 12)}.";
    }

    private static int EditDistance(string? first, string second)
    {
        // Long names are cut: only a suggestion depends on this.
        const int Longest = 64;
        ReadOnlySpan<char> a = first.AsSpan(0, Math.Min(first?.Length ?? 0, Longest));
        ReadOnlySpan<char> b = second.AsSpan(0, Math.Min(second.Length, Longest));
        int[] costs = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = costs[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replaced = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.Min(replaced, Math.Min(costs[j], costs[j - 1]) + 1);
            }
        }

        return costs[^1];
    }
}
