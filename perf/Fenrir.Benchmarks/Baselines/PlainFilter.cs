using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Fenrir.Benchmarks;

/// <summary>
/// The paper's filter for a level, as it is written, on Math.NET: each step factors Ξ_t for its t density and its part
/// of the gradient.
/// </summary>
internal static class PlainFilter
{
    public static double Evaluate(CountTable counts, Matrix<double> eta, Matrix<double> gradient)
    {
        // The priors are those of Inputs.Level: Ξ₀ = I, ν₀ = P + 4, M₀ = 0 and C₀ = 1, with γ = 1.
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
            double distance = 1 + (error * solved);
            double logStudent =
                SpecialFunctions.GammaLn((nu + 1) / 2)
                - SpecialFunctions.GammaLn((nu + 1 - ratios) / 2)
                - (0.5 * ratios * Math.Log(Math.PI * q))
                - (0.5 * factor.DeterminantLn)
                - (0.5 * (nu + 1) * Math.Log(distance));

            // The multinomial's part is y'η − n ln(1 + Σ exp η).
            Vector<double> exp = x.PointwiseExp();
            Vector<double> y = Vector<double>.Build.Dense(ratios, d => row.Counts[d]);
            double sum = 1 + exp.Sum();
            value += logStudent + (y * x) - (row.Total * Math.Log(sum));
            gradient.SetRow(t, y - (row.Total / sum * exp) - ((nu + 1) / distance * solved));

            mean += r / q * error;
            c = r / q;
            xi += error.OuterProduct(error) / q;
        }

        return value;
    }
}
