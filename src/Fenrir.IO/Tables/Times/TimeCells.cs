namespace Fenrir.IO;

/// <summary>The text of each row's time: one cell, or several that --time joins, as in YEAR+WEEK.</summary>
internal sealed class TimeCells(Grid grid, int[] columns)
{
    public string Name => string.Join('+', columns.Select(column => grid.Columns[column]));

    public bool IsJoined => columns.Length > 1;

    public string this[int row]
    {
        get
        {
            string text = Part(row, columns[0]);
            foreach (int column in columns.AsSpan(1))
            {
                string part = Part(row, column);
                bool isClock = part.Contains(':', StringComparison.Ordinal);
                text += (isClock ? " " : "-") + part;
            }

            return text;
        }
    }

    /// <summary>The columns that a name joins, or the name alone.</summary>
    public static string[] PartsOf(string name)
    {
        string[] parts = name.Split('+', StringSplitOptions.TrimEntries);
        return Array.TrueForAll(parts, part => part.Any(char.IsLetter)) ? parts : [name];
    }

    /// <summary>The same in a grid, where a column may have the whole name.</summary>
    public static string[] PartsIn(Grid grid, string name) => grid.Has(name) ? [name] : PartsOf(name);

    public static bool AreIn(Grid grid, string name) => PartsIn(grid, name).All(grid.Has);

    public bool IsMissing(int row)
    {
        foreach (int column in columns)
        {
            if (IsUnknown(grid[row, column]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The different times of the whole column, as they come.</summary>
    public IEnumerable<string> Distinct() => RowsWithTimes().Select(row => this[row]).Distinct();

    public IEnumerable<int> RowsWithTimes() => Enumerable.Range(0, grid.RowCount).Where(row => !IsMissing(row));

    public string Place(int row) => grid.Place(row, columns[^1]);

    /// <summary>A refusal that starts with a row's place and time.</summary>
    public InputException Refuse(int row, string fault) => new($"{Place(row)}: {CellText.Quote(this[row])} {fault}");

    /// <summary>The same for the first row, or the first with a certain time.</summary>
    public InputException Refuse(string fault, Func<string, bool>? isMeant = null) =>
        Refuse(RowsWithTimes().First(row => isMeant?.Invoke(this[row]) ?? true), fault);

    /// <summary>Lists of sequences write an unknown date as ? or 2021-03-XX.</summary>
    private static bool IsUnknown(ReadOnlySpan<char> cell) =>
        CellText.IsMissing(cell) || cell is "?" or "NaT" || cell.EndsWith("-XX");

    // Data frames write a year as 2024.0.
    private string Part(int row, int column)
    {
        ReadOnlySpan<char> cell = grid[row, column];
        bool isDecimal = IsJoined && cell.ContainsAny(".,Ee");
        return isDecimal && (IsWhole(cell, '.', out double value) || IsWhole(cell, ',', out value))
            ? Wording.Show(value, "R")
            : cell.ToString();
    }

    private static bool IsWhole(ReadOnlySpan<char> cell, char decimalMark, out double value) =>
        NumberText.TryRead(cell, decimalMark, out value) && double.IsInteger(value);
}
