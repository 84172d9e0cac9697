namespace Fenrir.IO;

/// <summary>
/// A mothur count_table: a sequence, its total, then its count in each group. The compressed form lists only the groups
/// that have it, so that 1,120 is 120 in the first.
/// </summary>
internal static class MothurCountTable
{
    private const int Total = 1;
    private const int FirstGroup = 2;

    public static bool IsHeader(GridRow row) =>
        row.StartsWith("Representative_Sequence", "total") && row.Width() > FirstGroup;

    public static List<GridRow> Reshape(FileRows file, TableRequest request)
    {
        int[] groups = [.. Enumerable.Range(FirstGroup, file.Header.Width() - FirstGroup)];
        TableLimits.CheckFile(file.Source.Name, file.Lines.Count, (long)file.Lines.Count * groups.Length);

        // Without its comment, the compressed form still shows: a full table has bare zeros and small counts.
        bool compressed =
            file.Above.Exists(row => row[0].StartsWith("#Compressed"))
            || file.Lines.Skip(1)
                .All(row =>
                    row.Cells()[Math.Min(FirstGroup, row.Width())..row.Width()]
                        .All(cell => cell.Contains(',', StringComparison.Ordinal))
                );
        var builder = new GridRowBuilder();
        IEnumerable<GridRow> rows = compressed
            ? file.Lines.Skip(1).Select(row => Expand(file, row, groups.Length, builder))
            : file.FullRows().Select(row => builder.Pick(row, row[0], groups));
        request.Say(
            TableCodes.ReadAs,
            $"Read the groups of the {(compressed ? "compressed " : "")}mothur count table {file.Source.Name}."
        );
        return [builder.Pick(file.Header, file.Header[0], groups), .. rows];
    }

    private static GridRow Expand(FileRows file, GridRow row, int groups, GridRowBuilder builder)
    {
        string[] counts = [.. Enumerable.Repeat("0", groups)];
        long sum = 0;
        for (int column = FirstGroup; column < row.Width(); column++)
        {
            if (
                row[column].ToString().Split(',') is not [string index, string abundance]
                || !NumberText.TryDigits(index, out long group)
                || !NumberText.TryDigits(abundance, out long count)
                || group < 1
                || group > groups
            )
            {
                throw Refusal($"{CellText.Quote(row[column])} is not a group from 1 to {groups} and a count");
            }

            counts[group - 1] = abundance;
            sum += count;
        }

        if (sum != file.Whole(row, Total))
        {
            throw Refusal($"the groups add up to {sum}, and not to the total");
        }

        builder.Add(row[0]);
        Array.ForEach(counts, count => builder.Add(count));
        return builder.Finish(row.Line, startsWithHash: false);

        InputException Refusal(string fault) =>
            new(
                $"{file.Source.Place(row.Line)}: {fault}. "
                    + "Write the table again in mothur: count.seqs(count=FILE, compress=f)"
            );
    }
}
