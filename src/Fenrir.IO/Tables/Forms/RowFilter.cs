namespace Fenrir.IO;

/// <summary>Leaves rows out: by the conditions of --where, or for what they lack.</summary>
internal static class RowFilter
{
    /// <summary>How every note on rows that were not used starts.</summary>
    public const string LeftOut = "Left out";

    public const string Option = "--where (TableOptions.Where)";

    /// <summary>Enough of a column's values to suggest the nearest from.</summary>
    private const int MostKnown = 1000;

    /// <summary>A mark with this many digits after it may separate thousands.</summary>
    private const int DigitsInGroup = 3;

    public static string ColumnOf(string condition) =>
        condition[..condition.IndexOf('=', StringComparison.Ordinal)].Trim();

    /// <summary>
    /// The rows of the counts file that meet the conditions which are not the sample sheet's to answer.
    /// </summary>
    public static int[] OfTable(Grid grid, SampleSheet? sheet, TableRequest request)
    {
        string[] conditions = Array.FindAll(request.Where, condition => sheet?.Answers(condition, grid) != true);
        return Apply(grid, grid.AllRows(), conditions, request);
    }

    public static int[] Apply(Grid grid, int[] rows, string[] conditions, TableRequest request)
    {
        // What continues a fit need not have the columns, or the values, that its table was cut by.
        bool continues = request.Fit is not null;
        conditions = Array.FindAll(conditions, condition => !continues || grid.Has(ColumnOf(condition)));
        if (conditions.Length == 0)
        {
            return rows;
        }

        int[] kept = rows;
        var byColumn = conditions.GroupBy(condition => grid.Claim(ColumnOf(condition), Option), ValueOf);
        foreach (IGrouping<int, string> wanted in byColumn)
        {
            int column = wanted.Key;
            string[] values = [.. wanted];
            if (!continues)
            {
                RequirePresent(grid, rows, column, values);
            }

            kept = Array.FindAll(kept, row => Array.Exists(values, value => Meets(grid[row, column], value)));
        }

        if (continues)
        {
            HashSet<int> met = [.. kept];
            string fault = $"a value outside {Wording.List(conditions)}, which only another {Option} would keep";
            return LeaveOut(
                rows,
                row => !met.Contains(row),
                fault,
                row => grid.Place(row, byColumn.First().Key),
                request
            );
        }

        request.Say(
            TableCodes.LeftOut,
            $"Kept {Wording.Show(kept.Length, "N0")} of {Wording.Count(rows.Length, "row")} of "
                + $"{grid.Source.Name}, where {Wording.List(conditions)}."
        );
        return kept.Length > 0
            ? kept
            : throw new InputException(
                $"{grid.Source.Name}: no sample meets all of {Wording.List(conditions)}. Loosen {Option}."
            );
    }

    /// <summary>The rows that do not have a fault, with a note of those that do.</summary>
    public static int[] LeaveOut(
        int[] rows,
        Predicate<int> hasFault,
        string fault,
        Func<int, string> place,
        TableRequest request
    )
    {
        int[] faulty = Array.FindAll(rows, hasFault);
        if (faulty.Length == 0)
        {
            return rows;
        }

        request.Say(
            TableCodes.LeftOut,
            $"{LeftOut} {Wording.Count(faulty.Length, "row")}, the first at {place(faulty[0])}, with {fault}."
        );
        return Array.FindAll(rows, row => !hasFault(row));
    }

    private static string ValueOf(string condition) =>
        condition[(condition.IndexOf('=', StringComparison.Ordinal) + 1)..].Trim();

    /// <summary>A value that no row has is likely misspelled.</summary>
    private static void RequirePresent(Grid grid, int[] rows, int column, string[] values)
    {
        foreach (string value in values)
        {
            if (!Enumerable.Range(0, grid.RowCount).Any(row => Meets(grid[row, column], value)))
            {
                string[] known =
                [
                    .. rows.Select(row => CellText.Shorten(grid[row, column])).Distinct().Take(MostKnown),
                ];
                string unknown = Wording.Unknown(value, known, "value");
                throw new InputException(
                    $"{grid.Source.Name}, column '{grid.Columns[column]}': {unknown} Check {Option}."
                );
            }
        }
    }

    // 2.0 meets 2, but 2.000 may be 2000, and a name such as 1e5 or 007 is matched as it is written.
    private static bool Meets(ReadOnlySpan<char> cell, string value)
    {
        if (cell.SequenceEqual(value))
        {
            return true;
        }

        ReadOnlySpan<char> withoutZeros = cell.TrimEnd('0');
        int zeros = cell.Length - withoutZeros.Length;
        return withoutZeros is [.., '.' or ','] && zeros != DigitsInGroup && withoutZeros[..^1].SequenceEqual(value);
    }
}
