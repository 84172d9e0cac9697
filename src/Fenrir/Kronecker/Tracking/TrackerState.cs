namespace Fenrir;

/// <summary>The part of a tracker that each sample changes.</summary>
internal sealed class TrackerState(double[] mean, double[] rowCovariance) : FilterState(Categories(mean, rowCovariance))
{
    /// <summary>M: Q × P.</summary>
    public double[] Mean { get; } = mean;

    /// <summary>C: Q × Q.</summary>
    public double[] RowCovariance { get; } = rowCovariance;

    public TrackerState Copy() => Fill(new TrackerState([.. Mean], [.. RowCovariance]));

    private static int Categories(double[] mean, double[] rowCovariance)
    {
        int states = (int)Math.Sqrt(rowCovariance.Length);
        return (mean.Length / states) + 1;
    }
}
