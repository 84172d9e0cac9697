namespace Fenrir.IO;

/// <summary>Recognises the row of sums that a spreadsheet often ends with.</summary>
internal static class TotalsRow
{
    private static readonly string[] Labels = ["total", "totals", "sum", "grand total"];

    /// <summary>Drops the last row if it is labelled as a total and its whole numbers are the sums of their columns.</summary>
    public static void Drop(GridSource source, List<GridRow> lines, TableRequest request)
    {
        GridRow last = lines[^1];
        int label = last.Width() - 1;
        while (label >= 0 && !CellText.IsAny(last[label].TrimEnd(':'), Labels))
        {
            label--;
        }

        if (label < 0 || lines.Count < 4)
        {
            return;
        }

        int sums = 0;
        for (int column = label + 1; column < last.Count; column++)
        {
            if (NumberText.TryRead(last[column], '.', out double total) && double.IsInteger(total))
            {
                double sum = 0;
                for (int row = 1; row < lines.Count - 1; row++)
                {
                    sum += NumberText.TryRead(lines[row][column], '.', out double value) ? value : 0;
                }

                if (Math.Abs(sum - total) > 0.01)
                {
                    return;
                }

                sums += total > 0 ? 1 : 0;
            }
        }

        if (sums > 0)
        {
            request.Notes.Add($"Set aside {source.Place(last.Line)}, which holds the totals of the rows above it.");
            lines.RemoveAt(lines.Count - 1);
        }
    }
}
