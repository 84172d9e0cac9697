using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Fenrir.Benchmarks;

/// <summary>The paper's filter for a level, as it is written, on Math.NET: each step factors Ξ_t for its t density and its part of the gradient.</summary>
internal static class PlainFilter
{
    public static double Evaluate(CountTable counts, Matrix<double> eta, Matrix<double> gradient)
    {
        int ratios = eta.ColumnCount;
        Matrix<double> xi = Matrix<double>.Build.DenseIdentity(ratios);
        Vector<double> mean = Vector<double>.Build.Dense(ratios);
        double nu = ratios + 4;
        double c = 1;
        double value = 0;
        for (int t = 0; t < eta.RowCount; t++, nu++)
        {
            CountRow row = counts.Rows[t];
            if (t > 0 && row.Occasion.Series != counts.Rows[t - 1].Occasion.Series)
            {
                mean = Vector<double>.Build.Dense(ratios);
                c = 1;
            }

            double r = c + Inputs.StateVariance;
            double q = 1 + r;
            Vector<double> x = eta.Row(t);
            Vector<double> error = x - mean;
            var factor = xi.Cholesky();
            Vector<double> solved = factor.Solve(error) / q;
            Vector<double> exp = x.PointwiseExp();
            Vector<double> y = Vector<double>.Build.Dense(ratios, d => row.Counts[d]);
            double distance = 1 + (error * solved);
            double sum = 1 + exp.Sum();
            value +=
                SpecialFunctions.GammaLn((nu + 1) / 2)
                - SpecialFunctions.GammaLn((nu + 1 - ratios) / 2)
                - (0.5 * ratios * Math.Log(Math.PI * q))
                - (0.5 * factor.DeterminantLn)
                - (0.5 * (nu + 1) * Math.Log(distance))
                + (y * x)
                - (row.Total * Math.Log(sum));
            gradient.SetRow(t, y - (row.Total / sum * exp) - ((nu + 1) / distance * solved));
            mean = mean + (r / q * error);
            c = r / q;
            xi = xi + (error.OuterProduct(error) / q);
        }

        return value;
    }
}
