namespace Fenrir;

/// <summary>Tallies how far a point shifts from one sight of it to the next, along each axis.</summary>
internal sealed class ShiftTally(int size)
{
    private readonly double[] last = new double[size];
    private readonly double[] sumsOfSquares = new double[size];
    private long sights;

    /// <summary>The root mean square along the stillest axis. It is 0 until a shift has been seen.</summary>
    public double Least => sights < 2 ? 0 : Math.Sqrt(sumsOfSquares.Min() / (sights - 1));

    public void Observe(ReadOnlySpan<double> point)
    {
        for (int i = 0; sights > 0 && i < size; i++)
        {
            double shift = point[i] - last[i];
            sumsOfSquares[i] += shift * shift;
        }

        point.CopyTo(last);
        sights++;
    }

    public void Clear()
    {
        Array.Clear(sumsOfSquares);
        sights = 0;
    }
}
