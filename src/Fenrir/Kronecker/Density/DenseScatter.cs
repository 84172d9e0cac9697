namespace Fenrir;

/// <summary>Factors Ξ_N itself: O(N P² + P³).</summary>
internal sealed class DenseScatter(Problem problem) : ScatterFactor(problem)
{
    private readonly Matrix factor = new(problem.Ratios, problem.Ratios);
    private readonly Matrix inverse = new(problem.Ratios, problem.Ratios);

    /// <summary>V, where Ξ_N has a further term V V'.</summary>
    public Matrix? MoreErrors { get; set; }

    [MethodImpl(Jit.Hot)]
    public override double Factor(double scale)
    {
        MatrixSpan scatter = factor.Span;
        Prior.Write(scale, scatter);
        Dense.AddRowGram(Errors.Span, scatter);
        if (MoreErrors is not null)
        {
            Dense.AddRowGram(MoreErrors.Span, scatter);
        }

        return Dense.TryCholesky(scatter) ? Dense.LogDeterminant(scatter) : double.NaN;
    }

    [MethodImpl(Jit.Hot)]
    public override Matrix Solve()
    {
        Dense.SolveUpperTransposed(factor.Span, Errors.Span);
        Dense.SolveUpper(factor.Span, Errors.Span);
        return Errors;
    }

    public override void InverseDiagonal(Span<double> target)
    {
        inverse.SetInverse(factor.Span);
        for (int d = 0; d < inverse.Rows; d++)
        {
            target[d] = inverse[d, d];
        }

        target[inverse.Rows] = Elementwise.Sum(inverse.Flat);
    }
}
