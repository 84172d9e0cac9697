namespace Fenrir.IO;

/// <summary>QIIME 2 metadata, whose #q2:missing row says in which columns the INSDC's terms mean no value.</summary>
internal static class QiimeMetadata
{
    private const string Terms = "notapplicable missing notcollected notprovided restrictedaccess";

    /// <summary>Follows the directives and leaves them out, though they may have been quoted or moved.</summary>
    public static Frame Apply(Frame frame)
    {
        Row[] directives = frame.Head.Filter(row => row.HasAll("q2:types") || row.HasAll("q2:missing"));
        Row? schemes = Array.Find(directives, row => row.HasAll("q2:missing"));
        Cell Blanked(Cell cell, int column) =>
            Same(schemes?.Text(column), "INSDC:missing") && ColumnNames.Is(cell.Text, Terms) ? Cell.Withheld : cell;
        IEnumerable<Row> rows = frame.Body.Where(row => !directives.Any(directive => directive.Line == row.Line));
        IEnumerable<Row> blanked = rows.Select(row => row with { Cells = [.. row.Cells.Select(Blanked)] });
        return directives is [] ? frame : frame with { Body = blanked, Head = [.. frame.Head.Except(directives)] };
    }
}
