using System.Globalization;

namespace Fenrir.IO;

/// <summary>Warns of times that were read as plain numbers, but look like dates or periods.</summary>
internal static class DatesAsNumbers
{
    public static void Warn(TimeCells cells, TimePoint[] times, TableRequest request)
    {
        if (Doubt(cells, times) is { } doubt)
        {
            request.Say(TableCodes.OpenReading, $"Check column '{cells.Name}': times such as {times[0]} {doubt}");
        }
    }

    private static string? Doubt(TimeCells cells, TimePoint[] times)
    {
        if (Array.TrueForAll(times, IsCompactDate))
        {
            return "look like dates but were read as plain numbers, which jump between months and years. "
                + "Write dates as 2024-01-31.";
        }

        if (cells.Name.Contains("date", StringComparison.OrdinalIgnoreCase) && Array.TrueForAll(times, IsSerialDate))
        {
            return "look like a spreadsheet's serial dates, and were read as plain numbers of days. "
                + "To see dates, format the column as dates and save again.";
        }

        return LookLikePeriods(cells)
            ? "look like a year and a week or month, but were read as plain numbers, which jump between years. "
                + $"Give {PeriodChoice.Option}."
            : null;
    }

    /// <summary>Whether all are such as 202405, or such as 2023.9 with a 2023.10 or 2023.11 among them.</summary>
    private static bool LookLikePeriods(TimeCells cells)
    {
        const int October = 10;
        const int CompactLength = 6;
        static bool IsCompact(string cell) => cell.Split('.', ',')[0].Length == CompactLength;
        static bool IsLateMonth(string cell) =>
            PeriodText.Parse(cell)!.Number is >= October and <= CalendarPeriod.MonthsInYear;
        return cells.Distinct().All(cell => PeriodText.Parse(cell) is { Number: <= WeekCalendar.LastWeek })
            && cells.Distinct().Any(cell => IsCompact(cell) || IsLateMonth(cell));
    }

    /// <summary>Whether a number reads as 20240131, in the years 1900 to 2100.</summary>
    private static bool IsCompactDate(TimePoint time) =>
        time.Value is >= 1900_01_01 and <= 2100_12_31
        && DateTime.TryParseExact(
            time.ToString(),
            "yyyyMMdd",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out _
        );

    /// <summary>Whether a number is a spreadsheet's count of days for a date from 1954 to 2119.</summary>
    private static bool IsSerialDate(TimePoint time) => time.Value is > 20_000 and < 80_000;
}
