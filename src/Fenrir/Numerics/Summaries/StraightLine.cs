using MathNet.Numerics.LinearRegression;
using MathNet.Numerics.Statistics;

namespace Fenrir;

/// <summary>Least squares of any y on one x, which must vary.</summary>
internal sealed class StraightLine(double[] x)
{
    public int Freedom => x.Length - 2;

    public double ResidualVariance(double[] y)
    {
        (double intercept, double slope) = SimpleRegression.Fit(x, y);
        return x.Zip(y, (at, value) => Math.Pow(value - intercept - (slope * at), 2)).Sum() / Freedom;
    }

    /// <summary>The slope over its standard error.</summary>
    public double SlopeStatistic(double[] y) =>
        SimpleRegression.Fit(x, y).B * Math.Sqrt(x.Length * x.PopulationVariance() / ResidualVariance(y));
}
