namespace Fenrir.IO;

/// <summary>A mothur .shared file, which repeats its samples for each label.</summary>
internal static class MothurShared
{
    public static bool IsHeader(Row row) => row.HasAll("label", "Group") && OtuCount(row) >= 0;

    /// <summary>The groups and counts of one label.</summary>
    public static Frame Reshape(Frame frame, Reading reading)
    {
        // Labels differ in their number of OTUs, and each may have a header of its own.
        Dictionary<string, Row> headers = [];
        Row header = frame.Header;
        (int labels, int groups, int sizes) = (header.Find("label"), header.Find("Group"), OtuCount(header));
        foreach (Row row in frame.Body)
        {
            header = Same(row.Text(labels), "label") && IsHeader(row) ? row : header;
            if (header != row && !headers.ContainsKey(row.Text(labels)))
            {
                headers[row.Text(labels)] = header.Pick("Group", Otus(row));
            }
        }

        string label = reading.Options.Label ?? (headers.Count == 1 ? headers.Keys.First() : "\0");
        string text = $"It has its samples under the labels {Listed(headers.Keys)}.";
        IEnumerable<Row> rows = frame.Body.Where(row => row.Text(labels) == label);
        return headers.Count == 0 ? frame
            : headers.TryGetValue(label, out Row? chosen) ? frame.With(chosen, rows.Select(Counts))
            : throw Ambiguous.At(frame.Source.Name, text, $"Choose one of them with {Setting.Label}.");

        int[] Otus(Row row) => Places.UpTo(row.Width()).Filter(at => at != labels && at != groups && at != sizes);
        Row Counts(Row row) =>
            Otus(row) is var otus && otus.Length == frame.Whole(row, sizes)
                ? row.Pick(row.Text(groups), otus)
                : throw frame.Damaged(row, $"numOtus is {row.Text(sizes)}, but the row has {otus.Length} counts.");
    }

    /// <summary>The column of the number of OTUs, or -1. In mothur's order it may be numASVs or the like.</summary>
    private static int OtuCount(Row header) =>
        header.StartsWith("label", "Group") && Starts(header.Text(2), "num") ? 2 : header.Find("numOtus");
}
