namespace Fenrir;

/// <summary>
/// How forecasts are scored. The model is fitted at a few origins, and tracked from each to the next.
/// </summary>
public sealed class ScoringOptions
{
    private const int MostFits = 10_000;
    private const int LongestHorizon = 1_000_000;

    /// <summary>The share of each series' times that are only fitted, not scored. The default is 0.5.</summary>
    public double TrainingShare { get; init; } = 0.5;

    /// <summary>The number of fits, spread evenly over the rest. The default is 3.</summary>
    public int Fits { get; init; } = 3;

    /// <summary>How many sample times ahead each forecast is. The default is 1.</summary>
    public int Horizon { get; init; } = 1;

    /// <summary>The probability of the central intervals whose coverage is counted. The default is 0.9.</summary>
    public double Interval { get; init; } = 0.9;

    /// <summary>
    /// The method and options of each fit. By default the exact sampler runs until it has converged.
    /// </summary>
    public FitOptions Fit { get; init; } = new SampleOptions();

    internal void Check()
    {
        Require.That(TrainingShare is > 0 and < 1, TrainingShare, Setting.TrainingShare, "between 0 and 1");
        Require.That(Interval is > 0 and < 1, Interval, nameof(Interval), "between 0 and 1");
        Require.InRange(Fits, 1, MostFits, Setting.Fits);
        Require.InRange(Horizon, 1, LongestHorizon, Setting.Horizon);
    }
}
