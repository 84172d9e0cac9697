namespace Fenrir.IO;

/// <summary>
/// The tables of the CDC's FluView: the laboratories' by virus, and ILINet's by age. Weeks are epidemiological, X is a
/// missing value, and totals and percentages stand among the counts.
/// </summary>
internal static class FluView
{
    private static readonly string[] Totals = ["TOTAL SPECIMENS", "ILITOTAL", "TOTAL PATIENTS", "NUM. OF PROVIDERS"];

    public static bool IsHeader(Row row) => row.HasAll("REGION", Totals[0]) || row.HasAll("REGION", Totals[1]);

    public static Frame Reshape(Frame frame, Reading reading)
    {
        string[] names = frame.Header.Texts();
        string[] named = [.. reading.Options.RoleNames, .. reading.Options.Ignore];
        string[] aside = names.Filter(name => IsNoCount(name) && !IsAny(name, named));
        reading.List(SetAside, "Set aside, since FluView gives them beside the counts", aside);
        int[] kept = frame.ColumnsBut(aside);
        bool IsGap(Row row, int column) => row[column].Words == "X" && !Starts(names[column], "REGION");
        Row Keep(Row row) => new(row.Line, kept.Map(column => IsGap(row, column) ? default : row[column]));
        frame = frame with { Source = frame.Source with { HasEpiWeeks = true } };
        return frame.With(Keep(frame.Header), frame.FullRows.Select(Keep));
    }

    private static bool IsNoCount(string name) => IsAny(name, Totals) || Starts(name, "%") || Starts(name, "PERCENT ");
}
