namespace Fenrir.IO;

/// <summary>
/// A mothur count_table: a sequence, its total, then its count in each group. The compressed form lists only the groups
/// that have it, so that 1,120 is 120 in the first.
/// </summary>
internal static class MothurCountTable
{
    private const int Total = 1;
    private const int FirstGroup = 2;
    private const string Remedy = "Write the table again in mothur: count.seqs(count=FILE, compress=f)";

    public static bool IsHeader(Row row) =>
        row.StartsWith("Representative_Sequence", "total") && row.Width() > FirstGroup;

    public static Frame Reshape(Frame frame, Reading reading)
    {
        int[] groups = frame.Columns(_ => true)[FirstGroup..];
        TableLimits.CheckFile(frame.Source.Name, frame.Height, (double)frame.Height * groups.Length);

        // Without its comment, the compressed form still shows: a full table has bare zeros and small counts.
        bool isCompressed =
            frame.Above.Any(row => Starts(row.Text(0), "#Compressed"))
            || frame.Body.SelectMany(Entries).All(entry => entry.Contains(','));
        IEnumerable<Row> rows = isCompressed ? frame.Body.Select(Expand) : frame.Pick(0, groups).Body;
        return frame.With(frame.Header.Pick("taxon", groups), rows);

        Row Expand(Row row)
        {
            Cell[] cells = [row[0], .. groups.Select(_ => new Cell(0))];
            foreach (string entry in Entries(row))
            {
                Cell[] pair = entry.Split(',').Map(Cell.Of);
                if (pair is not [{ Number: >= 1 } group, { IsNumber: true } count] || group.Number > groups.Length)
                {
                    string text = $"{Quote(entry)} is not a group from 1 to {groups.Length} and a count.";
                    throw frame.Damaged(row, text, Remedy);
                }

                cells[(int)group.Number] = count;
            }

            double sum = cells.Skip(1).Sum(cell => cell.Number);
            return sum == frame.Whole(row, Total)
                ? new(row.Line, cells)
                : throw frame.Damaged(row, $"The groups add up to {Show(sum, "R")}, and not to the total.", Remedy);
        }
    }

    private static IEnumerable<string> Entries(Row row) => row.Texts().Take(FirstGroup..row.Width());
}
