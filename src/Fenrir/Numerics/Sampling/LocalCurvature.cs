namespace Fenrir;

/// <summary>Measures the curvature of a log density by central differences.</summary>
internal sealed class LocalCurvature(int size)
{
    /// <summary>Small beside any posterior's bend, and large beside the rounding of a density of 10⁷.</summary>
    private const double Delta = 0.02;

    /// <summary>Gives a flat direction an sd of 2 rather than an endless one.</summary>
    private const double LeastCurvature = 0.25;

    private readonly Matrix curvature = new(size, size);
    private readonly double[] trial = new double[size];

    /// <summary>
    /// Makes the axes a root of the inverse curvature. They stay as they are if it is not concave here.
    /// </summary>
    public void AlignAxes(ILogDensity density, ReadOnlySpan<double> point, Matrix axes)
    {
        double here = density.At(point);
        for (int j = 0; j < size; j++)
        {
            curvature[j, j] = Bend(density, point, here, j, j);
            for (int i = j - 1; i >= 0; i--)
            {
                curvature[i, j] = (Bend(density, point, here, i, j) - curvature[i, i] - curvature[j, j]) / 2;
            }
        }

        for (int i = 0; i < size; i++)
        {
            curvature[i, i] = Math.Max(0, curvature[i, i]) + LeastCurvature;
        }

        if (Dense.TryCholesky(curvature.Span))
        {
            axes.SetIdentity();
            Dense.SolveUpperTransposed(curvature.Span, axes.Span);
        }
    }

    /// <summary>The negated second derivative along coordinates i and j together.</summary>
    private double Bend(ILogDensity density, ReadOnlySpan<double> point, double here, int i, int j)
    {
        double bend = 2 * here;
        foreach (double step in (ReadOnlySpan<double>)[-Delta, Delta])
        {
            point.CopyTo(trial);
            trial[i] = point[i] + step;
            trial[j] = point[j] + step;
            bend -= density.At(trial);
        }

        return bend / (Delta * Delta);
    }
}
