using System.Globalization;

namespace Fenrir.IO;

/// <summary>Reads dates as people and spreadsheets write them: 2/7/14 9:30 PM, 31.01.2024, 31 Jan 2024, Feb 1983.</summary>
internal static class DateSpelling
{
    private static readonly string[] ClockFormats = ["H:mmK", "H:mm:ss.FFFFFFFK", "h:mmtt", "h:mm:sstt"];

    /// <param name="text">A cell that is not a number.</param>
    /// <param name="order">"dmy", "mdy" or "ymd". It applies only where neither a month's name nor a leading year shows the order.</param>
    /// <param name="time">The time, if there is one.</param>
    public static bool TryRead(string text, string order, out TimePoint time)
    {
        time = default;
        if (text.Length > 64)
        {
            return false;
        }

        int clock = text.IndexOf(':', StringComparison.Ordinal);
        while (clock > 0 && char.IsAsciiDigit(text[clock - 1]))
        {
            clock--;
        }

        string[] parts = (clock < 0 ? text : text[..clock].TrimEnd('T')).Split(
            ['/', '.', '-', ' ', ','],
            StringSplitOptions.RemoveEmptyEntries
        );
        (string Year, string Month, string Day)? date = parts switch
        {
            [{ Length: 4 } year, var month, var day] when char.IsAsciiDigit(year[0]) => (year, month, day),
            [var month, var day, var year] when char.IsLetter(month[0]) => (year, month, day),
            [var year, var month, var day] when order == "ymd" && day.Length <= 2 => (year, month, day),
            [var day, var month, var year] when order != "mdy" || char.IsLetter(month[0]) => (year, month, day),
            [var month, var day, var year] => (year, month, day),
            [{ Length: 4 } year, var month] when clock < 0 && char.IsAsciiDigit(year[0]) => (year, month, "1"),

            // Feb-83 is a month, but Feb-12 may be a day.
            [var month, var year]
                when clock < 0 && (year.Length == 4 || (char.IsLetter(month[0]) && Whole(year) > 31)) => (
                year,
                month,
                "1"
            ),
            _ => null,
        };
        if (date is not { } found || !TryDate(found.Year, found.Month, found.Day, out DateTime midnight))
        {
            return false;
        }

        if (clock < 0)
        {
            time = TimePoint.FromDateTime(midnight, parts.Length == 2 ? TimeKind.Month : TimeKind.Date);
            return true;
        }

        return TryClock(midnight, text[clock..], out time);
    }

    private static bool TryDate(string yearText, string monthText, string dayText, out DateTime date)
    {
        int year = yearText.Length is 2 or 4 ? Whole(yearText) : -1;
        int month = Month(monthText);
        int day = Whole(dayText);

        // The POSIX rule, fixed so that a file means the same in every year and culture.
        year += yearText.Length == 2 && year >= 0 ? (year < 69 ? 2000 : 1900) : 0;
        bool valid = year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        date = valid ? new DateTime(year, month, day) : default;
        return valid;
    }

    private static bool TryClock(DateTime midnight, string clock, out TimePoint time)
    {
        string whole =
            midnight.ToString("yyyy-MM-dd ", CultureInfo.InvariantCulture)
            + string.Concat(clock.Where(letter => !char.IsWhiteSpace(letter)))
                .Replace("UTC", "Z", StringComparison.Ordinal)
                .Replace("GMT", "Z", StringComparison.Ordinal);

        // Databases write an offset as hours alone.
        whole += whole is [.., '+' or '-', _, _] ? ":00" : "";
        bool valid = DateTime.TryParseExact(
            whole,
            [.. ClockFormats.Select(format => "yyyy-MM-dd " + format)],
            CultureInfo.InvariantCulture,
            DateTimeStyles.AdjustToUniversal,
            out DateTime read
        );
        time = TimePoint.FromDateTime(read, read.Kind == DateTimeKind.Utc ? TimeKind.Utc : TimeKind.Clock);
        return valid;
    }

    private static int Whole(string text) =>
        text.Length <= 4 && NumberText.TryDigits(text, out long value) ? (int)value : -1;

    private static int Month(string text) =>
        text.Length < 3
            ? Whole(text)
            : 1
                + Array.FindIndex(DateTimeFormatInfo.InvariantInfo.MonthNames, name =>
                    name.StartsWith(text, StringComparison.OrdinalIgnoreCase)
                );
}
