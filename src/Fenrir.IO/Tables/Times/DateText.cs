using System.Globalization;
using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>Reads dates as people and spreadsheets write them: 2/7/14 9:30 PM, 31.01.2024, Feb 1983.</summary>
internal static partial class DateText
{
    /// <summary>No spelling of a date and a time is longer.</summary>
    private const int Longest = 64;

    /// <summary>Feb-83 is a month, but up to Feb-31 may be a day.</summary>
    private const int LastDay = 31;

    // Any mark between the parts is first made a space. Short years are 1950 to 2049, until their column moves them.
    private static readonly string[] Named = ["yyyy MMM d", "MMM d yyyy", "d MMM yyyy", "MMM d yy"];
    private static readonly string[] Plain = ["yyyy M d", .. Named, "dMMMyyyy", "dMMMyy"];
    private static readonly string[] Months = ["yyyy M", "M yyyy", "MMM yyyy", "yyyy MMM"];
    private static readonly DateTimeFormatInfo Invariant = DateTimeFormatInfo.InvariantInfo;
    private static readonly char[] Marks = ['-', '/', '.', ',', ' ', '年', '月', '日'];
    private static readonly Dictionary<string, string[]> Ordered = new()
    {
        ["dmy"] = [.. Plain, "d M yyyy", "d M yy", "d MMM yy"],
        ["mdy"] = [.. Plain, "M d yyyy", "M d yy", "d MMM yy"],
        ["ymd"] = [.. Plain, "yy M d", "yy MMM d"],
    };

    /// <summary>Whether a cell is a time of any kind, by any rule.</summary>
    public static bool IsTime(Cell cell) =>
        cell.Words is { } text
            ? Numeral.Of(cell).IsNumber
                || PeriodText.Parse(text) is not null
                || (Read(text, "dmy") ?? Read(text, "mdy") ?? ShortMonth(text)) is not null
            : !cell.IsEmpty;

    /// <summary>The order is "dmy", "mdy" or "ymd", for where no month's name or leading year shows it.</summary>
    public static Moment? Read(string text, string order)
    {
        Match clock = Clock().Match(text.Length > Longest ? "" : text);
        string date = Spaced(clock.Success ? text[..clock.Index] : text);
        DateTime? day = Parse(date, Ordered[order]);
        return clock.Success ? (day is null ? null : At(day.Value, clock.Groups["time"].Value))
            : day is not null ? new(day.Value, TimeKind.Date)
            : Parse(date, Months) is { } first ? new(first, TimeKind.Month)
            : ShortMonth(text) is { } month && month.Clock.Year % 100 > LastDay ? month
            : null;
    }

    /// <summary>Reads Nov-23 or 23-Nov as a month, though either could be a day of an unknown year.</summary>
    public static Moment? ShortMonth(string text) =>
        Parse(Spaced(text), "MMM yy", "yy MMM") is { } first ? new(first, TimeKind.Month) : null;

    /// <summary>Reads 20231218, in the years in which a number may be a date.</summary>
    public static Moment? Compact(string text) =>
        Parse(text, "yyyyMMdd") is { } day && PeriodText.IsYear(day.Year) ? new(day, TimeKind.Date) : null;

    public static bool HasShortYear(string text) => !FullYear().IsMatch(text);

    /// <summary>The first year of a season such as 2015-16 or 2015/2016.</summary>
    public static int? Season(string text) =>
        text is [_, _, _, _, '-' or '/' or '–', .. { Length: 2 or 4 } next]
        && int.TryParse(text[..4], NumberStyles.None, CultureInfo.InvariantCulture, out int first)
        && Ends(Show(first + 1), next)
            ? first
            : null;

    private static DateTime? Parse(string text, params string[] formats) =>
        DateTime.TryParseExact(text, formats, Invariant, DateTimeStyles.None, out DateTime date) ? date : null;

    private static string Spaced(string date) =>
        date.Length > Longest ? "" : string.Join(' ', date.Split(Marks).Map(Short).Filter(part => part != ""));

    /// <summary>A month's name keeps three letters, an ordinal its digits, and a day of the week nothing.</summary>
    private static string Short(string word) =>
        word.Length < 3 ? word
        : char.IsAsciiDigit(word[0]) ? (IsAny(word[^2..], "st", "nd", "rd", "th") ? word[..^2] : word)
        : Invariant.MonthNames.Any(name => Starts(name, word)) ? word[..3]
        : Invariant.DayNames.Any(name => Starts(name, word)) ? ""
        : word;

    private static Moment? At(DateTime day, string clock)
    {
        // The day is fixed, so that today's date plays no part.
        string text = $"2000-01-15 {clock.Replace("UTC", "Z")}";

        return !DateTime.TryParse(text, Invariant, DateTimeStyles.AdjustToUniversal, out DateTime time) ? null
            : time.Kind != DateTimeKind.Utc ? new(day + time.TimeOfDay, TimeKind.Clock)
            : day.Year is 1 or 9999 || !DateTimeOffset.TryParse(text, Invariant, out DateTimeOffset zoned) ? null
            : new(day + zoned.TimeOfDay, TimeKind.Utc, zoned.Offset);
    }

    [GeneratedRegex("[T ](?<time>[0-9]{1,2}:[0-9]{2}.*)$")]
    private static partial Regex Clock();

    [GeneratedRegex("^[^:]*[0-9]{4}")]
    private static partial Regex FullYear();
}
