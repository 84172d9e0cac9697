using System.Buffers;

namespace Fenrir.IO;

/// <summary>Writes users' text as CSV fields that a spreadsheet will not run as formulas.</summary>
internal static class CsvText
{
    private const string FormulaStarts = "=+-@\t\r";

    // Other separators are quoted too, so that a reader which guesses the separator cannot be misled.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;|\t\"\r\n");
    private static readonly SearchValues<char> NumberLetters = SearchValues.Create("0123456789+-.eE");

    /// <summary>The text as one field. Reading the field gives the text back.</summary>
    public static string Escape(string text)
    {
        if (text.Length == 0)
        {
            return text;
        }

        if (StartsFormula(text) && !IsPlainNumber(text))
        {
            text = "'" + text;
        }

        bool quoted =
            text.AsSpan().ContainsAny(NeedQuotes)
            || text[0] == '#'
            || char.IsWhiteSpace(text[0])
            || char.IsWhiteSpace(text[^1]);
        return quoted ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>Takes off the apostrophe that <see cref="Escape"/> put before a formula.</summary>
    public static ReadOnlySpan<char> Restore(ReadOnlySpan<char> cell) =>
        cell.StartsWith('\'') && StartsFormula(cell) ? cell[1..] : cell;

    private static bool IsPlainNumber(string text) =>
        !text.AsSpan().ContainsAnyExcept(NumberLetters) && Covariates.IsNumber(text, out _);

    // Looking past apostrophes keeps =a and '=a apart: each gains one.
    private static bool StartsFormula(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is [char first, ..] && FormulaStarts.Contains(first);
}
