namespace Fenrir;

/// <summary>The way of a series from one position on its clock to another.</summary>
internal readonly record struct Passage(string Series, SeriesClock Clock, double Start, double End)
{
    public double Steps => End - Start;

    /// <summary>From where a filter is to a time, which may not be earlier.</summary>
    [MethodImpl(Jit.Hot)]
    public static Passage From(FilterState state, TimePoint time, TimeStep step)
    {
        // A series' clock starts at its first time.
        SeriesClock clock = state.Clock ?? new SeriesClock(time, step, monthEnds: false);
        double start = state.Clock is null ? 0 : clock.Position(state.Time);
        double end = clock.Position(time);
        return end >= start && end <= SeriesClock.LastPosition
            ? new(state.Series, clock, start, end)
            : throw OutOfOrder(
                new Occasion(time, state.Series),
                end < start ? "before" : "over 10^15 steps after",
                state.Time
            );
    }

    /// <summary>Writes its G and W.</summary>
    public void Move(
        StateSpace space,
        ReadOnlySpan<double> parameters,
        Span<double> g,
        Span<double> w,
        Span<double> scratch
    ) => space.Move(Series, Clock, Start, End, parameters, g, w, scratch);

    private static InputException OutOfOrder(Occasion at, string relation, TimePoint own) =>
        new($"The time of {at} is {relation} the tracker's own, {own}. Samples must come in order of time.");
}
