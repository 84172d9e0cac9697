namespace Fenrir;

/// <summary>
/// Ξ_N⁻¹ E as <see cref="ScatterFactor"/> gives it, but with the products and solves in single precision. The Cholesky
/// factor is in double. Rows go in and come out one at a time. One thread's workspace.
/// </summary>
internal abstract class SingleScatter(Problem problem)
{
    protected SingleMatrix Errors { get; } = new(problem.Ratios, problem.Striped.Slots);

    protected CovariancePrior Prior { get; } = problem.Space.Model.Covariance;

    public static SingleScatter For(Problem problem) =>
        problem.IsWide(problem.Striped.Slots) ? new SingleWideScatter(problem) : new SingleTallScatter(problem);

    /// <summary>Takes a row of E. The rows must come in order.</summary>
    public abstract void SetErrors(int ratio, ReadOnlySpan<double> errors);

    /// <summary>False if rounding or overflow has left Ξ_N without a factor.</summary>
    public abstract bool TrySolve(double scale);

    /// <summary>After <see cref="TrySolve"/>: writes a row of Ξ_N⁻¹ E.</summary>
    public abstract void GetSolved(int ratio, Span<double> target);
}
