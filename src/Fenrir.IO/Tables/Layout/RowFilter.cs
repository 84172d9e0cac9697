namespace Fenrir.IO;

/// <summary>Leaves rows out by the options' conditions.</summary>
internal static class RowFilter
{
    /// <summary>Enough of a column's values to suggest the nearest from.</summary>
    private const int MostKnown = 1000;

    /// <summary>
    /// The rows of the counts file that meet the conditions which are not the sample sheet's to answer.
    /// </summary>
    public static IEnumerable<int> OfTable(Grid grid, SampleSheet? sheet, Reading reading) =>
        Apply(
            grid,
            grid.AllRows,
            [.. reading.Options.Where.Where(condition => sheet?.Answers(condition, grid) != true)],
            reading
        );

    public static IEnumerable<int> Apply(Grid grid, IEnumerable<int> rows, string[] conditions, Reading reading)
    {
        if (conditions.Length == 0)
        {
            return rows;
        }

        (int Column, HashSet<int> Codes)[] wanted =
        [
            .. conditions
                .GroupBy(
                    condition => grid.Require(TableOptions.ColumnOf(condition), Setting.WhereColumn),
                    condition => condition.Split('=', 2)[1].Trim()
                )
                .Select(values =>
                    (values.Key, CodesOf(grid, values.Key, values, mustOccur: reading.Precedent is null))
                ),
        ];
        bool Meets(int row) => Array.TrueForAll(wanted, test => test.Codes.Contains(grid.Code(row, test.Column)));
        int kept = rows.Count(Meets);
        if (kept == 0 && reading.Precedent is null)
        {
            throw TableCodes.BadOption.Refuse(
                $"No sample meets all of {Wording.List(conditions)}.",
                words => $"Loosen {words(Setting.WhereColumn)}.",
                grid.Source.Name
            );
        }

        Note(
            rows.Count() - kept,
            () => grid.Place(rows.First(row => !Meets(row)), wanted[0].Column),
            $"a value outside {Wording.List(conditions)}",
            reading
        );
        return rows.Where(Meets);
    }

    /// <summary>Tells of the rows that were left out for a fault, if there are any.</summary>
    public static void Note(int rows, Func<string> first, string fault, Reading reading)
    {
        if (rows > 0)
        {
            reading.Say(
                TableCodes.LeftOut,
                $"Left out {Wording.Count(rows, "row")}, the first at {first()}, with {fault}."
            );
        }
    }

    /// <summary>
    /// The cells of a column that have one of some values. A value that no row has is likely misspelled.
    /// </summary>
    private static HashSet<int> CodesOf(Grid grid, int column, IEnumerable<string> values, bool mustOccur)
    {
        List<int> distinct = RowGroups.Distinct(grid, grid.AllRows, column);
        if (
            mustOccur
            && values.FirstOrDefault(value => !distinct.Exists(row => Meets(grid[row, column], value))) is { } absent
        )
        {
            string[] known = [.. distinct.Take(MostKnown).Select(row => CellText.Shorten(grid.Text(row, column)))];
            string place = $"{grid.Source.Name}, column '{grid.Columns[column]}'";
            throw TableCodes.BadOption.Refuse(
                Wording.Unknown(absent, known, "value"),
                OptionCheck.Check(Setting.WhereColumn),
                place
            );
        }

        return
        [
            .. distinct
                .Where(row => values.Any(value => Meets(grid[row, column], value)))
                .Select(row => grid.Code(row, column)),
        ];
    }

    /// <summary>
    /// 2.0 meets 2, but 2.000 may be 2000, and a name such as 1e5 or 007 is matched as it is written.
    /// </summary>
    private static bool Meets(Cell cell, string value) =>
        cell.Text == value
        || (
            cell.Text.TrimEnd('0') is [.. var whole, '.' or ',']
            && whole == value
            && cell.Text.Length != whole.Length + ".000".Length
        );
}
