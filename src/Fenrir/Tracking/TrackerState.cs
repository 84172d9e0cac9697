namespace Fenrir;

/// <summary>The part of a tracker that each sample changes.</summary>
internal sealed class TrackerState(double[] mean, double[] rowCovariance)
{
    /// <summary>Null until the series has its first time.</summary>
    public SeriesClock? Clock { get; set; }

    public TimePoint Time { get; set; }

    public Covariates Covariates { get; set; } = Covariates.None;

    /// <summary>M: Q × P.</summary>
    public double[] Mean { get; } = mean;

    /// <summary>C: Q × Q.</summary>
    public double[] RowCovariance { get; } = rowCovariance;

    public TrackerState Copy() =>
        new([.. Mean], [.. RowCovariance])
        {
            Clock = Clock,
            Time = Time,
            Covariates = Covariates,
        };
}
