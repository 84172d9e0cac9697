namespace Fenrir.IO;

/// <summary>Recognises the sources and notes that a published table often ends with.</summary>
internal static class Footnotes
{
    private static readonly string[] Openings =
    [
        "Source:",
        "Sources:",
        "Note:",
        "Notes:",
        "Data from ",
        "*",
        "©",
        "---",
    ];

    /// <summary>Drops the last rows that have one cell each, from the first that opens as a footnote does.</summary>
    public static void Drop(GridSource source, List<GridRow> lines, TableRequest request)
    {
        // Any other short row may be data that was cut off, and is refused.
        int lastFull = lines.FindLastIndex(row => row.Width() > 1);
        int first = lastFull < 1 ? -1 : lines.FindIndex(lastFull + 1, Opens);
        if (first > 0)
        {
            int count = lines.Count - first;
            request.Say(
                TableCodes.SkippedLines,
                $"Skipped {Wording.Count(count, source.Unit)} of footnotes, from {source.Place(lines[first].Line)}."
            );
            lines.RemoveRange(first, count);
        }
    }

    private static bool Opens(GridRow row) =>
        Array.Exists(Openings, opening => row[0].StartsWith(opening, StringComparison.OrdinalIgnoreCase));
}
