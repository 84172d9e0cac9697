using System.Globalization;

namespace Fenrir;

/// <summary>
/// Quarters, months and weeks, numbered within their year. Each stands for its first midnight. In both calendars of
/// weeks, a week belongs to the year that has its fourth day.
/// </summary>
internal static class CalendarPeriod
{
    public const int DaysInWeek = 7;
    public const int MonthsInQuarter = 3;
    public const int MonthsInYear = 12;

    /// <summary>From the first day of a week to its fourth.</summary>
    private const int DaysToMidweek = 3;

    // The weeks of the years 1 and 9999 may reach past the calendar.
    private const int FirstYear = 2;
    private const int LastYear = 9998;

    private const int DigitsInYear = 4;

    private static readonly (TimeKind Kind, string Mark, string Digits)[] Spellings =
    [
        (TimeKind.Quarter, "Q", "0"),
        (TimeKind.IsoWeek, "-W", "00"),
        (TimeKind.EpiWeek, "-EW", "00"),
    ];

    public static bool IsWeek(this TimeKind kind) => kind is TimeKind.IsoWeek or TimeKind.EpiWeek;

    public static bool IsPeriod(this TimeKind kind) => kind is > TimeKind.Number and < TimeKind.Date;

    /// <summary>The period of this number, or null if its year has none.</summary>
    public static TimePoint? Find(TimeKind kind, int year, int number)
    {
        if (year is < FirstYear or > LastYear || number < 1 || number > CountIn(kind, year))
        {
            return default(TimePoint?);
        }

        DateTime start = kind.IsWeek()
            ? FirstWeek(kind, year).AddDays(DaysInWeek * (number - 1))
            : new DateTime(year, 1, 1).AddMonths(MonthsIn(kind) * (number - 1));
        return TimePoint.FromDateTime(start, kind);
    }

    public static int CountIn(TimeKind kind, int year) =>
        kind.IsWeek()
            ? (FirstWeek(kind, year + 1) - FirstWeek(kind, year)).Days / DaysInWeek
            : MonthsInYear / MonthsIn(kind);

    /// <summary>The period in which a date falls, or null at the very ends of the calendar.</summary>
    public static TimePoint? Holding(TimeKind kind, DateTime date)
    {
        if (date.Year is < FirstYear or > LastYear)
        {
            return default(TimePoint?);
        }

        (int year, int number) = Numbers(kind, date);
        return Find(kind, year, number);
    }

    /// <summary>A quarter or a week, as 2024Q1, 2024-W01 or 2024-EW01.</summary>
    public static string Spell(TimeKind kind, DateTime start)
    {
        (int year, int number) = Numbers(kind, start);
        (_, string mark, string digits) = Array.Find(Spellings, spelling => spelling.Kind == kind);
        return Wording.Show(year, "0000") + mark + Wording.Show(number, digits);
    }

    /// <summary>Reads what <see cref="Spell"/> writes.</summary>
    public static TimePoint? Parse(ReadOnlySpan<char> text)
    {
        foreach ((TimeKind kind, string mark, string digits) in Spellings)
        {
            if (
                text.Length == DigitsInYear + mark.Length + digits.Length
                && text[DigitsInYear..].StartsWith(mark)
                && TryWhole(text[..DigitsInYear], out int year)
                && TryWhole(text[^digits.Length..], out int number)
            )
            {
                return Find(kind, year, number);
            }
        }

        return default(TimePoint?);
    }

    private static bool TryWhole(ReadOnlySpan<char> digits, out int value) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out value);

    private static int MonthsIn(TimeKind kind) => kind == TimeKind.Quarter ? MonthsInQuarter : 1;

    private static (int Year, int Number) Numbers(TimeKind kind, DateTime date)
    {
        if (!kind.IsWeek())
        {
            return (date.Year, ((date.Month - 1) / MonthsIn(kind)) + 1);
        }

        DateTime midweek = WeekStart(kind, date).AddDays(DaysToMidweek);
        return (midweek.Year, ((midweek.DayOfYear - 1) / DaysInWeek) + 1);
    }

    private static DateTime FirstWeek(TimeKind kind, int year) =>
        WeekStart(kind, new DateTime(year, 1, 1).AddDays(DaysToMidweek));

    private static DateTime WeekStart(TimeKind kind, DateTime date)
    {
        DayOfWeek first = kind == TimeKind.IsoWeek ? DayOfWeek.Monday : DayOfWeek.Sunday;
        return date.Date.AddDays(-((date.DayOfWeek - first + DaysInWeek) % DaysInWeek));
    }
}
