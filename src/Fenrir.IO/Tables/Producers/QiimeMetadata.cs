namespace Fenrir.IO;

/// <summary>QIIME 2 metadata, whose #q2:missing row says in which columns the INSDC's terms mean no value.</summary>
internal static class QiimeMetadata
{
    private static readonly string[] InsdcTerms =
    [
        "not applicable",
        "missing",
        "not collected",
        "not provided",
        "restricted access",
    ];

    public static void BlankMissing(List<GridRow> lines)
    {
        if (lines.Find(row => CellText.Same(row[0], "#q2:missing")) is not { } schemes)
        {
            return;
        }

        for (int i = 1; i < lines.Count; i++)
        {
            if (!lines[i].StartsWithHash)
            {
                lines[i] = GridRow.Of(
                    lines[i].Line,
                    lines[i].Cells().Select((cell, column) => IsMissing(cell, column) ? "" : cell)
                );
            }
        }

        bool IsMissing(string cell, int column) =>
            CellText.Same(schemes[column], "INSDC:missing") && CellText.IsAny(cell, InsdcTerms);
    }
}
