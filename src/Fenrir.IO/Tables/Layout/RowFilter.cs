namespace Fenrir.IO;

/// <summary>Leaves rows out by conditions such as site=gut.</summary>
internal static class RowFilter
{
    /// <summary>Enough of a column's values to suggest the nearest from.</summary>
    private const int MostKnown = 1000;

    public static IEnumerable<int> Apply(Grid grid, IEnumerable<int> rows, string[] conditions, Reading reading)
    {
        if (conditions.Length == 0)
        {
            return rows;
        }

        Column ColumnOf(string condition) => grid.Require(TableOptions.ColumnOf(condition), Setting.WhereColumn);
        var wanted = conditions.GroupBy(ColumnOf, condition => condition.Split('=', 2)[1].Trim());
        Predicate<int>[] tests = wanted.Map(values => Test(grid, values.Key, values, mustOccur: reading.IsWhole));
        bool MeetsAll(int row) => Array.TrueForAll(tests, test => test(row));
        int kept = rows.Count(MeetsAll);
        if (kept == 0 && reading.IsWhole)
        {
            string text = $"No sample meets all of {List(conditions)}.";
            throw BadOption.At(grid.Source.Name, text, $"Loosen {Setting.WhereColumn}.");
        }

        string First() => ColumnOf(conditions[0]).Place(rows.First(row => !MeetsAll(row)));
        reading.LeaveOut(rows.Count() - kept, $"a value outside {List(conditions)}", First);
        return rows.Where(MeetsAll);
    }

    /// <summary>Whether a row has one of some values. A value that no row has is likely misspelled.</summary>
    private static Predicate<int> Test(Grid grid, Column column, IEnumerable<string> values, bool mustOccur)
    {
        string[] known = column.Distinct.Map(column.Text);
        if (mustOccur && values.FirstOrDefault(value => !known.Any(text => Meets(text, value))) is { } absent)
        {
            string text = NoSuch(absent, known.Take(MostKnown), "value");
            throw BadOption.At($"{grid.Source.Name}, column {column}", text, $"Check {Setting.WhereColumn}.");
        }

        bool IsWanted(int row) => values.Any(value => Meets(column.Text(row), value));
        HashSet<int> codes = [.. column.Distinct.Map(column.Code, IsWanted)];
        return row => codes.Contains(column.Code(row));
    }

    /// <summary>2.0 meets 2, but 2.000 may be 2000, and a name such as 007 is matched as it is written.</summary>
    private static bool Meets(string text, string value) =>
        text == value || (text.TrimEnd('0').Replace(',', '.') == $"{value}." && text.Length != $"{value}.000".Length);
}
