namespace Fenrir.IO;

/// <summary>A mothur .shared file, which repeats its samples for each label.</summary>
internal static class MothurShared
{
    // The columns of each row.
    private const int Label = 0;
    private const int Group = 1;
    private const int OtuCount = 2;
    private const int FirstOtu = 3;

    public static bool IsHeader(Row row) => row.StartsWith("label", "Group") && Starts(row.Text(OtuCount), "num");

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
                headers[row.Text(Label)] = Otus(header, "Group", row.Width());
            }
        }

        string label = reading.Options.Label ?? (headers.Count == 1 ? headers.Keys.First() : "\0");
        string text = $"It has its samples under the labels {Listed(headers.Keys)}.";
        IEnumerable<Row> rows = frame.Body.Where(row => row.Text(Label) == label);
        return headers.Count == 0 ? frame
            : headers.TryGetValue(label, out Row? chosen) ? frame.With(chosen, rows.Select(Counts))
            : throw Ambiguous.At(frame.Source.Name, text, $"Choose one of them with {Setting.Label}.");

        Row Counts(Row row) =>
            row.Width() - FirstOtu is var counts && counts == frame.Whole(row, OtuCount)
                ? Otus(row, row.Text(Group), row.Width())
                : throw frame.Damaged(row, $"numOtus is {row.Text(OtuCount)}, but the row has {counts} counts.");
    }

    private static Row Otus(Row row, string name, int width) => row.Pick(name, [.. Places.UpTo(width).Skip(FirstOtu)]);
}
