namespace Fenrir.IO;

/// <summary>Reads a column of times. What one cell leaves in doubt is settled by all of them, or refused.</summary>
internal sealed class TimeColumn
{
    private readonly TimeCells cells;
    private readonly bool areAges;
    private readonly Numbers numbers;
    private readonly Func<Stamp, Cell>? meaning;
    private readonly TimeKind? asked;
    private readonly TimeKind? period;
    private readonly bool hasDates;
    private readonly int earlierCentury;

    public TimeColumn(TimeCells cells, Numbers numbers, Reading reading)
    {
        this.cells = cells;
        this.numbers = numbers;
        areAges = reading.Options.TimeAs == "age";
        asked = PeriodChoice.Asked(reading.Options);
        meaning = NumberedTimes.Settle(cells, reading);
        period = meaning is null && cells.Stamps.Length > 0 ? PeriodChoice.Settle(cells, reading) : null;
        Order = reading.Options.DateOrder ?? DayOrder.Settle(cells, reading);
        hasDates =
            reading.Precedent?.Times >= TimeKind.Date
            || cells.HasUnknownDays
            || cells.Stamps.Any(stamp => stamp.Date(Order ?? "dmy")?.Kind >= TimeKind.Date);
        earlierCentury = DayOrder.FirstOfEarlierCentury(cells, Order ?? "dmy");
    }

    /// <summary>The order of day, month and year, if it was given or had to be settled.</summary>
    public string? Order { get; }

    /// <summary>Whether no two of the different cells that were read mean one time.</summary>
    public bool AreDistinct => Known().DistinctBy(stamp => stamp.Point!.Value.Value).Count() == Known().Length;

    /// <summary>A time, or null if it is a year or month that is too coarse to stand among dates.</summary>
    public TimePoint? Read(Stamp stamp) =>
        stamp.Point ??= Parse(meaning is null ? stamp : new(stamp.Row, meaning(stamp)));

    /// <summary>Refuses the times that were read, if they cannot be compared.</summary>
    public void RequireOneKind()
    {
        Stamp[] kinds = [.. Known().DistinctBy(stamp => (int)stamp.Point!.Value.Kind)];
        foreach (Stamp stamp in kinds)
        {
            TimePoint time = stamp.Point!.Value;
            bool Clashes(Stamp other) =>
                other.Row < stamp.Row && (time.Kind.IsPeriod() || time.Mismatch(other.Point!.Value) is not null);
            if (Array.Find(kinds, Clashes) is { } earlier)
            {
                string what =
                    time.IsCalendar != earlier.Point!.Value.IsCalendar ? "numbers and dates"
                    : time.Kind.IsPeriod() ? "kinds of period"
                    : "times with and without an offset from UTC";
                throw cells.Mixed(stamp, earlier, what);
            }
        }
    }

    private Stamp[] Known() => cells.Stamps.Filter(stamp => stamp.Point is not null);

    private TimePoint? Parse(Stamp stamp)
    {
        Cell cell = stamp.Cell;
        if (hasDates && cell.IsNumber && PeriodText.IsYear(cell.Number))
        {
            return default(TimePoint?);
        }

        if ((cell.Time ?? Period(stamp) ?? stamp.Date(Order ?? "dmy")) is not { } time)
        {
            double number =
                cell.IsNumber ? cell.Number
                : cells.IsJoined ? double.NaN
                : numbers.Number(cells.Columns[0], stamp.Row);
            return double.IsFinite(number) && asked is null or TimeKind.Number
                ? TimePoint.FromNumber(areAges ? -number : number)
                : throw NotTime(stamp);
        }

        bool isEarlier = time.Clock.Year >= earlierCentury && DateText.HasShortYear(stamp.Text);
        time = isEarlier ? time with { Clock = time.Clock.AddYears(-DayOrder.Century) } : time;

        // Days fall within any period, and months within quarters. It is the period on the file's own clock.
        bool isInQuarter = time.Kind == TimeKind.Month && asked == TimeKind.Quarter;
        bool isWithin = time.Kind >= TimeKind.Date || time.Kind == asked || isInQuarter;
        return hasDates && !isWithin ? default(TimePoint?)
            : asked is not { } unit ? time.Point
            : unit.IsPeriod() && isWithin && CalendarPeriod.Holding(unit, time.Clock) is { } holding ? holding
            : throw NotTime(stamp);
    }

    private Moment? Period(Stamp stamp)
    {
        if (stamp.Period is not { } text)
        {
            return period == TimeKind.Month ? DateText.ShortMonth(stamp.Text) : null;
        }

        // W marks weeks of either kind. Among dates 2021-03 is March and no week, and 2023-04 is never a quarter.
        bool isMonth =
            text is { Marked: null, IsNumber: false, Number: <= CalendarPeriod.MonthsInYear }
            && (period == TimeKind.Quarter ? text.Digits.Length > 1 : hasDates);
        bool takesColumns = text.Marked is null || (text.Marked == TimeKind.IsoWeek && period == TimeKind.EpiWeek);
        return isMonth || (takesColumns ? period : text.Marked) is not { } kind ? null
            : text.As(kind) is { } start ? new(start.ToDateTime(), kind)
            : throw BadRows.Refusal(
                cells.Place(stamp.Row),
                $"{stamp} is not a time, since {text.Year} has no {WeekCalendar.NameOf(kind)} {text.Number}.",
                $"Correct it, or check {Setting.TimeAs}."
            );
    }

    private InputException NotTime(Stamp stamp)
    {
        if (asked is null && DateText.ShortMonth(stamp.Text) is not null)
        {
            Remedy full = $"Write the year in full, or give {Setting.TimeAs:month}.";
            return cells.Unsettled(stamp, "could be a month, or a day with no year", full);
        }

        string what =
            (asked is { } unit ? WeekCalendar.NameOf(unit) : "time") + (Order is null ? "" : $" in the order {Order}");
        Remedy remedy = DateText.IsTime(stamp.Cell)
            ? (Remedy)$"Correct it, or check {(asked is null ? Setting.DateOrder : Setting.TimeAs)}."
            : $"Write a number, or a date such as 1983-02, 2024-W05, 2024-05-31 or 2015-11-01T15:00:00.";
        return BadRows.Refusal(cells.Place(stamp.Row), $"{stamp} is not a {what}.", remedy);
    }
}
