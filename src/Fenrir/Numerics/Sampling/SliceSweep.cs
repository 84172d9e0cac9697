namespace Fenrir;

/// <summary>Neal's (2003) slice sampler with a bounded stepping out, along each of a set of axes in turn.</summary>
internal sealed class SliceSweep
{
    /// <summary>In lengths of an axis, which is about one sd: near the mean width of a slice of a normal.</summary>
    private const double Width = 3;

    /// <summary>Bounds the work where the density is nearly flat.</summary>
    private const int MostWidths = 16;

    /// <summary>A slice this narrow is lost in rounding, so the point stays.</summary>
    private const double LeastWidth = 1e-9;

    /// <summary>A guess at the sd of a log variance, until one is measured.</summary>
    private const double FirstAxisLength = 0.5;

    private readonly double[] trial;

    public SliceSweep(int size)
    {
        trial = new double[size];
        Axes = new Matrix(size, size);
        Axes.SetIdentity(FirstAxisLength);
    }

    /// <summary>A row for each axis. Any are valid; a root of the covariance is best.</summary>
    public Matrix Axes { get; }

    /// <summary>Moves the point, whose log density is given, and returns the new one.</summary>
    public double Update(ILogDensity density, ref RandomSource random, Span<double> point, double value)
    {
        for (int axis = 0; axis < point.Length; axis++)
        {
            value = Slice(density, ref random, point, axis, value);
        }

        return value;
    }

    private double Slice(ILogDensity density, ref RandomSource random, Span<double> point, int axis, double value)
    {
        double level = value + Math.Log(random.NextUniform());
        double low = -Width * random.NextUniform();
        double high = low + Width;
        int stepsDown = (int)(MostWidths * random.NextUniform());
        int stepsUp = MostWidths - 1 - stepsDown;
        for (; stepsDown > 0 && Along(density, point, axis, low) > level; stepsDown--)
        {
            low -= Width;
        }

        for (; stepsUp > 0 && Along(density, point, axis, high) > level; stepsUp--)
        {
            high += Width;
        }

        while (high - low > LeastWidth)
        {
            double distance = low + ((high - low) * random.NextUniform());
            double reached = Along(density, point, axis, distance);
            if (reached > level)
            {
                trial.CopyTo(point);
                return reached;
            }

            if (distance < 0)
            {
                low = distance;
            }
            else
            {
                high = distance;
            }
        }

        return value;
    }

    private double Along(ILogDensity density, ReadOnlySpan<double> point, int axis, double distance)
    {
        Elementwise.Combine(distance, Axes.Row(axis), point, trial);
        return density.At(trial);
    }
}
