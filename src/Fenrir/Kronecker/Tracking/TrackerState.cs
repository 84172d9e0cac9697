namespace Fenrir;

/// <summary>The part of a tracker that each sample changes.</summary>
internal sealed class TrackerState(double[] mean, double[] rowCovariance) : FilterState
{
    /// <summary>M: Q × P.</summary>
    public double[] Mean { get; } = mean;

    /// <summary>C: Q × Q.</summary>
    public double[] RowCovariance { get; } = rowCovariance;

    /// <summary>One for each category.</summary>
    public CategoryWatch[] Watches { get; } = new CategoryWatch[Categories(mean, rowCovariance)];

    public override bool IsStale => Array.Exists(Watches, watch => watch.IsLoose);

    public override bool IsStaleIn(int category) => Watches[category].IsLoose;

    public TrackerState Copy()
    {
        var copy = new TrackerState([.. Mean], [.. RowCovariance])
        {
            Clock = Clock,
            Time = Time,
            Covariates = Covariates.Frozen(),
        };
        Watches.CopyTo(copy.Watches, 0);
        return copy;
    }

    private static int Categories(double[] mean, double[] rowCovariance)
    {
        int states = (int)Math.Sqrt(rowCovariance.Length);
        return (mean.Length / states) + 1;
    }
}
