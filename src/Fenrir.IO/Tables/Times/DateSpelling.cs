using System.Globalization;

namespace Fenrir.IO;

/// <summary>
/// Reads dates as people and spreadsheets write them: 2/7/14 9:30 PM, 31.01.2024, 31 Jan 2024, Feb 1983.
/// </summary>
internal static class DateSpelling
{
    /// <summary>No spelling of a date and a time is longer.</summary>
    private const int Longest = 64;

    /// <summary>Two-digit years start at 1969. POSIX fixes this, so a file means the same in every year.</summary>
    private const int FirstShortYear = 69;

    private const int LastDay = 31;

    private static readonly char[] Separators = ['/', '.', '-', ' ', ','];

    private static readonly string[] ClockFormats = ["H:mmK", "H:mm:ss.FFFFFFFK", "h:mmtt", "h:mm:sstt"];

    /// <param name="text">A cell that is not a number.</param>
    /// <param name="order">
    /// "dmy", "mdy" or "ymd". It applies only where neither a month's name nor a leading year shows the order.
    /// </param>
    /// <param name="time">The time, if there is one.</param>
    public static bool TryRead(string text, string order, out TimePoint time)
    {
        time = default;
        if (text.Length > Longest)
        {
            return false;
        }

        int clock = ClockStart(text);
        string dateText = clock < 0 ? text : text[..clock].TrimEnd('T');
        string[] parts = dateText.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        bool monthWithClock = parts.Length == 2 && clock >= 0;
        if (
            monthWithClock
            || Arrange(parts, order) is not { } found
            || !TryDate(found.Year, found.Month, found.Day, out DateTime midnight)
        )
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

    /// <summary>Reads Nov-23 or 23-Nov as a month, though either could be a day of an unknown year.</summary>
    public static TimePoint? ShortMonth(string text)
    {
        string[] parts = text.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        if (parts.Length == 2 && char.IsLetter(parts[1][0]))
        {
            Array.Reverse(parts);
        }

        return
            parts is [var month, { Length: 2 } year]
            && char.IsLetter(month[0])
            && TryDate(year, month, "1", out DateTime first)
            ? TimePoint.FromDateTime(first, TimeKind.Month)
            : default(TimePoint?);
    }

    /// <summary>Where the hour begins, or -1 if there is no time of day.</summary>
    private static int ClockStart(string text)
    {
        int start = text.IndexOf(':', StringComparison.Ordinal);
        while (start > 0 && char.IsAsciiDigit(text[start - 1]))
        {
            start--;
        }

        return start;
    }

    /// <summary>Which part is which. Two parts are a month, which stands for its first day.</summary>
    private static (string Year, string Month, string Day)? Arrange(string[] parts, string order) =>
        parts switch
        {
            [{ Length: 4 } year, var month, var day] when char.IsAsciiDigit(year[0]) => (year, month, day),
            [var month, var day, var year] when char.IsLetter(month[0]) => (year, month, day),
            [var year, var month, var day] when order == "ymd" && day.Length <= 2 => (year, month, day),
            [var day, var month, var year] when order != "mdy" || char.IsLetter(month[0]) => (year, month, day),
            [var month, var day, var year] => (year, month, day),
            [{ Length: 4 } year, var month] when char.IsAsciiDigit(year[0]) => (year, month, "1"),
            [var month, { Length: 4 } year] => (year, month, "1"),

            // Feb-83 is a month, but Feb-12 may be a day.
            [var month, var year] when char.IsLetter(month[0]) && Whole(year) > LastDay => (year, month, "1"),
            _ => null,
        };

    private static bool TryDate(string yearText, string monthText, string dayText, out DateTime date)
    {
        int year = yearText.Length is 2 or 4 ? Whole(yearText) : -1;
        int month = Month(monthText);
        int day = Whole(dayText);
        if (yearText.Length == 2 && year >= 0)
        {
            year += year < FirstShortYear ? 2000 : 1900;
        }

        bool valid = year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        date = valid ? new DateTime(year, month, day) : default;
        return valid;
    }

    private static bool TryClock(DateTime midnight, string clock, out TimePoint time)
    {
        string compact = string.Concat(clock.Where(letter => !char.IsWhiteSpace(letter)));
        compact = compact.Replace("UTC", "Z", StringComparison.Ordinal).Replace("GMT", "Z", StringComparison.Ordinal);
        string whole = midnight.ToString("yyyy-MM-dd ", CultureInfo.InvariantCulture) + compact;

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

    /// <summary>A month from its number, or from three or more letters of its name. Below 1 if it is neither.</summary>
    private static int Month(string text)
    {
        if (text.Length < 3)
        {
            return Whole(text);
        }

        string[] names = DateTimeFormatInfo.InvariantInfo.MonthNames;
        return 1 + Array.FindIndex(names, name => name.StartsWith(text, StringComparison.OrdinalIgnoreCase));
    }
}
