namespace Fenrir.IO;

/// <summary>Finds the header below any comments, titles and export details.</summary>
internal static class HeaderFinder
{
    /// <summary>More rows than any preamble has, and few enough to cost nothing.</summary>
    private const int RowsSeen = 60;

    /// <summary>The position of the header among rows that are not blank.</summary>
    /// <param name="rows">The rows of the file, at least one.</param>
    /// <param name="wanted">Names that the header is expected to have.</param>
    public static int Find(List<Row> rows, string[] wanted)
    {
        int marked = MarkedHeader(rows);
        if (marked >= 0)
        {
            return marked;
        }

        int start = rows.FindIndex(row => !row.StartsWithHash);
        if (start < 0)
        {
            return 0;
        }

        if (start > 0 && IsHeaderOf(rows[start - 1], rows[start], wanted))
        {
            return start - 1;
        }

        List<Row> head = [.. rows.Skip(start).Where(row => !row.StartsWithHash).Take(RowsSeen)];
        int[] filled = [.. head.Select(row => row.Filled())];

        // The second fullest row stands for the table, since one row may be ragged.
        int usual = filled.OrderDescending().ElementAtOrDefault(1);
        return rows.IndexOf(ByNames(head, filled, usual, wanted) ?? ByShape(head, filled, usual));
    }

    /// <summary>Whether the last comment names the columns of the first row that is not one.</summary>
    private static bool IsHeaderOf(Row comment, Row first, string[] wanted) =>
        comment.Filled() >= Math.Max(2, first.Width())
        && HasValues(first)
        && Matches(first, wanted) <= Matches(comment, wanted);

    /// <summary>The row that starts with "#OTU ID", "#SampleID" or the like and has no data above it, or -1.</summary>
    private static int MarkedHeader(List<Row> rows)
    {
        int fullestData = 0;
        for (int i = 0; i < rows.Count && (i < RowsSeen || fullestData == 0); i++)
        {
            Row row = rows[i];
            if (
                row.Text(0) is ['#', not ' ', ..]
                && row.Filled() > Math.Max(1, fullestData)
                && ColumnNames.IsId(row.Text(0))
            )
            {
                return i;
            }

            if (!row.StartsWithHash && HasValues(row))
            {
                fullestData = Math.Max(fullestData, row.Filled());
            }
        }

        return -1;
    }

    /// <summary>
    /// The row above the data that has most of the wanted names, unless it is too thin to be a header.
    /// </summary>
    private static Row? ByNames(List<Row> head, int[] filled, int usual, string[] wanted)
    {
        int best = -1;
        int bestMatches = 0;
        for (int i = 0; i < head.Count; i++)
        {
            int matches = Matches(head[i], wanted);
            if (matches > bestMatches || (matches == bestMatches && best >= 0 && filled[i] > filled[best]))
            {
                best = i;
                bestMatches = matches;
            }

            // Data has begun, and none of it may be skipped.
            if (filled[i] >= usual && HasValues(head[i]))
            {
                break;
            }
        }

        return best >= 0 && !IsThin(filled[best], usual) ? head[best] : null;
    }

    /// <summary>The first row that is about as full as the table's.</summary>
    private static Row ByShape(List<Row> head, int[] filled, int usual)
    {
        int best = 0;
        while (best < head.Count - 1 && IsThin(filled[best], usual))
        {
            best++;
        }

        // A fuller row of words before any data is the header, and the first was a caption.
        for (int i = best + 1; i < head.Count && filled[best] < usual; i++)
        {
            if (filled[i] >= usual)
            {
                bool wordsAboveData = !HasValues(head[i]) && i + 1 < head.Count && HasValues(head[i + 1]);
                return head[wordsAboveData ? i : best];
            }
        }

        return head[best];
    }

    /// <summary>At most half full, as a title is. A header may lack one cell, its corner.</summary>
    private static bool IsThin(int filled, int usual) => 2 * filled <= usual && filled < usual - 1;

    private static bool HasValues(Row row) =>
        row.Cells.Any(cell =>
            !cell.IsEmpty
            && (cell.Words is not { } text || text[0] is (>= '0' and <= '9') or '-' || CellText.IsMissing(text))
        );

    private static int Matches(Row row, string[] wanted) => wanted.Count(name => row.Find(name) >= 0);
}
