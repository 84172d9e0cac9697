namespace Fenrir.IO;

/// <summary>
/// The tables of the CDC's FluView: the laboratories' by virus, and ILINet's by age. Weeks are epidemiological, X is a
/// missing value, and totals and percentages stand among the counts.
/// </summary>
internal static class FluView
{
    private const string Tested = "TOTAL SPECIMENS";
    private const string Ill = "ILITOTAL";
    private const string Region = "REGION";

    private static readonly string[] Totals = [Tested, Ill, "TOTAL PATIENTS", "NUM. OF PROVIDERS"];

    public static bool IsHeader(GridRow row) =>
        row.HasAll(Region, "YEAR", "WEEK") && (row.HasAll(Tested) || row.HasAll(Ill));

    public static List<GridRow> Reshape(FileRows file, TableRequest request)
    {
        string[] names = file.Header.Cells();
        int[] kept = [.. Enumerable.Range(0, names.Length).Where(column => IsKept(names[column], request))];
        request.HasEpiWeeks = true;
        request.KnownCounts.UnionWith(names.Where(IsCount));
        request.NoteAny(
            TableCodes.SetAside,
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

    /// <summary>The counts whose names would elsewhere be taken for totals or measurements.</summary>
    private static bool IsCount(string name) =>
        CellText.IsAny(name, ["TOTAL A", "TOTAL B"]) || name.StartsWith("AGE ", StringComparison.OrdinalIgnoreCase);

    private static bool IsPercentage(string name) =>
        name.StartsWith('%') || name.StartsWith("PERCENT ", StringComparison.OrdinalIgnoreCase);

    private static bool IsKept(string name, TableRequest request) =>
        request.Mentions(name) || !(CellText.IsAny(name, Totals) || IsPercentage(name));
}
