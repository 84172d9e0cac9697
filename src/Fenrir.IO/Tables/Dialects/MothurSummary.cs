namespace Fenrir.IO;

/// <summary>
/// A mothur tax.summary, which lists a tree from its root, each taxon with all the reads below it. Its simple form has
/// the root and then whole lineages. The root is left out, since even "unknown" is listed below it.
/// </summary>
internal static class MothurSummary
{
    private static readonly string[] Tree = ["taxlevel", "rankID", "taxon", "daughterlevels", "total"];
    private static readonly string[] Simple = ["taxonomy", "total"];

    public static bool IsHeader(Row row) => row.HasAll(Tree) || (row.StartsWith(Simple) && row.Width() > Simple.Length);

    public static Frame Reshape(Frame frame, Reading reading)
    {
        if (!frame.Header.HasAll(Tree))
        {
            // Anyone may write this header. Only mothur follows it with the root.
            bool isMothurs = frame.Head is [Row root, ..] && root.Text(0) == "Root";
            return isMothurs ? (frame with { Body = frame.Body.Skip(1) }).Pick(0, frame.ColumnsBut(Simple)) : frame;
        }

        // A summary that was made without groups has only its total.
        int[] samples = frame.ColumnsBut(Tree) is [_, ..] groups ? groups : [frame.Header.Find("total")];
        (int level, int taxon) = (frame.Header.Find("taxlevel"), frame.Header.Find("taxon"));
        return frame.With(frame.Header.Pick("taxon", samples), Lineages());

        IEnumerable<Row> Lineages()
        {
            string[] lineage = [];
            foreach (Row row in frame.FullRows.Where(row => frame.Whole(row, level) > 0))
            {
                long above = frame.Whole(row, level) - 1;
                if (above > lineage.Length)
                {
                    string text = $"{Quote(row.Text(taxon))} does not follow the taxon above it.";
                    throw frame.Damaged(row, text, "Give the whole summary, in mothur's order.");
                }

                lineage = [.. lineage[..(int)above], row.Text(taxon)];
                yield return row.Pick(string.Join(';', lineage), samples);
            }
        }
    }
}
