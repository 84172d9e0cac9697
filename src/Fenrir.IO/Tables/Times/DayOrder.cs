namespace Fenrir.IO;

/// <summary>Settles day against month from a whole column, or refuses.</summary>
internal static class DayOrder
{
    private const string Option = "--date-order dmy, mdy or ymd (TableOptions.DateOrder)";

    /// <summary>The time, if day-first and month-first agree on it.</summary>
    public static TimePoint? Agreed(string cell) =>
        Read(cell, "dmy") is { } byDay && Read(cell, "mdy") is { } byMonth && byDay == byMonth
            ? byDay
            : default(TimePoint?);

    public static string Settle(TimeCells times, int askingRow, TableRequest request)
    {
        int? byDay = Witness(times, "dmy", "mdy");
        int? byMonth = Witness(times, "mdy", "dmy");
        if (byDay is { } one && byMonth is { } other)
        {
            throw TimeColumn.Mixed(
                times,
                Math.Max(one, other),
                Math.Min(one, other),
                "day-first and month-first dates"
            );
        }

        if ((byDay ?? byMonth) is not { } witness)
        {
            throw times.Refuse(
                askingRow,
                "could have the day or the month first, and no other date shows which. "
                    + $"Write dates as 2014-02-07, or give {Option}."
            );
        }

        (string order, string leading) = byDay is null ? ("mdy", "month") : ("dmy", "day");
        if (MayStartWithYear(times, order))
        {
            throw times.Refuse(
                witness,
                $"could have the {leading} or the year first. Write dates as 2014-02-07, or give {Option}."
            );
        }

        request.Say(
            TableCodes.LeftOut,
            $"Read dates with the {leading} first: {CellText.Quote(times[witness])} is {Read(times[witness], order)}. "
                + $"If that is wrong, give {Option}."
        );
        return order;
    }

    private static TimePoint? Read(string cell, string order) =>
        DateSpelling.TryRead(cell, order, out TimePoint time) ? time : default(TimePoint?);

    /// <summary>The first row that can be read in one order and not in another.</summary>
    private static int? Witness(TimeCells times, string order, string other) =>
        times
            .RowsWithTimes()
            .Where(row => Read(times[row], order) is not null && Read(times[row], other) is null)
            .Cast<int?>()
            .FirstOrDefault();

    /// <summary>
    /// Most dates with a short year read backwards too, but then scatter over decades. So the year may be first if
    /// that brings them closer together. One date cannot show this, and is doubted if it has hyphens.
    /// </summary>
    private static bool MayStartWithYear(TimeCells times, string order)
    {
        string[] dates = [.. times.Distinct().Where(cell => Read(cell, order) is not null)];
        if (
            !dates.All(cell => Read(cell, "ymd") is not null)
            || dates.All(cell => Read(cell, "ymd") == Read(cell, order))
        )
        {
            return false;
        }

        double Span(string by) =>
            dates.Max(cell => Read(cell, by)!.Value.Value) - dates.Min(cell => Read(cell, by)!.Value.Value);
        bool endsInFullYear = dates.Any(cell => cell.Split('/', '.', '-', ' ') is [_, _, { Length: > 2 }, ..]);
        return !endsInFullYear
            && (dates is [string only] ? only.Contains('-', StringComparison.Ordinal) : Span("ymd") < Span(order));
    }
}
