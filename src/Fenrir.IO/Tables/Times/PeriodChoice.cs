namespace Fenrir.IO;

/// <summary>
/// Settles which periods a column holds: by the option, by the fit that it continues, by letters such as W and Q, by
/// the column's name, or by numbers past 12. docs/tables.md has the rule.
/// </summary>
internal static class PeriodChoice
{
    public static readonly Phrase Remedy = words =>
        $"Give {words(Setting.TimeAs)} isoweek, epiweek, month, quarter or number.";

    /// <summary>The kind that the option names, if it does.</summary>
    public static TimeKind? Asked(TableOptions options) =>
        options.TimeAs switch
        {
            null => null,
            "age" => TimeKind.Number,
            string kind => Enum.Parse<TimeKind>(kind, ignoreCase: true),
        };

    /// <summary>The kind of the cells that do not show their own, or null if they are as they seem.</summary>
    public static TimeKind? Settle(TimeCells cells, Reading reading)
    {
        if ((Asked(reading.Options) ?? reading.Precedent?.Times) is { } known)
        {
            return known.IsPeriod() ? known : null;
        }

        TimeKind? named = KindInName(cells.Name);
        if (cells.Texts.All(text => DateText.ShortMonth(text) is not null))
        {
            return named == TimeKind.Month || AreSuccessiveMonths(cells) ? TimeKind.Month : null;
        }

        // A cell that is no time at all has no say, so that it is the one refused. Typed times need no settling.
        IEnumerable<Cell> times = cells.Distinct.Select(row => cells[row]).Where(DateText.IsTime);
        if (
            !times.Any()
            || cells.HasUnknownDays
            || times.Any(cell => cell.Time is not null || PeriodText.Parse(cell.Text) is null)
        )
        {
            return null;
        }

        PeriodText[] periods = [.. times.Select(cell => PeriodText.Parse(cell.Text)!)];
        TimeKind? kind = periods.Select(period => period.Marked).FirstOrDefault(marked => marked is not null)
            ?? named
            ?? KindInNumbers(periods, cells);

        // A column of quarters may well hold their first months.
        if (
            kind is not { } unit
            || periods.Any(period =>
                (period.IsNumber || unit == TimeKind.Quarter) && period.Marked is null && !CouldBe(period, unit)
            )
        )
        {
            return null;
        }

        RefuseLostZeros(periods, unit, cells);
        return unit.IsWeek() ? WeekCalendar.Choose(periods, cells, reading) : unit;
    }

    public static TimeKind? KindInName(string name)
    {
        bool Says(params string[] parts) => parts.Any(part => name.Contains(part, StringComparison.OrdinalIgnoreCase));
        return Says("week", "wk", "yw", "woche", "semaine", "semana") ? TimeKind.IsoWeek
            : Says("month", "yymm", "monat", "mois") ? TimeKind.Month
            : Says("quarter", "qtr", "quartal", "trimestre") ? TimeKind.Quarter
            : null;
    }

    private static bool CouldBe(PeriodText period, TimeKind unit) =>
        unit.IsWeek() ? period.Number is >= 1 and <= WeekCalendar.LastWeek : period.As(unit) is not null;

    private static TimeKind? KindInNumbers(PeriodText[] periods, TimeCells cells) =>
        periods.Any(period => period.IsNumber) ? null
        : periods.Length > 1 && cells.Texts.All(text => DateText.Season(text) is not null)
            ? throw cells.Unsettled(cells.Distinct[0], "could be a month, or a season that counts as a number", Remedy)
        : periods.Any(period => period.Number > CalendarPeriod.MonthsInYear) ? TimeKind.IsoWeek
        : cells.IsJoined ? throw cells.Unsettled(cells.Distinct[0], "could be a week, a month or a quarter", Remedy)
        : null;

    /// <summary>Days would not go Nov-23, Dec-23, Jan-24.</summary>
    private static bool AreSuccessiveMonths(TimeCells cells) =>
        cells.Texts.Select(text => DateText.ShortMonth(text)!.Clock).Order().ToArray()
            is [var first, _, .., var last] months
        && first.AddMonths(months.Length - 1) == last;

    /// <summary>A spreadsheet saves 2023.10 as 2023.1, which is then January too.</summary>
    private static void RefuseLostZeros(PeriodText[] periods, TimeKind unit, TimeCells cells)
    {
        PeriodText[] numbers = Array.FindAll(periods, period => period.IsNumber && unit != TimeKind.Quarter);
        bool Has(int year, int number) => numbers.Any(period => period.Year == year && period.Number == number);
        bool arePadded = numbers.Any(period => period.Digits[0] == '0');
        bool MayLackZero(PeriodText period) =>
            period.Digits.Length == 1
            && (arePadded || (Has(period.Year, (10 * period.Number) + 1) && !Has(period.Year, 10 * period.Number)));
        if (Array.Find(numbers, MayLackZero) is { } doubtful)
        {
            int row = cells.Distinct.First(row => PeriodText.Parse(cells[row].Text) == doubtful);
            string fault =
                $"could be number {doubtful.Number} or {10 * doubtful.Number} of its year, if a zero was lost";
            throw cells.Unsettled(row, fault, _ => "Write times as 2023-10.");
        }
    }
}
