using System.Globalization;

namespace Fenrir.IO;

/// <summary>Reads a column of times. Day against month is settled from the whole column, or refused.</summary>
internal sealed class TimeColumn(Grid grid, int column, NumberReader numbers, TableRequest request)
{
    private const string Option = "--date-order dmy, mdy or ymd (TableOptions.DateOrder)";

    private string? order = request.DateOrder;

    public static bool IsTime(string cell) =>
        NumberText.IsNumber(cell)
        || TimePoint.TryParse(cell, out _)
        || DateSpelling.TryRead(cell, "dmy", out _)
        || DateSpelling.TryRead(cell, "mdy", out _);

    public TimePoint[] Read(int[] rows)
    {
        var times = new TimePoint[rows.Length];
        int lastClock = -1;
        for (int i = 0; i < rows.Length; i++)
        {
            times[i] = Read(rows[i]);
            if (times[i].IsCalendar != times[0].IsCalendar)
            {
                throw Mixed(rows[i], rows[0], "numbers and dates");
            }

            if (times[i].Kind >= TimeKind.Clock)
            {
                if (lastClock >= 0 && times[lastClock].Kind != times[i].Kind)
                {
                    throw Mixed(rows[i], rows[lastClock], "times with and without an offset from UTC");
                }

                lastClock = i;
            }
        }

        WarnOfDatesAsNumbers(times);
        return times;
    }

    private TimePoint Read(int row)
    {
        if (numbers.TryNumber(row, column, out double number))
        {
            return TimePoint.FromNumber(number);
        }

        if (TimePoint.TryParse(grid[row, column], out TimePoint time))
        {
            return time;
        }

        string cell = grid[row, column].ToString();
        if (order is null && Readings(cell, out _, out _) is { } agreed)
        {
            return agreed;
        }

        if (order is null && IsTime(cell))
        {
            order = SettleOrder(row);
        }

        return order is not null && DateSpelling.TryRead(cell, order, out time) ? time : throw NotTime(row, cell);
    }

    private InputException NotTime(int row, string cell)
    {
        string place = grid.Place(row, column);
        if (CellText.IsMissing(cell))
        {
            return new($"{place}: the time is missing. Give every sample a time, or remove the row.");
        }

        string inOrder = order is null ? "" : $" in the order {order}";
        return new(
            $"{place}: {CellText.Quote(cell)} is not a time{inOrder}. "
                + "Write a number, or a date such as 1983-02, 2024-05-31 or 2015-11-01T15:00:00; "
                + "or remove the row if it is not a sample."
        );
    }

    /// <summary>The time, if day-first and month-first agree on it.</summary>
    private static TimePoint? Readings(string cell, out bool dayFirst, out bool monthFirst)
    {
        dayFirst = DateSpelling.TryRead(cell, "dmy", out TimePoint byDay);
        monthFirst = DateSpelling.TryRead(cell, "mdy", out TimePoint byMonth);
        return dayFirst && monthFirst && byDay == byMonth ? byDay : default(TimePoint?);
    }

    private string SettleOrder(int askingRow)
    {
        // The first row that can only be read day first, and the first that can only be read month first.
        int byDay = -1;
        int byMonth = -1;
        for (int row = 0; row < grid.RowCount; row++)
        {
            Readings(grid[row, column].ToString(), out bool dayFirst, out bool monthFirst);
            byDay = byDay < 0 && dayFirst && !monthFirst ? row : byDay;
            byMonth = byMonth < 0 && monthFirst && !dayFirst ? row : byMonth;
        }

        if (byDay >= 0 && byMonth >= 0)
        {
            throw Mixed(Math.Max(byDay, byMonth), Math.Min(byDay, byMonth), "day-first and month-first dates");
        }

        if (byDay < 0 && byMonth < 0)
        {
            throw new InputException(
                $"{grid.Place(askingRow, column)}: "
                    + $"{CellText.Quote(grid[askingRow, column])} could have the day or the month first, "
                    + $"and no other date shows which. Write dates as 2014-02-07, or give {Option}."
            );
        }

        int witness = Math.Max(byDay, byMonth);
        string settled = byDay >= 0 ? "dmy" : "mdy";
        DateSpelling.TryRead(grid[witness, column].ToString(), settled, out TimePoint example);
        string leading = byDay >= 0 ? "day" : "month";
        request.Notes.Add(
            $"Read dates with the {leading} first: {CellText.Quote(grid[witness, column])} is {example}. "
                + $"If that is wrong, give {Option}."
        );
        return settled;
    }

    private InputException Mixed(int row, int earlier, string kinds) =>
        new(
            $"{grid.Place(row, column)}: "
                + $"{CellText.Quote(grid[row, column])} follows {CellText.Quote(grid[earlier, column])}, "
                + $"so the column mixes {kinds}. Write every time the same way."
        );

    /// <summary>Whether a number reads as 202401 or 20240131, in the years 1900 to 2100.</summary>
    private static bool IsCompactDate(TimePoint time) =>
        time.Value is (>= 1900_01 and <= 2100_12) or (>= 1900_01_01 and <= 2100_12_31)
        && DateTime.TryParseExact(
            time.ToString(),
            ["yyyyMMdd", "yyyyMM"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out _
        );

    /// <summary>Whether a number is a spreadsheet's count of days for a date from 1954 to 2119.</summary>
    private static bool IsSerialDate(TimePoint time) => time.Value is > 20_000 and < 80_000;

    private void WarnOfDatesAsNumbers(TimePoint[] times)
    {
        string name = grid.Columns[column];
        if (times.Length == 0 || times[0].IsCalendar)
        {
            return;
        }

        if (Array.TrueForAll(times, IsCompactDate))
        {
            request.Notes.Add(
                $"Check column '{name}': times such as {times[0]} look like dates but were read as plain numbers, "
                    + "which jump between months and years. Write dates as 2024-01-31."
            );
        }
        else if (name.Contains("date", StringComparison.OrdinalIgnoreCase) && Array.TrueForAll(times, IsSerialDate))
        {
            request.Notes.Add(
                $"Check column '{name}': times such as {times[0]} look like a spreadsheet's serial dates, "
                    + "and were read as plain numbers of days. "
                    + "To see dates, format the column as dates and save again."
            );
        }
    }
}
