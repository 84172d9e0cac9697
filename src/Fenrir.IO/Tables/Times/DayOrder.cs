namespace Fenrir.IO;

/// <summary>Settles day against month, and the century of short years, from a whole column.</summary>
internal static class DayOrder
{
    public const int Century = 100;

    private static Remedy Choose => $"Write dates as 2014-02-07, or give {Setting.DateOrder} dmy, mdy or ymd.";

    /// <summary>The order, or null if no date depends on it.</summary>
    public static string? Settle(TimeCells cells, Reading reading)
    {
        Stamp[] open = cells.Stamps.Filter(stamp => !stamp.IsYearFirst && stamp.Date("dmy") != stamp.Date("mdy"));
        Stamp? byDay = Array.Find(open, stamp => stamp.Date("mdy") is null);
        Stamp? byMonth = Array.Find(open, stamp => stamp.Date("dmy") is null);
        if (byDay is not null && byMonth is not null)
        {
            (Stamp later, Stamp earlier) = byDay.Row > byMonth.Row ? (byDay, byMonth) : (byMonth, byDay);
            throw cells.Mixed(later, earlier, "day-first and month-first dates");
        }

        if ((byDay ?? byMonth) is not { } witness)
        {
            const string Fault = "could have the day or the month first, and no other date shows which";
            return open is [] ? null : throw cells.Unsettled(open[0], Fault, Choose);
        }

        (string order, string leading) = byDay is null ? ("mdy", "month") : ("dmy", "day");
        if (MayStartWithYear(cells.Stamps.Filter(stamp => stamp.Date(order) is not null), order))
        {
            throw cells.Unsettled(witness, $"could have the {leading} or the year first", Choose);
        }

        reading.Say(ReadAs, $"Read dates with the {leading} first, as {witness} shows.");
        return order;
    }

    /// <summary>The short year from which on dates are a century earlier, so that they stay together.</summary>
    public static int FirstOfEarlierCentury(TimeCells cells, string order)
    {
        Stamp[] dates = cells.Stamps.Filter(stamp => !stamp.Numeral.IsNumber && DateText.HasShortYear(stamp.Text));
        int[] years = dates.Map(stamp => stamp.Date(order)?.Clock.Year ?? 0).Filter(year => year > 0);
        Array.Sort(years);
        int after = years.Length > 1 ? Enumerable.Range(1, years.Length - 1).MaxBy(i => years[i] - years[i - 1]) : 0;
        bool isSplit = after > 0 && years[after] - years[after - 1] > years[0] + Century - years[^1];
        return isSplit ? years[after] : int.MaxValue;
    }

    /// <summary>
    /// Most dates with a short year read backwards too, but then scatter over decades. So the year may be first if
    /// that brings them closer together. One date cannot show this, and is doubted if it has hyphens.
    /// </summary>
    private static bool MayStartWithYear(Stamp[] dates, string order)
    {
        TimeSpan Span(string by) => dates.Max(date => date.Date(by)!.Clock) - dates.Min(date => date.Date(by)!.Clock);
        return dates.All(date => date.Date("ymd") is not null)
            && dates.Any(date => date.Date("ymd") != date.Date(order))
            && (dates is [Stamp only] ? only.Text.Contains('-') : Span("ymd") < Span(order));
    }
}
