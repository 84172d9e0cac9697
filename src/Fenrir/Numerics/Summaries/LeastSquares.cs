using MathNet.Numerics.LinearAlgebra;

namespace Fenrir;

/// <summary>Least squares of any y on an intercept and some columns, which must vary and may be collinear.</summary>
internal sealed class LeastSquares
{
    private readonly Matrix<double> design;
    private readonly Matrix<double> inverse;

    public LeastSquares(double[][] columns)
    {
        // Centred columns of unit length make the rank the same in any units, and stand for the intercept.
        design = CreateMatrix.DenseOfColumnVectors(columns.Select(column => Centred(column).Normalize(2)));
        inverse = design.TransposeThisAndMultiply(design).PseudoInverse().TransposeAndMultiply(design);
        Freedom = design.RowCount - 1 - (int)Math.Round((inverse * design).Trace());
    }

    public int Freedom { get; }

    public double ResidualVariance(double[] y)
    {
        Vector<double> residuals = Centred(y) - (design * (inverse * Centred(y)));
        return residuals.DotProduct(residuals) / Freedom;
    }

    /// <summary>A column's coefficient over its standard error.</summary>
    public double Statistic(int column, double[] y)
    {
        Vector<double> weights = inverse.Row(column);
        return weights.DotProduct(Centred(y)) / (weights.L2Norm() * Math.Sqrt(ResidualVariance(y)));
    }

    private static Vector<double> Centred(double[] values) => CreateVector.DenseOfArray(values) - values.Average();
}
