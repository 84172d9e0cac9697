namespace Fenrir.IO;

/// <summary>A calendar time as its file gives it.</summary>
/// <param name="Clock">What the clock and calendar of its own zone showed.</param>
/// <param name="Kind">Its precision. A time with a zone is of the kind <see cref="TimeKind.Utc"/>.</param>
/// <param name="Offset">How far that clock is ahead of UTC.</param>
internal sealed record Moment(DateTime Clock, TimeKind Kind, TimeSpan Offset = default)
{
    public TimePoint Point => TimePoint.FromDateTime(Clock - Offset, Kind);

    /// <summary>A time with no zone, which at midnight is a date.</summary>
    public static Moment Of(DateTime clock) => new(clock, clock.TimeOfDay == default ? TimeKind.Date : TimeKind.Clock);

    public override string ToString() => Point.ToString();
}
