namespace Fenrir.IO;

/// <summary>The table of combine_bracken_outputs.py, in which each sample has a count and then a fraction.</summary>
internal static class Bracken
{
    private const string CountSuffix = "_num";

    public static bool IsHeader(GridRow row) =>
        row.HasAll("taxonomy_lvl", "taxonomy_id", "name") && CountColumns(row).Length > 0;

    public static List<GridRow> Reshape(FileRows file, TableRequest request)
    {
        int[] counts = CountColumns(file.Header);
        IEnumerable<string> samples = counts.Select(column => file.Header[column][..^CountSuffix.Length].ToString());
        int names = file.Header.Find("name");
        var builder = new GridRowBuilder();
        request.Say(TableCodes.ReadAs, $"Read the {CountSuffix} columns of the Bracken table {file.Source.Name}.");
        return
        [
            GridRow.Of(file.Header.Line, ["taxon", .. samples]),
            .. file.FullRows().Select(row => builder.Pick(row, row[names], counts)),
        ];
    }

    private static int[] CountColumns(GridRow header) =>
        [
            .. Enumerable
                .Range(0, header.Count)
                .Where(column => header[column].EndsWith(CountSuffix, StringComparison.OrdinalIgnoreCase)),
        ];
}
