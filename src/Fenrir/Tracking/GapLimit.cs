namespace Fenrir;

/// <summary>
/// Refuses a sample that leaps far ahead in time. A tracker cannot go back, so one mistyped year would shut out every
/// sample that follows.
/// </summary>
internal sealed class GapLimit(TimeStep step)
{
    /// <summary>A year of weeks is more than this, and a gap this short is never refused.</summary>
    private const double UsualSteps = 50;

    /// <summary>A wrong year moves a date by at least this, even a week's first day.</summary>
    private const string NearlyAYear = "360d";

    private readonly double stepsInYear = step.IsCalendar ? TimeStep.Parse(NearlyAYear).InSteps(step) : 0;

    /// <summary>The user's own limit.</summary>
    public TimeStep? Given
    {
        get;
        set => field = value is null || value.IsCalendar == step.IsCalendar ? value : throw OfOtherKind(value);
    }

    /// <summary>
    /// The value of a time that other series have reached. A gap is counted from there, if that is later.
    /// </summary>
    public double Reached { get; set; } = double.NegativeInfinity;

    [MethodImpl(Jit.Hot)]
    public void Check(FilterState state, TimePoint time)
    {
        if (state.Clock is not { } clock || time.Mismatch(state.Time) is not null)
        {
            return;
        }

        double last = Math.Max(state.Time.Value, Reached);
        double steps = step.StepsIn(time.Value - last);
        double length = step.IsCalendar ? stepsInYear : step.StepsIn(last - clock.First.Value);
        if (steps > (Given?.InSteps(step) ?? Math.Max(UsualSteps, length)))
        {
            throw Leap(new Occasion(time, state.Series), state.Time, step.StepsIn(time.Value - state.Time.Value));
        }
    }

    private InputException OfOtherKind(TimeStep given) =>
        new(words =>
            $"{words(Setting.LongestGap)} is {given}, but the step is {step}. "
            + "For dates give it a unit, as in 2y; for plain numbers give none."
        );

    private InputException Leap(Occasion at, TimePoint last, double steps)
    {
        string enough = step.IsCalendar
            ? $"{Wording.Show(Math.Ceiling((at.Time.Value - last.Value) / TimeStep.Parse("1d").Size), "F0")}d"
            : Wording.Show(Math.Ceiling(at.Time.Value - last.Value), "F0");
        return Codes.TimeLeap.Refuse(
            $"The time of {at} is {Wording.Show(steps, "N0")} steps after the last, {last}.",
            words =>
                $"If it is mistyped, correct it. If the gap is real, allow it with {words(Setting.LongestGap, enough)}."
        );
    }
}
