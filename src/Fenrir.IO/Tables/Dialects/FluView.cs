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

    public static bool IsHeader(Row row) => row.HasAll(Region) && (row.HasAll(Tested) || row.HasAll(Ill));

    public static Frame Reshape(Frame frame, Reading reading)
    {
        string[] names = frame.Header.Texts();
        string[] named = [.. reading.Options.RoleNames, .. reading.Options.Ignore];
        int[] kept =
        [
            .. frame.ColumnsFrom(0).Where(column => !IsNoCount(names[column]) || CellText.IsAny(names[column], named)),
        ];
        reading.List(
            TableCodes.SetAside,
            "Set aside, since FluView gives them beside the counts",
            names.Except(kept.Select(column => names[column]))
        );
        return frame.With(Keep(frame.Header), frame.FullRows.Select(Keep)) with
        {
            Source = frame.Source with { HasEpiWeeks = true },
        };

        Row Keep(Row row) =>
            new(
                row.Line,
                [
                    .. kept.Select(column =>
                        row[column].Words == "X" && !Starts(names[column], Region) ? default : row[column]
                    ),
                ]
            );
    }

    private static bool IsNoCount(string name) =>
        CellText.IsAny(name, Tested, Ill, "TOTAL PATIENTS", "NUM. OF PROVIDERS")
        || Starts(name, "%")
        || Starts(name, "PERCENT ");

    private static bool Starts(string name, string start) => name.StartsWith(start, StringComparison.OrdinalIgnoreCase);
}
