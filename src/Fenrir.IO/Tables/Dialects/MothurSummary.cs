namespace Fenrir.IO;

/// <summary>
/// A mothur tax.summary, which lists a tree from its root, each taxon with all the reads below it. Its simple form has
/// the root and then whole lineages. The root is left out, since even "unknown" is listed below it.
/// </summary>
internal static class MothurSummary
{
    // The columns of the full form.
    private const int Level = 0;
    private const int Taxon = 2;
    private const int Total = 4;

    private const int FirstSimpleGroup = 2;

    public static bool IsHeader(Row row) =>
        row.StartsWith("taxlevel", "rankID", "taxon", "daughterlevels", "total") || IsSimple(row);

    public static Frame Reshape(Frame frame, Reading reading)
    {
        if (IsSimple(frame.Header))
        {
            // Anyone may write this header. Only mothur follows it with the root.
            bool isMothurs = frame.Head is [Row root, ..] && root.Text(0) == "Root";
            return isMothurs
                ? (frame with { Body = frame.Body.Skip(1) }).Pick(0, frame.ColumnsFrom(FirstSimpleGroup))
                : frame;
        }

        // A summary that was made without groups has only its total.
        int[] samples = frame.ColumnsFrom(frame.Header.Width() > Total + 1 ? Total + 1 : Total);
        return frame.With(frame.Header.Pick("taxon", samples), Lineages());

        IEnumerable<Row> Lineages()
        {
            string[] lineage = [];
            foreach (Row row in frame.FullRows.Where(row => frame.Whole(row, Level) > 0))
            {
                long above = frame.Whole(row, Level) - 1;
                lineage =
                    above <= lineage.Length
                        ? [.. lineage[..(int)above], row.Text(Taxon)]
                        : throw frame.Damaged(
                            row,
                            $"{CellText.Quote(row.Text(Taxon))} does not follow the taxon above it.",
                            "Give the whole summary, in mothur's order."
                        );
                yield return row.Pick(string.Join(';', lineage), samples);
            }
        }
    }

    private static bool IsSimple(Row row) => row.StartsWith("taxonomy", "total") && row.Width() > FirstSimpleGroup;
}
