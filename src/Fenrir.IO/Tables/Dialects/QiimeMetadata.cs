namespace Fenrir.IO;

/// <summary>QIIME 2 metadata, whose #q2:missing row says in which columns the INSDC's terms mean no value.</summary>
internal static class QiimeMetadata
{
    private static readonly HashSet<string> Terms = CellText.Set(
        "not applicable",
        "missing",
        "not collected",
        "not provided",
        "restricted access"
    );

    public static Frame BlankMissing(Frame frame)
    {
        Row? schemes = frame.Head.FirstOrDefault(row =>
            row.StartsWithHash && CellText.Same(row.Text(0), "#q2:missing")
        );
        Cell Blanked(Cell cell, int column) =>
            CellText.Same(schemes.Text(column), "INSDC:missing") && Terms.Contains(cell.Text) ? Cell.Withheld : cell;
        return schemes is null
            ? frame
            : frame with
            {
                Body = frame.Body.Select(row => row with { Cells = [.. row.Cells.Select(Blanked)] }),
            };
    }
}
