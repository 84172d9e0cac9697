namespace Fenrir;

/// <summary>Draws Σ ~ InverseWishart(Ξ + E'E, ν_N), and rows of N(0, Σ) with it. One thread's workspace.</summary>
internal abstract class NoiseSource(Problem problem, int rows)
{
    public Matrix Rows { get; } = new(rows, problem.Ratios);

    protected Problem Problem => problem;

    protected CovariancePrior Prior { get; } = problem.Space.Model.Covariance;

    /// <summary>The choice decides the order of the variates, so it is part of the format of saved fits.</summary>
    public static NoiseSource For(Problem problem, int rows) =>
        problem.IsWide(2L * Math.Max(rows, problem.Samples))
            ? new MatrixTNoise(problem, rows)
            : new CovarianceNoise(problem, rows);

    public abstract void Draw(ref RandomSource random, Matrix errors, double scale);
}
