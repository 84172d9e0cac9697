namespace Fenrir;

/// <summary>The algebra of Ξ_N = Ξ + E E' for errors E with a row for each log-ratio. One thread's workspace.</summary>
internal abstract class ScatterFactor(Problem problem)
{
    /// <summary>E: P × slots. The caller fills it.</summary>
    public Matrix Errors { get; } = new(problem.Ratios, problem.Striped.Slots);

    protected CovariancePrior Prior { get; } = problem.Space.Model.Covariance;

    public static ScatterFactor For(Problem problem) =>
        problem.IsWide(problem.Striped.Slots) ? new DualScatter(problem) : new DenseScatter(problem);

    /// <summary>Returns ln |Ξ_N|, or NaN if the errors are not finite.</summary>
    public abstract double Factor(double scale);

    /// <summary>After <see cref="Factor"/>: Ξ_N⁻¹ E.</summary>
    public abstract Matrix Solve();

    /// <summary>
    /// After <see cref="Solve"/>: the diagonal of Ξ_N⁻¹, and last the sum of all its entries, as far as they bind η.
    /// </summary>
    public abstract void InverseDiagonal(Span<double> target);
}
