namespace Fenrir.IO;

/// <summary>Statistical offices give each year or quarter a column, so that no column is the time.</summary>
internal static class TimesInHeader
{
    private const int LeastTimes = 2;

    /// <summary>Says how to read such a table, unless the request has named its times.</summary>
    public static void Check(Grid grid, TableRequest request)
    {
        if (!AreIn(grid) || ColumnNames.IsOwnHeader(grid.Columns))
        {
            return;
        }

        string found = $"the header holds times, such as {CellText.Quote(grid.Columns.Skip(1).First(IsCalendar))}";
        string corner = grid.Columns[0];
        string mend =
            corner.Length > 0
                ? $"To read them as the times, name the header by its first cell: --time {CellText.Quote(corner)}."
                : "To read them as the times, fill in the header's first cell, and give that name to --time.";
        if (request.Time is not { } time)
        {
            request.Say(
                TableCodes.OpenReading,
                $"Check {grid.Source.Name}: {found}, which were taken for names. {mend}"
            );
        }
        else if (!TimeCells.PartsOf(time).Append(time).Any(name => grid.Has(name) || grid.Turn().Has(name)))
        {
            string unknown = grid.Unknown(time, "--time").Message;
            throw new InputException($"{unknown} Here {found}. {mend}");
        }
    }

    /// <summary>Whether the header ends in calendar times, after any columns that describe the rows.</summary>
    public static bool AreIn(Grid grid)
    {
        // Numbered taxa may be in the range of years, but not all of them.
        IEnumerable<string> times = grid.Columns.Skip(1).Where(TimeColumn.IsTime);
        return IsCalendar(grid.Columns[^1]) && times.All(IsCalendar) && times.Count() >= LeastTimes;
    }

    private static bool IsCalendar(string name) =>
        NumberText.IsNumber(name) ? PeriodText.IsYear(name) : TimeColumn.IsTime(name);
}
