using System.Globalization;

namespace Fenrir.IO;

/// <summary>Warns of names that a reader would take for one, but that were kept apart.</summary>
internal static class Lookalikes
{
    /// <param name="names">Names that all differ.</param>
    /// <param name="what">What they are, in the plural.</param>
    /// <param name="request">Where the warning goes.</param>
    public static void Warn(IReadOnlyCollection<string> names, string what, TableRequest request)
    {
        Dictionary<string, string> seen = new(names.Count, StringComparer.OrdinalIgnoreCase);
        if (names.FirstOrDefault(name => !seen.TryAdd(Visible(name), name)) is { } twin)
        {
            request.Say(
                TableCodes.OpenReading,
                $"Check the {what} {CellText.Quote(seen[Visible(twin)])} and {CellText.Quote(twin)}: "
                    + "they differ only in case or spaces, and were kept apart. If they are one, spell them alike."
            );
        }
    }

    private static string Visible(string name) => CellText.IsPlain(name) ? name : string.Concat(name.Where(IsVisible));

    private static bool IsVisible(char letter) =>
        !char.IsWhiteSpace(letter) && char.GetUnicodeCategory(letter) != UnicodeCategory.Format;
}
