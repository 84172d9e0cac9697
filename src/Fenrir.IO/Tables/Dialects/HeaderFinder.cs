namespace Fenrir.IO;

/// <summary>Finds the header below any comments, titles and export details.</summary>
internal static class HeaderFinder
{
    /// <summary>The header among the first rows of a file, which is expected to have some names.</summary>
    public static Row Find(Row[] rows, string[] wanted)
    {
        int start = Array.FindIndex(rows, row => !row.StartsWithHash);
        Row? comment = start > 0 && IsHeaderOf(rows[start - 1], rows[start], wanted) ? rows[start - 1] : null;
        // The second fullest row stands for the table, since one row may be ragged.
        Row[] head = start < 0 ? rows[..1] : rows.Filter(row => !row.StartsWithHash);
        int[] filled = head.Map(row => row.Filled());
        Array.Sort(filled);
        int usual = filled is [.., int second, _] ? second : 0;
        return MarkedHeader(rows) ?? comment ?? ByNames(head, usual, wanted) ?? ByShape(head, usual);
    }

    /// <summary>Whether the last comment names the columns of the first row that is not one.</summary>
    private static bool IsHeaderOf(Row comment, Row first, string[] wanted) =>
        comment.Filled() >= Math.Max(2, first.Width())
        && HasValues(first)
        && Matches(first, wanted) <= Matches(comment, wanted);

    /// <summary>The row that starts with "#OTU ID" or the like, and has no data as full above it.</summary>
    private static Row? MarkedHeader(Row[] rows)
    {
        bool IsMarked(Row row) => row[0].Words is ['#', not ' ', ..] name && ColumnNames.IsId(name) && row.Filled() > 1;
        bool IsDataAsFull(Row above, Row row) =>
            !above.StartsWithHash && HasValues(above) && above.Filled() >= row.Filled();
        return rows.Where((row, at) => IsMarked(row) && !rows[..at].Any(above => IsDataAsFull(above, row)))
            .FirstOrDefault();
    }

    /// <summary>The row above the data that has most of the wanted names, unless it is too thin for a header.</summary>
    private static Row? ByNames(Row[] head, int usual, string[] wanted)
    {
        int data = Array.FindIndex(head, row => row.Filled() >= usual && HasValues(row));
        Row[] above = data < 0 ? head : head[..(data + 1)];
        int most = above.Map(row => Matches(row, wanted)).Max();
        Row? best = above.Where(row => most > 0 && Matches(row, wanted) == most).MaxBy(row => row.Filled());
        return best is null || IsThin(best, usual) ? null : best;
    }

    /// <summary>The first row about as full as the table's, unless it is a caption above fuller words.</summary>
    private static Row ByShape(Row[] head, int usual)
    {
        int full = Array.FindIndex(head, row => row.Filled() >= usual);
        bool areWordsAboveData = !HasValues(head[full]) && full + 1 < head.Length && HasValues(head[full + 1]);
        return areWordsAboveData ? head[full] : head.First(row => !IsThin(row, usual));
    }

    /// <summary>At most half full, as a title is. A header may lack one cell, its corner.</summary>
    private static bool IsThin(Row row, int usual) => 2 * row.Filled() <= usual && row.Filled() < usual - 1;

    private static bool HasValues(Row row) => Array.Exists(row.Cells, cell => !cell.IsEmpty && IsValue(cell.Words));

    private static bool IsValue(string? text) => text is null or [(>= '0' and <= '9') or '-', ..] || MeansMissing(text);

    private static int Matches(Row row, string[] wanted) => wanted.Count(name => row.Find(name) >= 0);
}
