namespace Fenrir.IO;

/// <summary>
/// Refuses wide text that is sure to pass the limit on cells, from its lines and separators, before it is split.
/// </summary>
internal static class EarlySize
{
    public static void Check(string path, ArraySegment<byte> text, SampleSheet? sheet, TableRequest request)
    {
        bool mayShrink =
            request.Options is { Top: > 0 } or { Category: not null }
            || request.Where.Length > 0
            || request.Rank is not null;
        if (mayShrink || request.Fit is not null || text.Count <= TableLimits.TableCells)
        {
            return;
        }

        var source = new GridSource(path, "line", SeparatorSniffer.Find(text));
        List<ArraySegment<byte>> lines = FullLines(text, (byte)source.Separator.GetValueOrDefault());
        if (
            lines.Count < 2
            || Split(source, lines[0]) is not { } header
            || Split(source, lines[1]) is not { } first
            || Producer.Of(header) is not null
        )
        {
            return;
        }

        // Only columns of numbers can be counts, and a first column may be ids.
        int named = request.Ignore.Length + (sheet is null ? request.OccasionNames.Length : 0);
        int numbers = first.Cells().Count(cell => NumberText.IsNumber(cell));
        long height = lines.Count - 1;
        long width = Math.Min(first.Count - 1, numbers - named);
        if (sheet is null)
        {
            bool isTurned = ColumnNames.IsFeatureId(header[0].ToString());
            TableLimits.CheckTable(path, isTurned ? width : height, isTurned ? height : width, "about ");
            return;
        }

        TableLimits.CheckTable(path, sheet.CountIds(header.Cells()), height - named, "about ");
        TableLimits.CheckTable(path, sheet.CountIds(lines.Select(line => FirstCell(source, line))), width, "about ");
    }

    /// <summary>
    /// The lines with more than half as many separators as the fullest, which titles and comments lack.
    /// </summary>
    private static List<ArraySegment<byte>> FullLines(ArraySegment<byte> text, byte separator)
    {
        List<(ArraySegment<byte> Text, int Separators)> lines = [];
        int most = 0;
        foreach (Range range in text.AsSpan().SplitAny("\r\n"u8))
        {
            int separators = text.AsSpan()[range].Count(separator);
            most = Math.Max(most, separators);
            if (2 * separators > most)
            {
                lines.Add((text[range], separators));
            }
        }

        return [.. lines.Where(line => 2 * line.Separators > most).Select(line => line.Text)];
    }

    /// <summary>
    /// Null for a line that only makes sense with those around it, which is left to the full reading.
    /// </summary>
    private static GridRow? Split(GridSource source, ArraySegment<byte> line) =>
        line.Count <= TableLimits.LineLength && int.IsEvenInteger(line.AsSpan().Count((byte)'"'))
            ? DelimitedText.Split(source, line, firstLine: 1).FirstOrDefault()
            : null;

    private static string FirstCell(GridSource source, ArraySegment<byte> line) =>
        System
            .Text.Encoding.UTF8.GetString(
                line.AsSpan(0, line.AsSpan().IndexOf((byte)source.Separator.GetValueOrDefault()))
            )
            .Trim('"');
}
