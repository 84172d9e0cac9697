using System.Buffers;

namespace Fenrir;

/// <summary>
/// A <see cref="CategoryMonitor"/> as saved trackers hold it. Users have stored these numbers in this order, so a watch
/// that needs others needs a new record and a new version of the format.
/// </summary>
internal readonly record struct MonitorRecord(
    double Excess,
    double ShownExcess,
    double GradualRise,
    double GradualFall,
    double AbruptRise,
    double AbruptFall,
    double Slack,
    double Growth,
    double Direction,
    double Patience,
    double Age,
    double Moved,
    double Prominence
)
{
    public const int Length = 13;

    public static MonitorRecord Of(ReadOnlySpan<double> at) =>
        new(at[0], at[1], at[2], at[3], at[4], at[5], at[6], at[7], at[8], at[9], at[10], at[11], at[12]);

    public void Write(IBufferWriter<double> numbers) =>
        numbers.Write([
            Excess,
            ShownExcess,
            GradualRise,
            GradualFall,
            AbruptRise,
            AbruptFall,
            Slack,
            Growth,
            Direction,
            Patience,
            Age,
            Moved,
            Prominence,
        ]);
}
