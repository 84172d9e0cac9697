using System.Globalization;
using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>A year and a number in it: 2024-W05 or Q3 2023, whose letters mark a kind; 2024-05; 202405.</summary>
internal sealed partial record PeriodText(int Year, string Digits, TimeKind? Marked, bool IsNumber)
{
    public const int LastWeek = 53;

    /// <summary>With a year outside these, a number is only a number.</summary>
    private const int FirstLikelyYear = 1800;
    private const int LastLikelyYear = 2200;

    public int Number => int.Parse(Digits, CultureInfo.InvariantCulture);

    public static bool IsYear(double number) =>
        double.IsInteger(number) && number is >= FirstLikelyYear and <= LastLikelyYear;

    public static PeriodText? Parse(string cell)
    {
        // Most times are numbers of days, which are far from any year.
        bool isSmall = int.TryParse(cell, CultureInfo.InvariantCulture, out int whole) && whole < 10 * FirstLikelyYear;
        if (isSmall || Shape().Match(cell) is not { Success: true } match)
        {
            return null;
        }

        string mark = match.Groups["mark"].Value.ToUpperInvariant();
        TimeKind? marked = mark switch
        {
            "W" or "WK" or "WEEK" or "KW" => TimeKind.IsoWeek,
            "EW" => TimeKind.EpiWeek,
            "Q" => TimeKind.Quarter,
            "M" => TimeKind.Month,
            _ => null,
        };
        int year = int.Parse(match.Groups["year"].ValueSpan, CultureInfo.InvariantCulture);
        bool isNumber = Numeral.Of(cell).IsNumber;
        bool likely = mark.Length > 0 ? marked is not null : !isNumber || IsYear(year);
        return likely ? new(year, match.Groups["number"].Value, marked, isNumber) : null;
    }

    /// <summary>The period, or null if the year has no such. 2023-04 is a month, and never a quarter.</summary>
    public TimePoint? As(TimeKind kind) =>
        kind == TimeKind.Quarter && Marked is null && Digits.Length > 1
            ? default(TimePoint?)
            : CalendarPeriod.Find(kind, Year, Number);

    /// <summary>Whether a bare number, or anything taken for a quarter, is in the range of a kind.</summary>
    public bool MayBe(TimeKind kind) =>
        Marked is not null
        || (!IsNumber && kind != TimeKind.Quarter)
        || (kind.IsWeek() ? Number is >= 1 and <= LastWeek : As(kind) is not null);

    // Data frames write 202405 as 202405.0.
    [GeneratedRegex(
        @"^(?:(?<year>[0-9]{4})[-_/., ]{0,3}(?<mark>[A-Za-z]{0,4})[-_ ]?(?<number>[0-9]{1,2})(?:[.,]0)?"
            + @"|(?<mark>[A-Za-z]{0,4}) ?(?<number>[0-9]{1,2})[-_/., ]{1,3}(?<year>[0-9]{4}))$"
    )]
    private static partial Regex Shape();
}
