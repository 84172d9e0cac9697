namespace Fenrir.IO;

/// <summary>A mothur .shared file, which repeats its samples for each label.</summary>
internal static class MothurShared
{
    // The columns of each row.
    private const int Label = 0;
    private const int Group = 1;
    private const int OtuCount = 2;
    private const int FirstOtu = 3;

    public static bool IsHeader(Row row) =>
        row.StartsWith("label", "Group") && row.Text(OtuCount).StartsWith("num", StringComparison.OrdinalIgnoreCase);

    /// <summary>The groups and counts of one label.</summary>
    public static Frame Reshape(Frame frame, Reading reading)
    {
        // Labels differ in their number of OTUs, and each may have a header of its own.
        Dictionary<string, Row> headers = [];
        Row header = frame.Header;
        foreach (Row row in frame.Body)
        {
            header = IsHeader(row) ? row : header;
            if (header != row && !headers.ContainsKey(row.Text(Label)))
            {
                headers[row.Text(Label)] = header.Pick("Group", Otus(row));
            }
        }

        string? label = reading.Options.Label ?? (headers.Count == 1 ? headers.Keys.First() : null);
        return headers.Count == 0 ? frame
            : label is not null && headers.TryGetValue(label, out Row? chosen)
                ? frame.With(chosen, frame.Body.Where(row => row.Text(Label) == label).Select(Counts))
            : throw TableCodes.Ambiguous.Refuse(
                $"It has its samples under the labels {CellText.List(headers.Keys)}.",
                words => $"Choose one of them with {words(Setting.Label)}.",
                frame.Source.Name
            );

        Row Counts(Row row) =>
            frame.Whole(row, OtuCount) == row.Width() - FirstOtu
                ? row.Pick(row.Text(Group), Otus(row))
                : throw frame.Damaged(
                    row,
                    $"numOtus is {row.Text(OtuCount)}, but the row has {Otus(row).Count()} counts."
                );
    }

    private static IEnumerable<int> Otus(Row row) => Places.UpTo(row.Width()).Skip(FirstOtu);
}
