namespace Fenrir;

/// <summary>
/// A Metropolis step to the far side of a nearly normal density's mode. Where the density keeps shifting, as that of
/// the parameters given η does, this travels twice as far as a fresh draw. The mode is estimated from values about a
/// fixed anchor, and not from the point, so the step is its own inverse whatever the error.
/// </summary>
internal sealed class Reflection(int size)
{
    private readonly double[] trial = new double[size];
    private readonly double[] mode = new double[size];

    public double[] Anchor { get; } = new double[size];

    public AcceptanceTally Tally { get; } = new();

    /// <summary>Moves the point, whose log density is given, and returns the new one.</summary>
    /// <param name="density">The density.</param>
    /// <param name="random">The source.</param>
    /// <param name="axes">A row for each axis: a root of the density's covariance.</param>
    /// <param name="point">The point.</param>
    /// <param name="value">Its log density.</param>
    public double Update(ILogDensity density, ref RandomSource random, Matrix axes, Span<double> point, double value)
    {
        EstimateMode(density, axes);
        Elementwise.Combine(-1, point, mode, trial);
        Elementwise.AddScaled(trial, 1, mode);
        double reached = density.At(trial);
        if (!Tally.Accepts(ref random, reached - value))
        {
            return value;
        }

        trial.CopyTo(point);
        return reached;
    }

    /// <summary>
    /// Along an axis a normal's log density is m u − ½ u², so its mode m is the rise over one unit, plus ½.
    /// </summary>
    private void EstimateMode(ILogDensity density, Matrix axes)
    {
        double atAnchor = density.At(Anchor);
        Anchor.CopyTo(mode, 0);
        for (int i = 0; i < size; i++)
        {
            Elementwise.Combine(1, axes.Row(i), Anchor, trial);
            Elementwise.AddScaled(mode, density.At(trial) - atAnchor + 0.5, axes.Row(i));
        }
    }
}
