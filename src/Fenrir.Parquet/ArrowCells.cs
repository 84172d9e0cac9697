using System.Globalization;
using System.Numerics;
using Apache.Arrow;
using Apache.Arrow.Arrays;
using Apache.Arrow.Types;

namespace Fenrir.IO;

using ColumnReader = System.Func<Apache.Arrow.IArrowArray, System.Func<int, Fenrir.IO.Cell>>;

/// <summary>Makes cells of Arrow's values: numbers stay numbers, and times keep their zone or their period.</summary>
internal static class ArrowCells
{
    private const int GuidLength = 16;

    /// <summary>How to read a column, or null if its cells are not single values.</summary>
    public static ColumnReader? ReaderOf(IArrowType type, PandasColumn pandas, TableOptions options) =>
        type switch
        {
            DictionaryType dictionary => ReaderOf(dictionary.ValueType, pandas, options),
            Int64Type when pandas.Type.StartsWith("period[", StringComparison.Ordinal) => Period(
                pandas.Type["period[".Length..^1]
            ),
            NullType => _ => _ => default,
            BooleanType => array => row => Cell.Of(((BooleanArray)array).GetValue(row) == true ? "TRUE" : "FALSE"),
            Int8Type => Each<sbyte>(Whole),
            Int16Type => Each<short>(Whole),
            Int32Type => Each<int>(Whole),
            Int64Type => Each<long>(Whole),
            UInt8Type => Each<byte>(Whole),
            UInt16Type => Each<ushort>(Whole),
            UInt32Type => Each<uint>(Whole),
            UInt64Type => Each<ulong>(Whole),
            HalfFloatType => Each<Half>(Shortest),
            FloatType => Each<float>(Shortest),
            DoubleType => Each<double>(value => new(value)),
            Decimal32Type => array => row => Decimal(((Decimal32Array)array).GetString(row)!),
            Decimal64Type => array => row => Decimal(((Decimal64Array)array).GetString(row)!),
            Decimal128Type => array => row => Decimal(((Decimal128Array)array).GetString(row)!),
            Decimal256Type => array => row => Decimal(((Decimal256Array)array).GetString(row)!),
            StringType or LargeStringType or StringViewType => array =>
                row => Cell.Of(((IReadOnlyList<string>)array)[row].AsSpan().Trim()),
            FixedSizeBinaryType { ByteWidth: GuidLength } => array =>
                row => Cell.Of(new Guid(((FixedSizeBinaryArray)array).GetBytes(row), bigEndian: true).ToString()),
            Date32Type => Each<int>(days => new(Moment.Of(DateTime.UnixEpoch.AddDays(days)))),
            Date64Type => Each<long>(milliseconds => new(Moment.Of(DateTime.UnixEpoch.AddMilliseconds(milliseconds)))),
            TimestampType stamp => Timestamp(stamp.Unit, pandas.Zone ?? stamp.Timezone, options),
            TimeBasedType span
                when span is DurationType || pandas.Type.StartsWith("timedelta", StringComparison.Ordinal) =>
                Each<long>(length => new(Span(length, span.Unit).TotalDays)),
            Time32Type time => Each<int>(length => Clock(Span(length, time.Unit))),
            Time64Type time => Each<long>(length => Clock(Span(length, time.Unit))),
            _ => null,
        };

    /// <summary>The cells of an array, which may have nulls and may point into a dictionary.</summary>
    public static Func<int, Cell> WithNulls(IArrowArray array, ColumnReader reader)
    {
        if (array is not DictionaryArray coded)
        {
            Func<int, Cell> value = reader(array);
            return row => array.IsNull(row) ? default : value(row);
        }

        Func<int, Cell> entry = WithNulls(coded.Dictionary, reader);
        Func<int, Cell> code = ReaderOf(coded.Indices.Data.DataType, new("", null), new())!(coded.Indices);
        var known = new Cell?[coded.Dictionary.Length];
        return row =>
            coded.Indices.IsNull(row) ? default : known[(int)code(row).Number] ??= entry((int)code(row).Number);
    }

    private static ColumnReader Each<T>(Func<T, Cell> cellOf)
        where T : struct, IEquatable<T> => array => row => cellOf(((PrimitiveArray<T>)array).Values[row]);

