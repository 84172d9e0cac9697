namespace Fenrir.IO;

/// <summary>Leaves out what a published table has among and below its rows: comments, footnotes and totals.</summary>
internal static class Margins
{
    /// <summary>Allows for rounding, where fractions add up to a whole number.</summary>
    private const double Tolerance = 0.01;

    private static readonly string[] Footnotes =
    [
        "Source:",
        "Sources:",
        "Note:",
        "Notes:",
        "Data from ",
        "*",
        "©",
        "---",
    ];

    public static bool IsTotalLabel(string text) =>
        CellText.IsAny(text.TrimEnd(':'), "total", "totals", "sum", "grand total");

    /// <summary>Unless any # marks a comment, a full row that starts with one is a sample or category.</summary>
    public static bool IsComment(Row row, int width, bool anyHash = false) =>
        row.StartsWithHash
        && (anyHash || row.Width() < width || row.Text(0) is ['#', ' ', ..] or ['#', 'q', '2', ':', ..]);

    public static Frame WithoutComments(Frame frame, bool anyHash, Reading reading)
    {
        int width = frame.Header.Width();
        return frame with { Body = Rest(), Head = [.. frame.Head.Where(row => !IsComment(row, width, anyHash))] };

        IEnumerable<Row> Rest()
        {
            List<Row> comments = [];
            List<Row> lone = [];
            foreach (Row row in frame.Body)
            {
                if (IsComment(row, width, anyHash))
                {
                    comments.Add(row);
                    continue;
                }

                // Rows of one cell wait, from the first that opens as a footnote does, to see if the table goes on.
                if (row[1].IsEmpty && width > 1 && row.Width() == 1 && (lone.Count > 0 || OpensFootnote(row)))
                {
                    lone.Add(row);
                    continue;
                }

                for (; lone.Count > 0; lone.RemoveAt(0))
                {
                    yield return lone[0];
                }

                yield return row;
            }

            Note(comments, "comments, which start with #");
            Note(lone, "footnotes");
        }

        void Note(List<Row> rows, string what)
        {
            if (rows.Count > 0)
            {
                string lines = Wording.Count(rows.Count, frame.Source.Unit);
                reading.Say(
                    TableCodes.SkippedLines,
                    $"Skipped {lines} of {what}, from {frame.Source.Place(rows[0].Line)}."
                );
            }
        }
    }

    /// <summary>
    /// Drops the last row if it is labelled as a total and its whole numbers are the sums of their columns.
    /// </summary>
    public static Grid WithoutTotals(Grid grid, Reading reading)
    {
        int last = grid.RowCount - 1;
        int label =
            last < 2
                ? -1
                : grid.AllColumns.LastOrDefault(
                    column => grid[last, column].Words is { } text && IsTotalLabel(text),
                    -1
                );
        double Value(int row, int column) => grid.Numeral(row, column).AsCount;
        bool IsSum(int column) =>
            Math.Abs(Places.UpTo(last).Sum(row => Value(row, column)) - Value(last, column)) <= Tolerance;
        int[] totals =
            label < 0
                ? []
                :
                [
                    .. grid
                        .AllColumns.Skip(label + 1)
                        .Where(column => Value(last, column) is > 0 and var total && total % 1 == 0),
                ];
        if (totals.Length == 0 || !totals.All(IsSum))
        {
            return grid;
        }

        reading.Say(
            TableCodes.SkippedLines,
            $"Set aside {grid.Source.Place(grid.Line(last))}, which holds the totals of the rows above it."
        );
        return grid.WithoutLastLine();
    }

    private static bool OpensFootnote(Row row) =>
        Footnotes.Any(opening => row.Text(0).StartsWith(opening, StringComparison.OrdinalIgnoreCase));
}
