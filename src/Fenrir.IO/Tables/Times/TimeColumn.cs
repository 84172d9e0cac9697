namespace Fenrir.IO;

/// <summary>
/// Reads a column of times. What one cell leaves in doubt is settled from the whole column, or refused.
/// </summary>
internal sealed class TimeColumn(Grid grid, int[] columns, NumberReader numbers, TableRequest request)
{
    private readonly TimeCells cells = new(grid, columns);

    public static bool IsTime(string cell) =>
        NumberText.IsNumber(cell)
        || TimePoint.TryParse(cell, out _)
        || PeriodText.Parse(cell) is not null
        || DateSpelling.ShortMonth(cell) is not null
        || IsDate(cell);

    public static InputException Mixed(TimeCells cells, int row, int earlier, string kinds) =>
        cells.Refuse(
            row,
            $"follows {CellText.Quote(cells[earlier])}, so the column mixes {kinds}. Write every time the same way."
        );

    public TimePoint[] Read(int[] rows)
    {
        if (rows.Length == 0)
        {
            return [];
        }

        if (Array.FindIndex(rows, cells.IsMissing) is >= 0 and int gap)
        {
            throw new InputException(
                $"{cells.Place(rows[gap])}: the time is missing. Give every sample a time, or remove the row."
            );
        }

        TimeKind? period = PeriodChoice.Settle(cells, request);
        TimePoint[] times = Array.ConvertAll(rows, row => Read(row, period));
        RequireOneKind(rows, times);
        if (!times[0].IsCalendar && request.TimeAs is null && request.Fit is null)
        {
            DatesAsNumbers.Warn(cells, times, request);
        }

        return times;
    }

    public static bool IsDate(string cell) =>
        DateSpelling.TryRead(cell, "dmy", out _) || DateSpelling.TryRead(cell, "mdy", out _);

    private void RequireOneKind(int[] rows, TimePoint[] times)
    {
        int[] firstOfKind = [.. Enumerable.Range(0, times.Length).DistinctBy(i => times[i].Kind)];
        foreach (int later in firstOfKind)
        {
            foreach (int earlier in firstOfKind.Where(i => i < later && times[i].Mismatch(times[later]) is not null))
            {
                string kinds =
                    times[later].IsCalendar != times[earlier].IsCalendar ? "numbers and dates"
                    : times[later].Kind.IsPeriod() ? "kinds of period"
                    : "times with and without an offset from UTC";
                throw Mixed(cells, rows[later], rows[earlier], kinds);
            }
        }

        int coarsest = firstOfKind.MinBy(i => times[i].Kind);
        if (firstOfKind.Length > 1 && times[coarsest].Kind.IsPeriod())
        {
            request.Say(
                TableCodes.OpenReading,
                $"Check {cells.Place(rows[coarsest])}: {CellText.Quote(cells[rows[coarsest]])} and others like it were "
                    + "read as their first day, since other times are finer. Complete them, or remove their rows."
            );
        }
    }

    private TimePoint Read(int row, TimeKind? period)
    {
        string cell = cells[row];
        TimePoint time = ReadPeriod(row, cell, period) ?? ReadPoint(row, cell);
        if (request.TimeAs is not { } asked || time.Kind == asked)
        {
            return time;
        }

        // Days fall within any period, and months within quarters.
        bool fallsWithin = time.Kind >= TimeKind.Date || (time.Kind, asked) is (TimeKind.Month, TimeKind.Quarter);
        TimePoint? holding =
            asked.IsPeriod() && fallsWithin ? CalendarPeriod.Holding(asked, time.ToDateTime()) : default(TimePoint?);
        string wanted = asked.IsPeriod() ? $"{WeekCalendar.NameOf(asked)} with its year" : "number";
        return holding ?? throw cells.Refuse(row, $"is no {wanted}. Correct it, or check {PeriodChoice.Option}.");
    }

    private TimePoint? ReadPeriod(int row, string cell, TimeKind? period)
    {
        if (PeriodText.Parse(cell) is not { } text)
        {
            return period == TimeKind.Month ? DateSpelling.ShortMonth(cell) : default(TimePoint?);
        }

        // W marks weeks of either kind.
        bool takesColumns = text.Marked is null || (text.Marked == TimeKind.IsoWeek && period == TimeKind.EpiWeek);
        bool isMonthOfQuarter = period == TimeKind.Quarter && text is { Marked: null, Digits.Length: > 1 };
        if ((takesColumns ? period : text.Marked) is not { } kind || isMonthOfQuarter)
        {
            return default(TimePoint?);
        }

        return text.As(kind)
            ?? throw cells.Refuse(
                row,
                $"is not a time, since {text.Year} has no {WeekCalendar.NameOf(kind)} {text.Number}. "
                    + $"Correct it, or give {PeriodChoice.Option}."
            );
    }

    private TimePoint ReadPoint(int row, string cell)
    {
        if (!cells.IsJoined && numbers.TryNumber(row, columns[0], out double number))
        {
            return TimePoint.FromNumber(number);
        }

        if (TimePoint.TryParse(cell, out TimePoint time))
        {
            return time;
        }

        if (request.DateOrder is null && DayOrder.Agreed(cell) is { } agreed)
        {
            return agreed;
        }

        if (request.DateOrder is null && IsDate(cell))
        {
            request.DateOrder = DayOrder.Settle(cells, row, request);
        }

        return request.DateOrder is { } order && DateSpelling.TryRead(cell, order, out time)
            ? time
            : throw NotTime(row, cell);
    }

    private InputException NotTime(int row, string cell)
    {
        if (DateSpelling.ShortMonth(cell) is not null)
        {
            return cells.Refuse(
                row,
                "could be a month, or a day with no year. "
                    + "Write the year in full, or give --time-as month (TableOptions.TimeAs)."
            );
        }

        string inOrder = request.DateOrder is { } order ? $" in the order {order}" : "";
        string otherOrder = IsDate(cell) ? " For another order, give --date-order (TableOptions.DateOrder)." : "";
        return cells.Refuse(
            row,
            $"is not a time{inOrder}. Write a number, or a date such as 1983-02, 2024-W05, 2024-05-31 or "
                + $"2015-11-01T15:00:00; or remove the row if it is not a sample.{otherOrder}"
        );
    }
}
