namespace Fenrir.IO;

/// <summary>
/// Settles which periods a column holds: by --time-as, by the fit that it continues, by letters such as W and Q, by the
/// column's name, or by numbers past 12. docs/tables.md has the rule.
/// </summary>
internal static class PeriodChoice
{
    public const string Option = "--time-as isoweek, epiweek, month, quarter or number (TableOptions.TimeAs)";

    /// <summary>The kind of the cells that do not show their own, or null if they are as they seem.</summary>
    /// <param name="times">The column.</param>
    /// <param name="request">The options, and where notes go.</param>
    public static TimeKind? Settle(TimeCells times, TableRequest request)
    {
        if ((request.TimeAs ?? request.Fit?.Times) is { } known)
        {
            return known.IsPeriod() ? known : null;
        }

        TimeKind? named = KindInName(times.Name);
        if (times.Distinct().All(cell => DateSpelling.ShortMonth(cell) is not null))
        {
            return named == TimeKind.Month || AreSuccessiveMonths(times) ? TimeKind.Month : null;
        }

        // A cell that is no time at all has no say, so that it is the one refused.
        IEnumerable<string> cells = times.Distinct().Where(TimeColumn.IsTime);
        if (!cells.Any() || !cells.All(cell => PeriodText.Parse(cell) is not null))
        {
            return null;
        }

        PeriodText[] periods = [.. cells.Select(cell => PeriodText.Parse(cell)!)];
        TimeKind? kind = periods.Select(period => period.Marked).FirstOrDefault(marked => marked is not null)
            ?? named
            ?? KindInNumbers(periods, times);
        if (kind is not { } unit || periods.Any(period => period.IsNumber && !CouldBe(period, unit)))
        {
            return null;
        }

        RefuseLostZeros(periods, unit, times);
        if (unit.IsWeek())
        {
            return WeekCalendar.Choose(periods, times, request);
        }

        // A column of quarters may well hold their first months.
        return unit == TimeKind.Quarter && !periods.All(period => period.Marked is not null || CouldBe(period, unit))
            ? null
            : unit;
    }

    private static bool CouldBe(PeriodText period, TimeKind unit) =>
        unit.IsWeek() ? period.Number is >= 1 and <= WeekCalendar.LastWeek : period.As(unit) is not null;

    public static TimeKind? KindInName(string name)
    {
        bool Says(params string[] parts) => parts.Any(part => name.Contains(part, StringComparison.OrdinalIgnoreCase));
        return Says("week", "wk", "yw", "woche", "semaine", "semana") ? TimeKind.IsoWeek
            : Says("month", "yymm", "monat", "mois") ? TimeKind.Month
            : Says("quarter", "qtr", "quartal", "trimestre") ? TimeKind.Quarter
            : null;
    }

    private static TimeKind? KindInNumbers(PeriodText[] periods, TimeCells times)
    {
        const int YearsInCentury = 100;
        if (periods.Any(period => period.IsNumber))
        {
            return null;
        }

        if (periods.Length > 1 && periods.All(period => period.Number == (period.Year + 1) % YearsInCentury))
        {
            throw times.Refuse($"looks like a season of two years. Write its first year alone, or give {Option}.");
        }

        if (periods.Any(period => period.Number > CalendarPeriod.MonthsInYear))
        {
            return TimeKind.IsoWeek;
        }

        return times.IsJoined ? throw times.Refuse($"could be a week, a month or a quarter. Give {Option}.") : null;
    }

    /// <summary>Days would not go Nov-23, Dec-23, Jan-24.</summary>
    private static bool AreSuccessiveMonths(TimeCells times)
    {
        const int LeastMonths = 3;
        DateTime[] months =
        [
            .. times.Distinct().Select(cell => DateSpelling.ShortMonth(cell)!.Value.ToDateTime()).Order(),
        ];
        return months.Length >= LeastMonths && months[0].AddMonths(months.Length - 1) == months[^1];
    }

    /// <summary>A spreadsheet saves 2023.10 as 2023.1, which is then January too.</summary>
    private static void RefuseLostZeros(PeriodText[] periods, TimeKind unit, TimeCells times)
    {
        const int Ten = 10;
        PeriodText[] numbers = Array.FindAll(periods, period => period.IsNumber && unit != TimeKind.Quarter);
        bool Has(int year, int number) => numbers.Any(period => period.Year == year && period.Number == number);
        bool padded = numbers.Any(period => period.Digits[0] == '0');
        PeriodText? doubtful = Array.Find(numbers, period =>
            period.Digits.Length == 1
            && (padded || (Has(period.Year, (Ten * period.Number) + 1) && !Has(period.Year, Ten * period.Number)))
        );
        if (doubtful is not null)
        {
            throw times.Refuse(
                $"could be number {doubtful.Number} or {Ten * doubtful.Number} of its year, if a zero was lost. "
                    + $"Write times as 2023-10, or give {Option}.",
                cell => PeriodText.Parse(cell) == doubtful
            );
        }
    }
}
