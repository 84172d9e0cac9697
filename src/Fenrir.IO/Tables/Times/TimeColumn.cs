namespace Fenrir.IO;

/// <summary>
/// Reads a column of times. What one cell leaves in doubt is settled from the whole column, or refused.
/// </summary>
internal sealed class TimeColumn
{
    private readonly TimeCells cells;
    private readonly Reading reading;
    private readonly Numbers numbers;
    private readonly Func<Cell, Cell>? meaning;
    private readonly TimeKind? asked;
    private readonly TimeKind? period;
    private readonly bool hasDates;
    private readonly int earlierCentury;
    private readonly RowGroups groups;
    private readonly Dictionary<int, TimePoint?> known = [];

    public TimeColumn(TimeCells cells, Reading reading)
    {
        this.cells = cells;
        this.reading = reading;
        groups = new(cells.Grid, cells.Columns);
        numbers = new(cells.Grid, reading);
        asked = PeriodChoice.Asked(reading.Options);
        meaning = NumberedTimes.Settle(cells, reading);
        period = meaning is null && cells.Texts.Length > 0 ? PeriodChoice.Settle(cells, reading) : null;
        Order = reading.Options.DateOrder ?? DayOrder.Settle(cells, reading);
        hasDates =
            reading.Precedent?.Times >= TimeKind.Date
            || cells.HasUnknownDays
            || cells.Distinct.Any(row => Calendar(cells[row])?.Kind >= TimeKind.Date);
        IEnumerable<Moment?> shortDates = cells
            .Texts.Where(DateText.HasShortYear)
            .Select(text => Calendar(Cell.Of(text)));
        earlierCentury = DayOrder.FirstOfEarlierCentury(shortDates.OfType<Moment>().Select(date => date.Clock.Year));
    }

    /// <summary>The order of day, month and year, if it was given or had to be settled.</summary>
    public string? Order { get; }

    /// <summary>Whether no two of the different cells that were read mean one time.</summary>
    public bool AreDistinct =>
        known.Values.OfType<TimePoint>().Distinct().Count() == known.Values.Count(time => time is not null);

    /// <summary>A row's time, or null if it is a year or month that is too coarse to stand among dates.</summary>
    public TimePoint? Read(int row)
    {
        int group = groups.Of(row);
        return known.TryGetValue(group, out TimePoint? time)
            ? time
            : known[group] = Read(row, meaning?.Invoke(cells[row]) ?? cells[row]);
    }

    /// <summary>Refuses the times that were read, if they cannot be compared.</summary>
    public void RequireOneKind()
    {
        IEnumerable<int> rows = known
            .Where(group => group.Value is not null)
            .Select(group => groups.FirstRows[group.Key]);
        (int Row, TimePoint Time)[] kinds =
        [
            .. rows.DistinctBy(row => Read(row)!.Value.Kind).Select(row => (row, Read(row)!.Value)),
        ];
        foreach ((int row, TimePoint time) in kinds.Skip(1))
        {
            foreach (
                (int earlier, TimePoint other) in kinds.Where(at =>
                    at.Row < row && (at.Time.Mismatch(time) is not null || time.Kind.IsPeriod())
                )
            )
            {
                string what =
                    time.IsCalendar != other.IsCalendar ? "numbers and dates"
                    : time.Kind.IsPeriod() ? "kinds of period"
                    : "times with and without an offset from UTC";
                throw cells.Mixed(row, earlier, what);
            }
        }
    }

    private TimePoint? Read(int row, Cell cell)
    {
        if (hasDates && cell.IsNumber && PeriodText.IsYear(cell.Number))
        {
            return default(TimePoint?);
        }

        if ((cell.Time ?? Period(row, cell.Text) ?? Calendar(cell)) is not { } time)
        {
            double number =
                cell.IsNumber ? cell.Number
                : cells.IsJoined ? double.NaN
                : numbers.Number(row, cells.Columns[0]);
            return double.IsFinite(number) && asked is null or TimeKind.Number
                ? TimePoint.FromNumber(reading.Options.TimeAs == "age" ? -number : number)
                : throw NotTime(row, cell.Text);
        }

        time =
            time.Clock.Year >= earlierCentury && DateText.HasShortYear(cell.Text)
                ? time with
                {
                    Clock = time.Clock.AddYears(-100),
                }
                : time;

        // Days fall within any period, and months within quarters. It is the period on the file's own clock.
        bool fallsWithin =
            time.Kind >= TimeKind.Date
            || time.Kind == asked
            || (time.Kind, asked) is (TimeKind.Month, TimeKind.Quarter);
        return hasDates && !fallsWithin ? default(TimePoint?)
            : asked is not { } unit ? time.Point
            : (unit.IsPeriod() && fallsWithin ? CalendarPeriod.Holding(unit, time.Clock) : default(TimePoint?))
                ?? throw NotTime(row, cell.Text);
    }

    private Moment? Calendar(Cell cell) =>
        cell.Time
        ?? (cell.Words is { } text && !Numeral.Of(text).IsNumber ? DateText.Read(text, Order ?? "dmy") : null);

    private Moment? Period(int row, string cell)
    {
        if (PeriodText.Parse(cell) is not { } text)
        {
            return period == TimeKind.Month ? DateText.ShortMonth(cell) : null;
        }

        // W marks weeks of either kind. Among dates 2021-03 is March and no week, and 2023-04 is never a quarter.
        bool isMonth =
            text is { Marked: null, IsNumber: false, Number: <= CalendarPeriod.MonthsInYear }
            && (period == TimeKind.Quarter ? text.Digits.Length > 1 : hasDates);
        bool takesColumns = text.Marked is null || (text.Marked == TimeKind.IsoWeek && period == TimeKind.EpiWeek);
        return isMonth || (takesColumns ? period : text.Marked) is not { } kind ? null
            : text.As(kind) is { } start ? new(start.ToDateTime(), kind)
            : throw BadRows.Refusal(
                $"{CellText.Quote(cell)} is not a time, "
                    + $"since {text.Year} has no {WeekCalendar.NameOf(kind)} {text.Number}.",
                words => $"Correct it, or check {words(Setting.TimeAs)}.",
                cells.Place(row)
            );
    }

    private InputException NotTime(int row, string text) =>
        asked is null && DateText.ShortMonth(text) is not null
            ? cells.Unsettled(row, "could be a month, or a day with no year", words =>
                $"Write the year in full, or give {words(Setting.TimeAs, "month")}."
            )
            : BadRows.Refusal(
                $"{CellText.Quote(text)} is not a "
                    + $"{(asked is { } unit ? WeekCalendar.NameOf(unit) : "time")}"
                    + $"{(Order is null ? "" : $" in the order {Order}")}.",
                words =>
                    DateText.IsTime(Cell.Of(text))
                        ? $"Correct it, or check {words(asked is null ? Setting.DateOrder : Setting.TimeAs)}."
                        : "Write a number, or a date such as 1983-02, 2024-W05, 2024-05-31 or 2015-11-01T15:00:00.",
                cells.Place(row)
            );
}
