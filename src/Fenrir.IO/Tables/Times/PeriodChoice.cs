namespace Fenrir.IO;

/// <summary>
/// Settles which periods a column holds: by the option, by the fit that it continues, by letters such as W and Q, by
/// the column's name, or by numbers past 12. docs/table-formats.md has the rule.
/// </summary>
internal static class PeriodChoice
{
    public static Remedy Choose => $"Give {Setting.TimeAs} isoweek, epiweek, month, quarter or number.";

    /// <summary>The kind that the option names, if it does.</summary>
    public static TimeKind? Asked(TableOptions options) =>
        options.TimeAs is { } kind ? Enum.Parse<TimeKind>(kind == "age" ? "number" : kind, ignoreCase: true) : null;

    /// <summary>The kind of the cells that do not show their own, or null if they are as they seem.</summary>
    public static TimeKind? Settle(TimeCells cells, Reading reading)
    {
        if ((Asked(reading.Options) ?? reading.Precedent?.Times) is { } known)
        {
            return known.IsPeriod() ? known : null;
        }

        TimeKind? named = KindInName(cells.Name);
        if (cells.Stamps.All(stamp => DateText.ShortMonth(stamp.Text) is not null))
        {
            return named == TimeKind.Month || AreSuccessiveMonths(cells) ? TimeKind.Month : null;
        }

        // A cell that is no time at all has no say, so that it is the one refused. Typed times need no settling.
        Stamp[] stamps = cells.Stamps.Filter(stamp => stamp.Period is not null);
        bool hasOthers = cells.HasUnknownDays || cells.Stamps.Except(stamps).Any(stamp => DateText.IsTime(stamp.Cell));
        PeriodText[] periods = stamps.Map(stamp => stamp.Period!);
        TimeKind? marked = Array.Find(periods, period => period.Marked is not null)?.Marked;
        TimeKind? kind = stamps is [] || hasOthers ? null : marked ?? named ?? KindInNumbers(periods, cells);

        // A column of quarters may well hold their first months.
        if (kind is not { } unit || !periods.All(period => period.MayBe(unit)))
        {
            return null;
        }

        RefuseLostZeros(stamps.Filter(stamp => stamp.Period!.IsNumber && unit != TimeKind.Quarter), cells);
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

    private static TimeKind? KindInNumbers(PeriodText[] periods, TimeCells cells) =>
        periods.Any(period => period.IsNumber) ? null
        : periods.Length > 1 && cells.Stamps.All(stamp => DateText.Season(stamp.Text) is not null)
            ? throw cells.Unsettled(cells.Stamps[0], "could be a month, or a season that counts as a number", Choose)
        : periods.Any(period => period.Number > CalendarPeriod.MonthsInYear) ? TimeKind.IsoWeek
        : cells.IsJoined ? throw cells.Unsettled(cells.Stamps[0], "could be a week, a month or a quarter", Choose)
        : null;

    /// <summary>Days would not go Nov-23, Dec-23, Jan-24.</summary>
    private static bool AreSuccessiveMonths(TimeCells cells)
    {
        DateTime[] months = cells.Stamps.Map(stamp => DateText.ShortMonth(stamp.Text)!.Clock);
        return months.Length > 2 && months.Min().AddMonths(months.Length - 1) == months.Max();
    }

    /// <summary>A spreadsheet saves 2023.10 as 2023.1, which is then January too.</summary>
    private static void RefuseLostZeros(Stamp[] numbers, TimeCells cells)
    {
        PeriodText[] all = numbers.Map(stamp => stamp.Period!);
        bool arePadded = all.Any(period => period.Digits[0] == '0');
        bool Has(PeriodText own, char last) => all.Contains(own with { Digits = own.Digits + last });
        bool MayLackZero(PeriodText own) => own.Digits is [_] && (arePadded || (Has(own, '1') && !Has(own, '0')));
        if (Array.Find(numbers, stamp => MayLackZero(stamp.Period!)) is { Period.Digits: string digit } odd)
        {
            string fault = $"could be number {digit} or {digit}0 of its year, if a zero was lost";
            throw cells.Unsettled(odd, fault, $"Write times as 2023-10.");
        }
    }
}
