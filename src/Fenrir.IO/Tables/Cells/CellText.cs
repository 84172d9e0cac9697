namespace Fenrir.IO;

/// <summary>Compares text and shows it in messages, the same in every culture.</summary>
internal static class CellText
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    private static readonly HashSet<string> MissingMarks = SetOf("", "NA", "N/A", "#N/A", "NaN", "null", "-", ".");

    /// <summary>A workbook gives these as empty cells, and its text must read the same.</summary>
    private static readonly HashSet<string> Errors = SetOf("#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?");

    /// <summary>What statistical offices and pollsters put for a number. Among labels, each is a label.</summary>
    private static readonly HashSet<string> NoFigureMarks = SetOf(":", "..", "...", "…", "–", "—", "not available");

    public static HashSet<string> SetOf(params IEnumerable<string> words) =>
        new(words, StringComparer.OrdinalIgnoreCase);

    public static bool Same(ReadOnlySpan<char> first, ReadOnlySpan<char> second) => first.Equals(second, AnyCase);

    public static bool Starts(string text, string start) => text.StartsWith(start, AnyCase);

    public static bool Ends(string text, string end) => text.EndsWith(end, AnyCase);

    public static bool IsAny(string text, params string[] words) => words.Any(word => Same(word, text));

    public static bool MeansMissing(string text) => MissingMarks.Contains(text.Trim()) || Errors.Contains(text);

    /// <summary>The same where a count, a share or a total belongs.</summary>
    public static bool MeansNoAmount(string text) => MeansMissing(text) || NoFigureMarks.Contains(text.Trim());

    /// <summary>Whether the text is such as &lt;5, which stands for a count too small to publish.</summary>
    public static bool IsBound(string text) =>
        text is ['<' or '≤', ..] && Numeral.Of(text[1..].TrimStart('=')).IsAmount;

    public static string CategoryCount(int count) => Count(count, "category", "categories");

    public static string Quote(string text) => $"'{Shorten(text)}'";

    public static string Listed(IEnumerable<object> names, int most = 8) =>
        List(names.Select((name, place) => place < most ? Shorten((name as Column)?.Name ?? $"{name}") : ""), most);

    public static string NoSuch(string name, IEnumerable<string> known, string what) =>
        Unknown(name, known.Map(other => Shorten(other), other => other != ""), what);

    /// <summary>Text that fits in a message and cannot drive a terminal.</summary>
    public static string Shorten(string text, int most = 60) =>
        new((text.Length > most ? text[..most] + "…" : text).Map(letter => char.IsControl(letter) ? ' ' : letter));
}
