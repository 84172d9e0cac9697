namespace Fenrir.IO;

/// <summary>Compares text and shows it in messages, the same in every culture.</summary>
internal static class CellText
{
    private static readonly HashSet<string> MissingMarks = Set("", "NA", "N/A", "#N/A", "NaN", "null", "-", ".");

    /// <summary>What statistical offices and pollsters put for a number. Among labels, each is a label.</summary>
    private static readonly HashSet<string> NoFigureMarks = Set(":", "..", "...", "…", "–", "—", "not available");

    public static HashSet<string> Set(params IEnumerable<string> words) => new(words, StringComparer.OrdinalIgnoreCase);

    public static bool Same(ReadOnlySpan<char> first, ReadOnlySpan<char> second) =>
        first.Equals(second, StringComparison.OrdinalIgnoreCase);

    public static bool IsAny(string text, params string[] words) =>
        words.Contains(text, StringComparer.OrdinalIgnoreCase);

    public static bool IsMissing(string text) => MissingMarks.Contains(text.Trim());

    /// <summary>The same where a count, a share or a total belongs.</summary>
    public static bool IsMissingAmount(string text) => IsMissing(text) || NoFigureMarks.Contains(text.Trim());

    /// <summary>Whether the text is such as &lt;5, which stands for a count too small to publish.</summary>
    public static bool IsBound(string text) =>
        text is ['<' or '≤', ..] && Numeral.Of(text[1..].TrimStart('=')).IsAmount;

    public static string Quote(string text) => $"'{Shorten(text)}'";

    public static string List(IEnumerable<string> names, int most = 8) =>
        Wording.List(names.Select((name, place) => place < most ? Shorten(name) : name), most);

    /// <summary>Text that fits in a message and cannot drive a terminal.</summary>
    public static string Shorten(string text, int most = 60) =>
        string.Concat(text.Take(most).Select(letter => char.IsControl(letter) ? ' ' : letter))
        + (text.Length > most ? "…" : "");
}
