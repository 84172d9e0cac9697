using System.Buffers;

namespace Fenrir.IO;

/// <summary>Compares cells and shows them in messages, the same in every culture.</summary>
internal static class CellText
{
    private static readonly string[] MissingMarks = ["", "NA", "N/A", "#N/A", "NaN", "null", "-", "."];

    /// <summary>What statistical offices and pollsters put for a number. Among labels, each is a label.</summary>
    private static readonly string[] NoFigureMarks = [":", "..", "...", "…", "–", "—", "not available"];

    /// <summary>The framework's search by range boxes every letter until it is compiled again.</summary>
    private static readonly SearchValues<char> PlainLetters = SearchValues.Create([
        .. Enumerable.Range('!', '~' - '!' + 1).Select(code => (char)code),
    ]);

    /// <summary>Whether the text is visible ASCII alone, with no space.</summary>
    public static bool IsPlain(ReadOnlySpan<char> text) => !text.ContainsAnyExcept(PlainLetters);

    public static bool Same(ReadOnlySpan<char> first, ReadOnlySpan<char> second) =>
        first.Equals(second, StringComparison.OrdinalIgnoreCase);

    public static bool IsMissing(ReadOnlySpan<char> cell) => IsAny(cell.Trim(), MissingMarks);

    /// <summary>The same where a count, a share or a total belongs.</summary>
    public static bool IsMissingAmount(ReadOnlySpan<char> cell) => IsMissing(cell) || IsAny(cell.Trim(), NoFigureMarks);

    public static bool IsAny(ReadOnlySpan<char> cell, string[] words)
    {
        foreach (string word in words)
        {
            if (Same(cell, word))
            {
                return true;
            }
        }

        return false;
    }

    public static string Quote(ReadOnlySpan<char> cell) => $"'{Shorten(cell)}'";

    /// <summary>Text that fits in a message and cannot drive a terminal.</summary>
    public static string Shorten(ReadOnlySpan<char> text, int most = 60)
    {
        if (text.Length <= most && IsPlain(text))
        {
            return text.ToString();
        }

        char[] shown = text.Length > most ? [.. text[..most], '…'] : [.. text];
        for (int i = 0; i < shown.Length; i++)
        {
            shown[i] = char.IsControl(shown[i]) ? ' ' : shown[i];
        }

        return new string(shown);
    }
}