    /// <summary>A number past 2⁵³ stays text, so that no two ids become one and no count is rounded.</summary>
    private static Cell Whole<T>(T value)
        where T : IBinaryInteger<T> =>
        double.CreateChecked(value) is var number && Math.Abs(number) < CountRow.LargestTotal
            ? new(number)
            : Cell.Of(value.ToString(null, CultureInfo.InvariantCulture));

    /// <summary>A narrow fraction means the shortest decimal that gives it, so that 0.1 stays 0.1.</summary>
    private static Cell Shortest<T>(T value)
        where T : IFloatingPoint<T> =>
        T.IsInteger(value)
            ? new(double.CreateChecked(value))
            : Decimal(value.ToString(null, CultureInfo.InvariantCulture));

    private static Cell Decimal(string text) => new(double.Parse(text, CultureInfo.InvariantCulture));

    private static Cell Clock(TimeSpan time) => Cell.Of(time.ToString("c"));

    private static TimeSpan Span(long length, TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Second => TimeSpan.FromSeconds(length),
            TimeUnit.Millisecond => TimeSpan.FromMilliseconds(length),
            TimeUnit.Microsecond => TimeSpan.FromMicroseconds(length),
            _ => TimeSpan.FromTicks(length / TimeSpan.NanosecondsPerTick),
        };

    private static ColumnReader Timestamp(TimeUnit unit, string? zone, TableOptions options)
    {
        if (string.IsNullOrEmpty(zone))
        {
            return Each<long>(length => new(Moment.Of(DateTime.UnixEpoch + Span(length, unit))));
        }

        // Only a period depends on the zone's own clock, so only then must this system know the zone.
        bool isFixed = TimeSpan.TryParse(
            zone.Replace("UTC", "", StringComparison.Ordinal).TrimStart('+'),
            CultureInfo.InvariantCulture,
            out TimeSpan ahead
        );
        TimeZoneInfo? rules = isFixed || options.TimeAs is null ? null : TimeZoneInfo.FindSystemTimeZoneById(zone);
        return Each<long>(length =>
        {
            DateTime utc = DateTime.UnixEpoch + Span(length, unit);
            TimeSpan offset = rules?.GetUtcOffset(utc) ?? ahead;
            return new(new Moment(utc + offset, TimeKind.Utc, offset));
        });
    }

    /// <summary>pandas numbers its periods from that of 1 January 1970.</summary>
    private static ColumnReader? Period(string frequency)
    {
        DateTime epoch = DateTime.UnixEpoch;
        static ColumnReader Of(Func<long, Cell> cellOf) =>
            Each<long>(number => number == long.MinValue ? default : cellOf(number));
        int lastDay = System.Array.IndexOf(["W-SUN", "W-MON", "W-TUE", "W-WED", "W-THU", "W-FRI", "W-SAT"], frequency);

        // The first week that ends on a Sunday began on 29 December 1969.
        const int FirstMonday = -3;
        TimeKind week = frequency switch
        {
            "W-SUN" => TimeKind.IsoWeek,
            "W-SAT" => TimeKind.EpiWeek,
            _ => TimeKind.Date,
        };
        return frequency switch
        {
            "Y-DEC" or "A-DEC" => Of(years => new(epoch.Year + years)),
            "Q-DEC" => Of(quarters =>
                new(new Moment(epoch.AddMonths(CalendarPeriod.MonthsInQuarter * (int)quarters), TimeKind.Quarter))
            ),
            "M" => Of(months => new(new Moment(epoch.AddMonths((int)months), TimeKind.Month))),
            _ when lastDay >= 0 => Of(weeks =>
                new(new Moment(epoch.AddDays((CalendarPeriod.DaysInWeek * (weeks - 1)) + FirstMonday + lastDay), week))
            ),
            "D" => Of(days => new(Moment.Of(epoch.AddDays(days)))),
            "h" or "H" => Of(hours => new(Moment.Of(epoch.AddHours(hours)))),
            "min" or "T" => Of(minutes => new(Moment.Of(epoch.AddMinutes(minutes)))),
            "s" or "S" => Of(seconds => new(Moment.Of(epoch.AddSeconds(seconds)))),
            _ => null,
        };
    }
}
