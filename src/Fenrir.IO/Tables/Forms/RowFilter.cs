namespace Fenrir.IO;

/// <summary>Applies the conditions of --where.</summary>
internal static class RowFilter
{
    private const string Option = "--where (TableOptions.Where)";

    public static string ColumnOf(string condition) =>
        condition[..condition.IndexOf('=', StringComparison.Ordinal)].Trim();

    /// <summary>The rows of the counts file that meet the conditions which are not the sample sheet's to answer.</summary>
    public static int[] OfTable(Grid grid, SampleSheet? sheet, TableRequest request) =>
        Apply(
            grid,
            [.. Enumerable.Range(0, grid.RowCount)],
            Array.FindAll(request.Where, condition => sheet?.Answers(condition, grid) != true),
            request
        );

    public static int[] Apply(Grid grid, int[] rows, string[] conditions, TableRequest request)
    {
        if (conditions.Length == 0)
        {
            return rows;
        }

        int[] kept = rows;
        foreach (
            IGrouping<int, string> onColumn in conditions.GroupBy(condition => grid.Claim(ColumnOf(condition), Option))
        )
        {
            int column = onColumn.Key;
            string[] values =
            [
                .. onColumn.Select(condition =>
                    condition[(condition.IndexOf('=', StringComparison.Ordinal) + 1)..].Trim()
                ),
            ];
            if (
                Array.Find(values, value =>
                    !Enumerable.Range(0, grid.RowCount).Any(row => Meets(grid[row, column], value))
                ) is
                { } absent
            )
            {
                string[] known = [.. rows.Select(row => CellText.Shorten(grid[row, column])).Distinct().Take(1000)];
                throw new InputException(
                    $"{grid.Source.Name}, column '{grid.Columns[column]}': {Wording.Unknown(absent, known, "value")} Check {Option}."
                );
            }

            kept = Array.FindAll(kept, row => Array.Exists(values, value => Meets(grid[row, column], value)));
        }

        request.Notes.Add(
            $"Kept {Wording.Show(kept.Length, "N0")} of {Wording.Count(rows.Length, "row")} of {grid.Source.Name}, where {Wording.List(conditions)}."
        );
        return kept.Length > 0
            ? kept
            : throw new InputException(
                $"{grid.Source.Name}: no sample meets all of {Wording.List(conditions)}. Loosen {Option}."
            );
    }

    // 2.0 meets 2, but a name such as 1e5 or 007 is matched as it is written.
    private static bool Meets(ReadOnlySpan<char> cell, string value) =>
        cell.SequenceEqual(value)
        || (
            cell.ContainsAny('.', ',')
            && cell.TrimEnd('0') is [.. var whole, '.' or ',']
            && cell[whole.Length..].Length != 4
            && whole.SequenceEqual(value)
        );
}
