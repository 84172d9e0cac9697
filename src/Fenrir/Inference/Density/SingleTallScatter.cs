namespace Fenrir;

/// <summary>Factors Ξ_N itself, as <see cref="TallScatter"/> does.</summary>
internal sealed class SingleTallScatter(Problem problem) : SingleScatter(problem)
{
    private readonly Matrix factor = new(problem.Ratios, problem.Ratios);

    /// <summary>E E', and then the factor.</summary>
    private readonly SingleMatrix square = new(problem.Ratios, problem.Ratios);
    private readonly AlignedBuffer zeros = new(problem.Striped.Slots);

    [MethodImpl(Jit.Hot)]
    public override void SetErrors(int ratio, ReadOnlySpan<double> errors) =>
        Narrowing.Round(errors, Errors.Row(ratio));

    [MethodImpl(Jit.Hot)]
    public override bool TrySolve(double scale)
    {
        SingleDense.RowGram(Errors, square);
        Prior.Write(scale, factor.Span);
        square.AddUpperTo(factor.Span);
        if (!Dense.TryCholesky(factor.Span))
        {
            return false;
        }

        square.Load(factor.Span);
        SingleDense.SolveFactored(square, Errors);
        return true;
    }

    [MethodImpl(Jit.Hot)]
    public override void GetSolved(int ratio, Span<double> target) =>
        Narrowing.Widen(Errors.Row(ratio), zeros.Span, target);
}
