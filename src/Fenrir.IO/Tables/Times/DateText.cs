using System.Globalization;
using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>
/// Reads dates as people and spreadsheets write them: 2/7/14 9:30 PM, 31.01.2024, 31 Jan 2024, Feb 1983.
/// </summary>
internal static partial class DateText
{
    /// <summary>No spelling of a date and a time is longer.</summary>
    private const int Longest = 64;

    /// <summary>Feb-83 is a month, but up to Feb-31 may be a day.</summary>
    private const int LastDay = 31;

    // Any mark between the parts is first made a space. Short years are 1950 to 2049, until their column moves them.
    private static readonly string[] Plain = ["yyyy M d", "yyyy MMM d", "MMM d yyyy", "d MMM yyyy", "MMM d yy"];
    private static readonly string[] Months = ["yyyy M", "M yyyy", "MMM yyyy", "yyyy MMM"];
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
                || Read(text, "dmy") is not null
                || Read(text, "mdy") is not null
                || PeriodText.Parse(text) is not null
                || ShortMonth(text) is not null
            : !cell.IsEmpty;

    /// <param name="text">A cell that is not a number.</param>
    /// <param name="order">"dmy", "mdy" or "ymd", for where neither a month's name nor a leading year shows it.</param>
    public static Moment? Read(string text, string order)
    {
        Match clock = Clock().Match(text.Length > Longest ? "" : text);
        string date = Spaced(clock.Success ? text[..clock.Index] : text);
        if (Parse(date, Ordered[order]) is { } day)
        {
            return clock.Success ? At(day, clock.Groups["time"].Value) : new(day, TimeKind.Date);
        }

        Moment? month = Parse(date, Months) is { } first ? new(first, TimeKind.Month) : null;
        return clock.Success
            ? null
            : month ?? (ShortMonth(text) is { Clock.Year: var year } named && year % 100 > LastDay ? named : null);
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
        SeasonShape().Match(text) is { Success: true, Groups: var parts }
        && int.Parse(parts[1].Value, CultureInfo.InvariantCulture) is var first
        && Wording.Show(first + 1).EndsWith(parts[2].Value, StringComparison.Ordinal)
            ? first
            : null;

    private static DateTime? Parse(string text, params string[] formats) =>
        DateTime.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date)
            ? date
            : null;

    private static string Spaced(string date) =>
        date.Length > Longest ? "" : MonthName().Replace(Marks().Replace(date, " ").Trim(), "$1");

    private static Moment? At(DateTime day, string clock)
    {
        // The day is fixed, so that today's date plays no part.
        string text = $"2000-01-15 {clock.Replace("UTC", "Z", StringComparison.Ordinal)}";
        return !DateTime.TryParse(
                text,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AdjustToUniversal,
                out DateTime time
            )
                ? null
            : time.Kind != DateTimeKind.Utc ? new(day + time.TimeOfDay, TimeKind.Clock)
            : DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out DateTimeOffset zoned)
            && day.Year is > 1 and < 9999
                ? new(day + zoned.TimeOfDay, TimeKind.Utc, zoned.Offset)
            : null;
    }

    [GeneratedRegex("[T ](?<time>[0-9]{1,2}:[0-9]{2}.*)$")]
    private static partial Regex Clock();

    [GeneratedRegex("[-/., ]+")]
    private static partial Regex Marks();

    [GeneratedRegex(
        @"\b([a-z]{3})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex MonthName();

    [GeneratedRegex("^[^:]*[0-9]{4}")]
    private static partial Regex FullYear();

    [GeneratedRegex("^([0-9]{4})[-/–]([0-9]{2}|[0-9]{4})$")]
    private static partial Regex SeasonShape();
}
