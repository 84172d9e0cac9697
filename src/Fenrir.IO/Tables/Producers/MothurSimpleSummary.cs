namespace Fenrir.IO;

/// <summary>A mothur tax.summary in its simple form: the root, then whole lineages, each with a total.</summary>
internal static class MothurSimpleSummary
{
    private const int FirstGroup = 2;

    public static bool IsHeader(GridRow row) => row.StartsWith("taxonomy", "total") && row.Width() > FirstGroup;

    public static List<GridRow> Reshape(FileRows file, TableRequest request)
    {
        // Anyone may write this header. Only mothur follows it with the root.
        if (file.Lines is not [_, GridRow root, ..] || root[0] is not "Root")
        {
            return file.Lines;
        }

        int[] groups = [.. Enumerable.Range(FirstGroup, file.Header.Width() - FirstGroup)];
        var builder = new GridRowBuilder();
        request.Say(
            TableCodes.ReadAs,
            $"Read the groups of the mothur summary {file.Source.Name}, without its root and totals."
        );
        return [.. file.FullRows().Skip(1).Prepend(file.Header).Select(row => builder.Pick(row, row[0], groups))];
    }
}
