namespace Fenrir.IO;

/// <summary>Settles day against month, and the century of short years, from a whole column.</summary>
internal static class DayOrder
{
    private const int Century = 100;

    private static readonly Phrase Remedy = words =>
        $"Write dates as 2014-02-07, or give {words(Setting.DateOrder)} dmy, mdy or ymd.";

    /// <summary>The order, or null if no date depends on it.</summary>
    public static string? Settle(TimeCells cells, Reading reading)
    {
        (int Row, Moment? ByDay, Moment? ByMonth)[] open =
        [
            .. cells
                .Distinct.Zip(cells.Texts)
                .Where(cell => cell.Second.TakeWhile(char.IsAsciiDigit).Count() is 1 or 2)
                .Select(cell =>
                    (cell.First, ByDay: DateText.Read(cell.Second, "dmy"), ByMonth: DateText.Read(cell.Second, "mdy"))
                )
                .Where(cell => cell.ByDay != cell.ByMonth),
        ];
        if (open.Length == 0)
        {
            return null;
        }

        int byDay = Array.FindIndex(open, cell => cell.ByMonth is null);
        int byMonth = Array.FindIndex(open, cell => cell.ByDay is null);
        int witness = open[Math.Max(0, Math.Max(byDay, byMonth))].Row;
        (string order, string leading) = byDay < 0 ? ("mdy", "month") : ("dmy", "day");
        if (byDay >= 0 == byMonth >= 0)
        {
            throw byDay < 0
                ? cells.Unsettled(
                    witness,
                    "could have the day or the month first, and no other date shows which",
                    Remedy
                )
                : cells.Mixed(witness, open[Math.Min(byDay, byMonth)].Row, "day-first and month-first dates");
        }

        if (MayStartWithYear(cells, order))
        {
            throw cells.Unsettled(witness, $"could have the {leading} or the year first", Remedy);
        }

        reading.Say(
            TableCodes.ReadAs,
            $"Read dates with the {leading} first, as {CellText.Quote(cells[witness].Text)} shows."
        );
        return order;
    }

    /// <summary>
    /// The short year from which on dates are a century earlier, so that their column stays together.
    /// </summary>
    public static int FirstOfEarlierCentury(IEnumerable<int> shortYears)
    {
        int[] years = [.. shortYears.Distinct().Order()];
        (int before, int after) = years.Zip(years.Skip(1)).DefaultIfEmpty().MaxBy(pair => pair.Second - pair.First);
        return years.Length > 1 && after - before > years[0] + Century - years[^1] ? after : int.MaxValue;
    }

    /// <summary>
    /// Most dates with a short year read backwards too, but then scatter over decades. So the year may be first if
    /// that brings them closer together. One date cannot show this, and is doubted if it has hyphens.
    /// </summary>
    private static bool MayStartWithYear(TimeCells cells, string order)
    {
        string[] dates = [.. cells.Texts.Where(text => DateText.Read(text, order) is not null)];
        TimeSpan Span(string by) =>
            dates.Max(text => DateText.Read(text, by)!.Clock) - dates.Min(text => DateText.Read(text, by)!.Clock);
        return dates.All(text => DateText.Read(text, "ymd") is not null)
            && dates.Any(text => DateText.Read(text, "ymd") != DateText.Read(text, order))
            && (dates is [string only] ? only.Contains('-', StringComparison.Ordinal) : Span("ymd") < Span(order));
    }
}
