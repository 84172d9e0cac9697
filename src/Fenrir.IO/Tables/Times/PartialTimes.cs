namespace Fenrir.IO;

/// <summary>Times that say too little: a date with no day among dates, or a week with no year.</summary>
internal static class PartialTimes
{
    /// <summary>
    /// Leaves out the dates that are too coarse for the period asked for. Among dates, 2021-03 is March and no week.
    /// </summary>
    public static int[] LeaveOutCoarse(TimeCells times, int[] rows, TableRequest request)
    {
        if (request.TimeAs is not { } asked || !asked.IsPeriod())
        {
            return rows;
        }

        bool IsCoarse(string cell) =>
            PeriodText.IsYear(cell)
            || (asked.IsWeek() && PeriodText.Parse(cell) is { Marked: null, Number: <= CalendarPeriod.MonthsInYear });
        HashSet<string> coarse = [.. times.Distinct().Where(IsCoarse)];
        if (coarse.Count == 0 || !times.Distinct().Any(IsFullDate))
        {
            return rows;
        }

        string fault = $"too little of a date to give its {WeekCalendar.NameOf(asked)}";
        return RowFilter.LeaveOut(rows, row => coarse.Contains(times[row]), fault, times.Place, request);
    }

    /// <summary>Warns of numbered weeks, months or quarters that start again as a column of years goes on.</summary>
    public static void WarnOfLostYears(
        Grid grid,
        int[] rows,
        OccasionColumns columns,
        TimePoint[] times,
        TableRequest request
    )
    {
        if (
            columns.Time is not [int time]
            || request.TimeAs is not null
            || request.Fit is not null
            || PeriodChoice.KindInName(grid.Columns[time]) is null
            || Array.Exists(times, point => point.IsCalendar || point.Value > WeekCalendar.LastWeek)
        )
        {
            return;
        }

        // Years that are series or covariates are meant to lie over each other.
        IEnumerable<int> others = Enumerable
            .Range(0, grid.Columns.Length)
            .Except([time, .. columns.Series, .. columns.Covariates]);
        foreach (
            int years in others.Where(column => ColumnNames.IsYear(grid.Columns[column])).Where(StartsAgain).Take(1)
        )
        {
            request.Say(
                TableCodes.OpenReading,
                $"Check column '{grid.Columns[time]}': its numbers start again with each '{grid.Columns[years]}', so "
                    + $"the years were mixed. To keep them in order, "
                    + $"give --time '{grid.Columns[years]}+{grid.Columns[time]}'."
            );
        }

        bool StartsAgain(int years)
        {
            double[] inOrder =
            [
                .. rows.Select((row, i) => (Year: grid[row, years].ToString(), times[i].Value))
                    .Where(at => PeriodText.IsYear(at.Year))
                    .Order()
                    .Select(at => at.Value),
            ];
            return !inOrder.SequenceEqual(inOrder.Order());
        }
    }

    private static bool IsFullDate(string cell) =>
        PeriodText.Parse(cell) is null
        && (TimePoint.TryParse(cell, out TimePoint time) ? time.Kind >= TimeKind.Date : TimeColumn.IsDate(cell));
}
