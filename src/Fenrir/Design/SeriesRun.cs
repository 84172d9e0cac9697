namespace Fenrir;

/// <summary>
/// One series' stretch of a schedule. Three things are numbered through all series: steps; samples, which are the steps
/// that have counts; and points, at which states are kept. A series has a point for Θ₀, and then one after each step.
/// </summary>
internal sealed record SeriesRun(
    string Name,
    SeriesClock Clock,
    InitialState Start,
    int FirstStep,
    int Steps,
    int FirstSample,
    int Samples,
    int StartPoint
)
{
    /// <summary>One past its last step.</summary>
    public int EndStep => FirstStep + Steps;

    public int Points => Steps + 1;

    public int LastPoint => StartPoint + Steps;

    public int PointBefore(int step) => StartPoint + (step - FirstStep);

    public int PointAfter(int step) => PointBefore(step) + 1;
}
