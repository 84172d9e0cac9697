using System.Globalization;

namespace Fenrir;

/// <summary>
/// Turns the times of one series into steps. Its first time is step 1, and the initial state sits at step 0.
/// </summary>
internal readonly struct SeriesClock
{
    /// <summary>Past this, a double no longer tells one step from the next with room to spare.</summary>
    public const double LastPosition = 1e15;

    private const double SecondsInDay = 86400;

    /// <summary>Summer time moves a local midnight by up to this many seconds in UTC.</summary>
    private const double ClockChange = 3600;

    // The seconds from 1970 to the starts of the years 1 and 10000.
    private const double FirstSecond = -62135596800;
    private const double EndSecond = 253402300800;

    /// <param name="first">The series' first time.</param>
    /// <param name="step">The length of a step.</param>
    /// <param name="monthEnds">Whether months are counted from last day to last day.</param>
    public SeriesClock(TimePoint first, TimeStep step, bool monthEnds)
    {
        if (first.IsCalendar != step.IsCalendar)
        {
            throw new InputException(
                first.IsCalendar
                    ? $"The step is the plain number {step}, but the times are dates such as {first}. "
                        + "Give it a unit, as in \"1d\" or \"1mo\"."
                    : $"The step is the duration {step}, but the times are plain numbers such as {first}. "
                        + "Give it as a number."
            );
        }

        First = first;
        Step = step;
        MonthEnds = monthEnds;
    }

    public TimePoint First { get; }

    public TimeStep Step { get; }

    public bool MonthEnds { get; }

    /// <summary>The clock of each series of a table.</summary>
    public static Dictionary<string, SeriesClock> AllOf(CountTable counts, TimeStep step)
    {
        bool allMonthEnds = counts.Rows.All(row => IsMonthEnd(row.Occasion.Time));
        return counts
            .Series.Zip(counts.TimesBySeries())
            .ToDictionary(series => series.First, series => ClockOf(series.Second));

        SeriesClock ClockOf(TimePoint[] times)
        {
            bool onlyAsMonthEnds =
                step.Unit == StepUnit.Months
                && times[0].IsCalendar
                && WholeMonths(times, monthEnds: false) is null
                && MonthsOf(times) is not null;
            return new SeriesClock(times[0], step, allMonthEnds || onlyAsMonthEnds);
        }
    }

    /// <summary>The positions of calendar times on a monthly clock, or null unless all are whole.</summary>
    public static double[]? MonthsOf(TimePoint[] times) =>
        WholeMonths(times, monthEnds: false) ?? (IsMonthEnd(times[0]) ? WholeMonths(times, monthEnds: true) : null);

    /// <summary>Takes a number of steps to the whole number that it is but for rounding.</summary>
    public static double Snap(double steps)
    {
        const double Rounding = 1e-9;
        const double MostError = 1e-5;
        double whole = Math.Round(steps);
        return Math.Abs(steps - whole) <= Math.Min(MostError, Rounding * Math.Max(1, Math.Abs(steps))) ? whole : steps;
    }

    /// <summary>Drops the last digits, where 0.1 + 0.2 leaves its rounding.</summary>
    public static double Tidy(double value, string digits) =>
        double.Parse(Wording.Show(value, digits), CultureInfo.InvariantCulture);

    public double Position(TimePoint time)
    {
        if (time.Mismatch(First) is { } cause)
        {
            throw new InputException(
                $"The time {time} cannot be compared with the data's, such as {First}: {cause}. Write it the same way."
            );
        }

        double elapsed = Step.Unit == StepUnit.Months ? MonthsTo(time) : time.Value - First.Value;
        return Snap(elapsed / Step.Size) + 1;
    }

    public TimePoint TimeAt(double position)
    {
        double elapsed = (position - 1) * Step.Size;
        if (Step.Unit == StepUnit.Months)
        {
            double months = Snap(elapsed);
            return OnCalendar(SecondsAfter(months), double.IsInteger(months) ? TimeKind.Month : TimeKind.Date);
        }

        double value = First.Value + elapsed;
        if (Step.IsCalendar)
        {
            return OnCalendar(value, TimeKind.Date);
        }

        return double.IsInteger(value) ? value : Tidy(value, "G15");
    }

    private static double[]? WholeMonths(TimePoint[] times, bool monthEnds)
    {
        var clock = new SeriesClock(times[0], new TimeStep(1, StepUnit.Months), monthEnds);
        return times.All(time => double.IsInteger(clock.Position(time)))
            ? Array.ConvertAll(times, clock.Position)
            : null;
    }

    private static bool IsMonthEnd(TimePoint time)
    {
        if (!time.IsCalendar)
        {
            return false;
        }

        DateTime date = time.ToDateTime();
        return date.Day == DateTime.DaysInMonth(date.Year, date.Month);
    }

    private static int MonthNumber(DateTime date) => (date.Year * 12) + date.Month - 1;

    private static InputException OffCalendar() =>
        new("A step falls outside the years 1 to 9999. Ask for fewer or shorter steps, or use plain numbers as times.");

    private double MonthsTo(TimePoint time)
    {
        double slack = time.Kind == TimeKind.Utc ? ClockChange : 0;
        int months = MonthNumber(time.ToDateTime()) - MonthNumber(First.ToDateTime());
        if (MonthStart(months) > time.Value + slack)
        {
            months--;
        }

        double start = MonthStart(months);
        if (time.Value <= start + slack)
        {
            return months;
        }

        double end = MonthStart(months + 1);
        return time.Value >= end - slack ? months + 1 : months + ((time.Value - start) / (end - start));
    }

    private double SecondsAfter(double months)
    {
        int whole = (int)Math.Floor(months);
        double seconds = MonthStart(whole);
        if (months > whole)
        {
            seconds += (months - whole) * (MonthStart(whole + 1) - seconds);
        }

        return First.Kind <= TimeKind.Date ? Math.Round(seconds / SecondsInDay) * SecondsInDay : seconds;
    }

    /// <summary>A time to the microsecond, written as finely as it or the series needs.</summary>
    private TimePoint OnCalendar(double seconds, TimeKind coarsest)
    {
        double value = Math.Round(seconds * 1e6) / 1e6;
        if (value is < FirstSecond or >= EndSecond)
        {
            throw OffCalendar();
        }

        TimeKind needed = value % SecondsInDay != 0 ? TimeKind.Clock : coarsest;
        if (First.Kind == TimeKind.Quarter || First.Kind.IsWeek())
        {
            // A month after the start of a week is a date like any other.
            bool isMidMonth = First.Kind.IsWeek() && needed == TimeKind.Month;
            return OfOwnPeriod(value) ?? new TimePoint(value, isMidMonth ? TimeKind.Date : needed);
        }

        return new TimePoint(value, needed > First.Kind ? needed : First.Kind);
    }

    /// <summary>The time as a week or quarter like the first, if it and every whole step start one.</summary>
    private TimePoint? OfOwnPeriod(double seconds)
    {
        bool wholePeriods = First.Kind.IsWeek()
            ? Step.Unit == StepUnit.Seconds && Step.Size % (CalendarPeriod.DaysInWeek * SecondsInDay) == 0
            : Step.Unit == StepUnit.Months && Step.Size % CalendarPeriod.MonthsInQuarter == 0;
        TimePoint? period = CalendarPeriod.Holding(First.Kind, new TimePoint(seconds, TimeKind.Clock).ToDateTime());
        return wholePeriods && period?.Value == seconds ? period : default(TimePoint?);
    }

    /// <summary>The time so many whole months after the first, in seconds.</summary>
    private double MonthStart(int months)
    {
        DateTime first = First.ToDateTime();
        long month = (long)MonthNumber(first) + months;
        if (month < MonthNumber(DateTime.MinValue) || month > MonthNumber(DateTime.MaxValue))
        {
            throw OffCalendar();
        }

        DateTime date = first.AddMonths(months);
        int daysLeft = MonthEnds ? DateTime.DaysInMonth(date.Year, date.Month) - date.Day : 0;
        return TimePoint.FromDateTime(date.AddDays(daysLeft)).Value;
    }
}
