namespace Fenrir.IO;

/// <summary>Recognises the row of sums that a spreadsheet often ends with.</summary>
internal static class TotalsRow
{
    /// <summary>A header, two rows to add up, and the totals.</summary>
    private const int LeastLines = 4;

    /// <summary>Allows for rounding, where fractions add up to a whole number.</summary>
    private const double Tolerance = 0.01;

    private static readonly string[] Labels = ["total", "totals", "sum", "grand total"];

    public static bool IsLabel(ReadOnlySpan<char> cell) => CellText.IsAny(cell.TrimEnd(':'), Labels);

    /// <summary>
    /// Drops the last row if it is labelled as a total and its whole numbers are the sums of their columns.
    /// </summary>
    public static void Drop(GridSource source, List<GridRow> lines, TableRequest request)
    {
        GridRow last = lines[^1];
        int label = last.Width() - 1;
        while (label >= 0 && !IsLabel(last[label]))
        {
            label--;
        }

        if (label < 0 || lines.Count < LeastLines)
        {
            return;
        }

        int sums = 0;
        for (int column = label + 1; column < last.Count; column++)
        {
            if (NumberText.TryRead(last[column], '.', out double total) && double.IsInteger(total))
            {
                if (Math.Abs(SumAboveLast(lines, column) - total) > Tolerance)
                {
                    return;
                }

                sums += total > 0 ? 1 : 0;
            }
        }

        if (sums > 0)
        {
            request.Say(
                TableCodes.SkippedLines,
                $"Set aside {source.Place(last.Line)}, which holds the totals of the rows above it."
            );
            lines.RemoveAt(lines.Count - 1);
        }
    }

    private static double SumAboveLast(List<GridRow> lines, int column)
    {
        double sum = 0;
        for (int row = 1; row < lines.Count - 1; row++)
        {
            sum += NumberText.TryRead(lines[row][column], '.', out double value) ? value : 0;
        }

        return sum;
    }
}
