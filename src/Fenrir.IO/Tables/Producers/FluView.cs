namespace Fenrir.IO;

/// <summary>
/// The laboratory tables of the CDC's FluView. Weeks are epidemiological, X is a missing value, and the specimens
/// tested and the percentages stand among the counts of each virus.
/// </summary>
internal static class FluView
{
    private const string Tested = "TOTAL SPECIMENS";
    private const string Region = "REGION";

    public static bool IsHeader(GridRow row) => row.HasAll(Tested, Region, "YEAR", "WEEK");

    public static List<GridRow> Reshape(FileRows file, TableRequest request)
    {
        string[] names = file.Header.Cells();
        int[] kept = [.. Enumerable.Range(0, names.Length).Where(column => IsKept(names[column], request))];
        request.HasEpiWeeks = true;
        request.NoteAny(
            "Set aside, since FluView gives them beside the counts",
            [.. names.Where(name => !IsKept(name, request))]
        );
        return
        [
            .. file.FullRows()
                .Prepend(file.Header)
                .Select(row => GridRow.Of(row.Line, kept.Select(column => Cell(row, column)))),
        ];

        string Cell(GridRow row, int column) =>
            row[column] is "X" && !names[column].StartsWith(Region, StringComparison.OrdinalIgnoreCase)
                ? ""
                : row[column].ToString();
    }

    private static bool IsKept(string name, TableRequest request) =>
        request.Mentions(name)
        || !(CellText.Same(name, Tested) || name.StartsWith("PERCENT ", StringComparison.OrdinalIgnoreCase));
}
