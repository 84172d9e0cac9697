using System.Globalization;
using System.Text.Json.Serialization;

namespace Fenrir;

/// <summary>
/// When a sample was taken: a plain number, or a point on the calendar. A quarter, month or week stands for its first
/// midnight. In JSON it is its text.
/// </summary>
[JsonConverter(typeof(TimePointJsonConverter))]
public readonly partial struct TimePoint : IEquatable<TimePoint>, IComparable<TimePoint>, IComparable
{
    private static readonly string[] ClockFormats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd HH:mmK",
    ];

    internal TimePoint(double value, TimeKind kind)
    {
        // Adding zero turns −0 into 0, so equal times print alike.
        Value = value + 0.0;
        Kind = kind;
    }

    /// <summary>The number itself, or for a calendar time the seconds since 1970.</summary>
    public double Value { get; }

    /// <summary>Whether this is a period, a date or a clock time rather than a plain number.</summary>
    public bool IsCalendar => Kind != TimeKind.Number;

    internal TimeKind Kind { get; }

    /// <summary>A time that is a plain number.</summary>
    public static TimePoint FromNumber(double value) =>
        double.IsFinite(value)
            ? new(value, TimeKind.Number)
            : throw new InputException($"A time is {Wording.Show(value)}. Times must be finite numbers or dates.");

    /// <summary>A calendar time, read as its clock shows it, to the microsecond.</summary>
    public static TimePoint FromDateTime(DateTime value) =>
        FromDateTime(
            value,
            value.Kind == DateTimeKind.Utc ? TimeKind.Utc
                : value.TimeOfDay == TimeSpan.Zero ? TimeKind.Date
                : TimeKind.Clock
        );

    /// <summary>A day on the calendar.</summary>
    public static TimePoint FromDateOnly(DateOnly value) => FromDateTime(value.ToDateTime(TimeOnly.MinValue));

    /// <summary>
    /// Reads a number; an ISO 8601 month, week, date or time; a quarter, as 2024Q1; or a US epidemiological week, as
    /// 2024-EW01. A time with an offset becomes UTC.
    /// </summary>
    public static TimePoint Parse(string text) =>
        TryParse(text, out TimePoint time)
            ? time
            : throw new InputException(
                $"'{text}' is not a time. "
                    + "Write a number, or ISO 8601 such as 1983-02, 2024-W05, 2024-05-31 or 2015-11-01T15:00:00."
            );

    /// <summary>Converts a number.</summary>
    public static implicit operator TimePoint(double value) => FromNumber(value);

    /// <summary>Converts a whole number.</summary>
    public static implicit operator TimePoint(int value) => FromNumber(value);

    /// <summary>Converts a calendar time.</summary>
    public static implicit operator TimePoint(DateTime value) => FromDateTime(value);

    /// <summary>Converts a day.</summary>
    public static implicit operator TimePoint(DateOnly value) => FromDateOnly(value);

    /// <summary>Converts text, as <see cref="Parse"/> does.</summary>
    public static implicit operator TimePoint(string text) => Parse(text);

    /// <summary>How much later the first time is: a difference of numbers, or for calendar times the seconds.</summary>
    /// <exception cref="InputException">The two are of kinds that cannot be compared.</exception>
    public static double operator -(TimePoint left, TimePoint right) =>
        left.Mismatch(right) is { } cause
            ? throw new InputException($"{right} cannot be subtracted from {left}: {cause}. Write both the same way.")
            : left.Value - right.Value;

    /// <summary>Whether two times are the same.</summary>
    public static bool operator ==(TimePoint left, TimePoint right) => left.Equals(right);

    /// <summary>Whether two times differ.</summary>
    public static bool operator !=(TimePoint left, TimePoint right) => !left.Equals(right);

    /// <summary>Whether the first time is earlier.</summary>
    public static bool operator <(TimePoint left, TimePoint right) => left.Value < right.Value;

    /// <summary>Whether the first time is later.</summary>
    public static bool operator >(TimePoint left, TimePoint right) => left.Value > right.Value;

    /// <summary>Whether the first time is not later.</summary>
    public static bool operator <=(TimePoint left, TimePoint right) => left.Value <= right.Value;

    /// <summary>Whether the first time is not earlier.</summary>
    public static bool operator >=(TimePoint left, TimePoint right) => left.Value >= right.Value;

    /// <summary>The calendar time. Refused for a plain number.</summary>
    public DateTime ToDateTime() =>
        IsCalendar
            ? new DateTime(
                DateTime.UnixEpoch.Ticks + ((long)Math.Round(Value * 1e6) * 10),
                Kind == TimeKind.Utc ? DateTimeKind.Utc : DateTimeKind.Unspecified
            )
            : throw new InvalidOperationException($"The time {this} is a plain number, not a date. Read its Value.");

    /// <summary>The day of a calendar time, or the first day of a period. Refused for a plain number.</summary>
    public DateOnly ToDateOnly() => DateOnly.FromDateTime(ToDateTime());

    /// <inheritdoc/>
    public bool Equals(TimePoint other) => Value == other.Value && IsCalendar == other.IsCalendar;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is TimePoint other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Value.GetHashCode();

    /// <inheritdoc/>
    public int CompareTo(TimePoint other) => Value.CompareTo(other.Value);

    /// <summary>F# needs this form for its comparison operators.</summary>
    int IComparable.CompareTo(object? obj) => CompareTo((TimePoint)obj!);

    /// <summary>The time as <see cref="Parse"/> reads it, at the precision of the table that it came from.</summary>
    public override string ToString() =>
        Kind switch
        {
            TimeKind.Number => Wording.Show(Value, "R"),
            TimeKind.Month => ToDateTime().ToString("yyyy-MM", CultureInfo.InvariantCulture),
            TimeKind.Date => ToDateTime().ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            TimeKind.Clock or TimeKind.Utc => ToDateTime().ToString(ClockFormats[0], CultureInfo.InvariantCulture),
            _ => CalendarPeriod.Spell(Kind, ToDateTime()),
        };

    /// <summary>Why two times cannot be compared, or null if they can.</summary>
    internal string? Mismatch(TimePoint other) =>
        (Kind, other.Kind) switch
        {
            _ when IsCalendar != other.IsCalendar => "one is a date and the other a plain number",
            (TimeKind.Clock, TimeKind.Utc) or (TimeKind.Utc, TimeKind.Clock) => "only one has a time zone",
            _ when Kind != other.Kind
                    && Kind.IsPeriod()
                    && other.Kind.IsPeriod()
                    && (Kind.IsWeek() || other.Kind.IsWeek()) => "they are periods of different calendars",
            _ => null,
        };

    internal static TimePoint FromDateTime(DateTime value, TimeKind kind) =>
        new(((value.Ticks - DateTime.UnixEpoch.Ticks) / 10) / 1e6, kind);

    internal static bool TryParse(ReadOnlySpan<char> text, out TimePoint time)
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        text = text.Trim();
        if (double.TryParse(text, NumberStyles.Float, invariant, out double number) && double.IsFinite(number))
        {
            time = new(number, TimeKind.Number);
        }
        else if (DateTime.TryParseExact(text, "yyyy-MM-dd", invariant, DateTimeStyles.None, out DateTime date))
        {
            time = FromDateTime(date, TimeKind.Date);
        }
        else if (DateTime.TryParseExact(text, "yyyy-MM", invariant, DateTimeStyles.None, out date))
        {
            time = FromDateTime(date, TimeKind.Month);
        }
        else if (CalendarPeriod.Parse(text) is { } period)
        {
            time = period;
        }
        else if (DateTime.TryParseExact(text, ClockFormats, invariant, DateTimeStyles.AdjustToUniversal, out date))
        {
            time = FromDateTime(date, date.Kind == DateTimeKind.Utc ? TimeKind.Utc : TimeKind.Clock);
        }
        else
        {
            time = default;
            return false;
        }

        return true;
    }
}
