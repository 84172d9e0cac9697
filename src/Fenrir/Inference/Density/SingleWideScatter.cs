namespace Fenrir;

/// <summary>
/// Factors G = s I + E'K⁻¹E, as <see cref="WideScatter"/> does. With K⁻¹ = I + k 11' and u the sum of E's rows,
/// G = s I + E'E + k u'u, and each row of Ξ_N⁻¹E is that of E G⁻¹ plus k u G⁻¹. So K costs no pass over E.
/// </summary>
internal sealed class SingleWideScatter(Problem problem) : SingleScatter(problem)
{
    private readonly Matrix factor = new(problem.Striped.Slots, problem.Striped.Slots);

    /// <summary>E'E, and then the factor.</summary>
    private readonly SingleMatrix square = new(problem.Striped.Slots, problem.Striped.Slots);
    private readonly SingleMatrix inverse = new(problem.Striped.Slots, problem.Striped.Slots);
    private readonly SingleMatrix solved = new(problem.Ratios, problem.Striped.Slots);
    private readonly AlignedBuffer errorSums = new(problem.Striped.Slots);

    /// <summary>k u G⁻¹.</summary>
    private readonly AlignedBuffer sharedPart = new(problem.Striped.Slots);

    [MethodImpl(Jit.Hot)]
    public override void SetErrors(int ratio, ReadOnlySpan<double> errors)
    {
        if (ratio == 0)
        {
            errorSums.Span.Clear();
        }

        Elementwise.AddScaled(errorSums.Span, 1, errors);
        Narrowing.Round(errors, Errors.Row(ratio));
    }

    [MethodImpl(Jit.Hot)]
    public override bool TrySolve(double scale)
    {
        double onesWeight = Prior.OnesWeight(Errors.Rows, -1);
        Span<double> sums = errorSums.Span;
        for (int i = 0; i < factor.Rows; i++)
        {
            Elementwise.Scale(onesWeight * sums[i], sums, factor.Row(i));
            factor[i, i] += scale;
        }

        SingleDense.ColumnGram(Errors, square);
        square.AddUpperTo(factor.Span);
        if (!Dense.TryCholesky(factor.Span))
        {
            return false;
        }

        square.Load(factor.Span);
        inverse.SetIdentity();
        SingleDense.SolveFactored(square, inverse);
        SingleDense.Multiply(Errors, inverse, solved);

        Elementwise.Scale(onesWeight, sums, sharedPart.Span);
        var column = new MatrixSpan(sharedPart.Span, factor.Rows, 1);
        Dense.SolveUpperTransposed(factor.Span, column);
        Dense.SolveUpper(factor.Span, column);
        return true;
    }

    [MethodImpl(Jit.Hot)]
    public override void GetSolved(int ratio, Span<double> target) =>
        Narrowing.Widen(solved.Row(ratio), sharedPart.Span, target);
}
