namespace Fenrir;

/// <summary>How a fit's results are given.</summary>
/// <param name="Coordinates">Those of all log-ratios.</param>
/// <param name="FalseSignRate">That of the list of changed categories.</param>
/// <param name="GrowthPer">The time over which growth is given, where one was chosen.</param>
internal sealed record ResultView(Coordinates Coordinates, double FalseSignRate, TimeStep? GrowthPer)
{
    public static ResultView Usual { get; } = new(Coordinates.Clr, FitFindings.UsualFalseSignRate, null);
}
