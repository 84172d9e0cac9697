namespace Fenrir.IO;

/// <summary>Leaves out what a published table has among and below its rows: comments, footnotes and totals.</summary>
internal static class Margins
{
    /// <summary>Allows for rounding, where fractions add up to a whole number.</summary>
    private const double Tolerance = 0.01;

    private static readonly string[] Footnotes = ["Data from ", "*", "©", "---"];

    public static bool IsTotalLabel(Cell cell) =>
        cell.Words is { } text && IsAny(text.TrimEnd(':'), "total", "totals", "sum", "grand total");

    /// <summary>Unless any # marks a comment, a full row that starts with one is a sample or category.</summary>
    public static bool IsComment(Row row, int width, bool anyHash = false) =>
        row.StartsWithHash
        && (anyHash || row.Width() < width || row.Text(0) is ['#', ' ', ..] or ['#', 'q', '2', ':', ..]);

    public static Frame WithoutComments(Frame frame, bool anyHash, Reading reading)
    {
        frame = QiimeMetadata.Apply(frame);
        int width = frame.Header.Width();
        return frame with { Body = Rest(), Head = frame.Head.Filter(row => !IsComment(row, width, anyHash)) };

        IEnumerable<Row> Rest()
        {
            (List<Row> comments, List<Row> lone) = ([], []);
            foreach (Row row in frame.Body)
            {
                // Rows of one cell wait, from the first that opens as a footnote does, to see if the table goes on.
                bool isLone = width > 1 && row.Width() == 1 && (lone.Count > 0 || OpensFootnote(row.Text(0)));
                if (IsComment(row, width, anyHash) is var isComment && (isComment || isLone))
                {
                    (isComment ? comments : lone).Add(row);
                    continue;
                }

                for (; lone.Count > 0; lone.RemoveAt(0))
                {
                    yield return lone[0];
                }

                yield return row;
            }

            reading.Say(SkippedLines, Skipped(frame.Source, comments, "comments, which start with #"));
            reading.Say(SkippedLines, Skipped(frame.Source, lone, "footnotes"));
        }
    }

    /// <summary>Drops a last row that is labelled as a total, if its whole numbers are their columns' sums.</summary>
    public static Grid WithoutTotals(Grid grid, Reading reading)
    {
        int last = grid.RowCount - 1;
        int label = last < 2 ? -1 : Array.FindLastIndex(grid.Columns, column => IsTotalLabel(column[last]));
        double Total(Column column) => column.Numeral(last).AsCount;
        bool IsSum(Column column) =>
            Math.Abs(Places.UpTo(last).Sum(row => column.Numeral(row).AsCount) - Total(column)) <= Tolerance;
        Column[] after = label < 0 ? [] : grid.Columns[(label + 1)..];
        Column[] totals = after.Filter(column => Total(column) > 0 && Total(column) % 1 == 0);
        if (totals is [] || !totals.All(IsSum))
        {
            return grid;
        }

        string place = grid.Source.Place(grid.Line(last));
        reading.Say(SkippedLines, $"Set aside {place}, which holds the totals of the rows above it.");
        return new(grid.Source, grid.Store, lines: grid.RowCount);
    }

    private static string? Skipped(Source source, List<Row> rows, string what) =>
        rows is [] ? null : $"Skipped {Count(rows.Count, source.Unit)} of {what}, from {source.Place(rows[0].Line)}.";

    /// <summary>Most open with a word and a colon, as in "Source:", in any language.</summary>
    private static bool OpensFootnote(string text) =>
        (text.Split(':') is [[_, _, ..] word, _, ..] && word.TrimEnd().All(char.IsLetter))
        || Footnotes.Any(opening => Starts(text, opening));
}
