namespace Fenrir;

/// <summary>
/// Turns the times of one series into steps. Its first time is step 1, and the initial state sits at step 0.
/// </summary>
internal readonly struct SeriesClock
{
    /// <summary>Past this, a double no longer tells one step from the next with room to spare.</summary>
    public const double LastPosition = 1e15;

    private const double SecondsInDay = 86400;

    /// <param name="first">The series' first time.</param>
    /// <param name="step">The length of a step.</param>
    /// <param name="monthEnds">Whether months are counted from last day to last day.</param>
    public SeriesClock(TimePoint first, TimeStep step, bool monthEnds)
    {
        if (first.IsCalendar == (step.Unit == StepUnit.Number))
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

    /// <summary>
    /// The median gap between successive times; in months where every time falls on the same day of its month.
    /// </summary>
    public static TimeStep MedianGap(CountTable counts)
    {
        TimePoint first = counts.Rows[0].Occasion.Time;
        bool monthly =
            first.IsCalendar
            && (AllMonthEnds(counts) || counts.Rows.All(row => IntoMonth(row.Occasion.Time) == IntoMonth(first)));
        var gaps = new List<double>();
        for (int i = 1; i < counts.Rows.Length; i++)
        {
            Occasion before = counts.Rows[i - 1].Occasion;
            Occasion after = counts.Rows[i].Occasion;
            if (before.Series == after.Series && after.Time > before.Time)
            {
                gaps.Add(
                    monthly
                        ? MonthNumber(after.Time.ToDateTime()) - MonthNumber(before.Time.ToDateTime())
                        : after.Time.Value - before.Time.Value
                );
            }
        }

        gaps.Sort();
        return gaps.Count > 0
                ? new TimeStep(
                    Tidy(gaps[(gaps.Count - 1) / 2], "G11"),
                    monthly ? StepUnit.Months
                        : first.IsCalendar ? StepUnit.Seconds
                        : StepUnit.Number
                )
            : !first.IsCalendar ? 1.0
            : first.Kind == TimeKind.Month ? "1mo"
            : (TimeStep)"1d";

        static TimeSpan IntoMonth(TimePoint time) =>
            time.ToDateTime().TimeOfDay + TimeSpan.FromDays(time.ToDateTime().Day);
    }

    public static bool AllMonthEnds(CountTable counts) =>
        counts.Rows.All(row =>
            row.Occasion.Time.IsCalendar
            && row.Occasion.Time.ToDateTime() is var date
            && date.Day == DateTime.DaysInMonth(date.Year, date.Month)
            && date.TimeOfDay == counts.Rows[0].Occasion.Time.ToDateTime().TimeOfDay
        );

    /// <summary>Takes a number of steps to the whole number that it is but for rounding.</summary>
    public static double Snap(double steps) =>
        Math.Round(steps) is var whole && Math.Abs(steps - whole) <= Math.Min(1e-5, 1e-9 * Math.Max(1, Math.Abs(steps)))
            ? whole
            : steps;

    public double Position(TimePoint time)
    {
        if (time.Mismatch(First) is { } cause)
        {
            throw new InputException(
                $"The time {time} cannot be compared with the data's, such as {First}: {cause}. Write it the same way."
            );
        }

        if (Step.Unit != StepUnit.Months)
        {
            return Snap((time.Value - First.Value) / Step.Size) + 1;
        }

        int months = MonthNumber(time.ToDateTime()) - MonthNumber(First.ToDateTime());
        months -= MonthStart(months) > time.Value ? 1 : 0;
        double start = MonthStart(months);
        return Snap(
                (months + (time.Value == start ? 0 : (time.Value - start) / (MonthStart(months + 1) - start)))
                    / Step.Size
            ) + 1;
    }

    public TimePoint TimeAt(double position)
    {
        double offset = (position - 1) * Step.Size;
        double value = First.Value + offset;
        if (Step.Unit == StepUnit.Number)
        {
            return double.IsInteger(value) ? value : Tidy(value, "G15");
        }

        if (Step.Unit == StepUnit.Months)
        {
            int months = (int)Math.Floor(offset = Snap(offset));
            value = MonthStart(months);
            value += offset == months ? 0 : (offset - months) * (MonthStart(months + 1) - value);
            value = First.Kind <= TimeKind.Date ? Math.Round(value / SecondsInDay) * SecondsInDay : value;
        }

        value = Math.Round(value * 1e6) / 1e6;
        if (value is < -62135596800 or >= 253402300800)
        {
            throw OffCalendar();
        }

        TimeKind needed =
            value % SecondsInDay != 0 ? TimeKind.Clock
            : Step.Unit == StepUnit.Months && double.IsInteger(offset) ? TimeKind.Month
            : TimeKind.Date;
        return new TimePoint(value, needed > First.Kind ? needed : First.Kind);
    }

    private static int MonthNumber(DateTime date) => (date.Year * 12) + date.Month - 1;

    /// <summary>Drops the last digits, where 0.1 + 0.2 leaves its rounding.</summary>
    private static double Tidy(double value, string digits) =>
        double.Parse(Wording.Show(value, digits), System.Globalization.CultureInfo.InvariantCulture);

    private static InputException OffCalendar() =>
        new("A step falls outside the years 1 to 9999. Ask for fewer or shorter steps, or use plain numbers as times.");

    private double MonthStart(int months)
    {
        DateTime first = First.ToDateTime();
        DateTime date = (long)MonthNumber(first) + months is >= 12 and < 120_000
            ? first.AddMonths(months)
            : throw OffCalendar();
        return TimePoint
            .FromDateTime(MonthEnds ? date.AddDays(DateTime.DaysInMonth(date.Year, date.Month) - date.Day) : date)
            .Value;
    }
}
