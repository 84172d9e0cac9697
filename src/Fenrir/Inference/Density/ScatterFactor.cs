namespace Fenrir;

/// <summary>The algebra of Ξ_N = Ξ + E E' for errors E with a row for each log-ratio. One thread's workspace.</summary>
internal abstract class ScatterFactor(Problem problem)
{
    /// <summary>E: P × slots. The caller fills it.</summary>
    public Matrix Errors { get; } = new(problem.Ratios, problem.Striped.Slots);

    protected CovariancePrior Prior { get; } = problem.Space.Model.Covariance;

    public static ScatterFactor For(Problem problem) =>
        problem.IsWide(problem.Striped.Slots) ? new WideScatter(problem) : new TallScatter(problem);

    /// <summary>Returns ln |Ξ_N|, or NaN if the errors are not finite.</summary>
    public abstract double Factor(double scale);

    /// <summary>After <see cref="Factor"/>: Ξ_N⁻¹ E.</summary>
    public abstract Matrix Solve();

    /// <summary>After <see cref="Solve"/>: the diagonal of Ξ_N⁻¹, and last the sum of all its entries, as far as they bind η.</summary>
    public abstract void InverseDiagonal(Span<double> target);
}

/// <summary>Factors Ξ_N itself: O(N P² + P³).</summary>
internal sealed class TallScatter(Problem problem) : ScatterFactor(problem)
{
    private readonly Matrix factor = new(problem.Ratios, problem.Ratios);
    private readonly Matrix inverse = new(problem.Ratios, problem.Ratios);

    [MethodImpl(Jit.Hot)]
    public override double Factor(double scale)
    {
        MatrixSpan scatter = factor.Span;
        Prior.Write(scale, scatter);
        Dense.AddRowGram(Errors.Span, scatter);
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
        target[^1] = Elementwise.Sum(inverse.Flat);
        for (int d = 0; d < inverse.Rows; d++)
        {
            target[d] = inverse[d, d];
        }
    }
}

/// <summary>With more log-ratios than samples, factors I + E'Ξ⁻¹E instead: O(N² P). Ξ must have a ready shape.</summary>
internal sealed class WideScatter(Problem problem) : ScatterFactor(problem)
{
    private readonly Matrix factor = new(problem.Striped.Slots, problem.Striped.Slots);
    private readonly Matrix inverse = new(problem.Striped.Slots, problem.Striped.Slots);
    private readonly Matrix solved = new(problem.Ratios, problem.Striped.Slots);
    private readonly Matrix sums = new(2, problem.Striped.Slots);
    private readonly double shapeLogDeterminant = problem.Striped.ShapeLogDeterminant;
    private readonly int[] slotOf = problem.Striped.SlotOf;
    private double scale;

    [MethodImpl(Jit.Hot)]
    public override double Factor(double scale)
    {
        this.scale = scale;
        Whiten(Errors);
        factor.SetIdentity(scale);
        Dense.AddColumnGram(Errors.Span, factor.Span);
        return Dense.TryCholesky(factor.Span)
            ? shapeLogDeterminant
                + ((Errors.Rows - Errors.Columns) * Math.Log(scale))
                + Dense.LogDeterminant(factor.Span)
            : double.NaN;
    }

    [MethodImpl(Jit.Hot)]
    public override Matrix Solve()
    {
        Whiten(Errors);
        inverse.SetInverse(factor.Span);
        Dense.Multiply(Errors.Span, inverse.Span, solved.Span);
        return solved;
    }

    public override void InverseDiagonal(Span<double> target)
    {
        // Woodbury: the errors now hold the shape's inverse times E. Rounding may cancel a tiny entry, hence the floor.
        int ratios = Errors.Rows;
        double ones = Prior.OnesWeight(ratios, -1);

        // Σ is free to absorb most of any change in a wide table, which leaves only this share of the precision in force.
        double binding = 0;
        foreach (int slot in slotOf)
        {
            binding += inverse[slot, slot] * scale / slotOf.Length;
        }

        SumRows(Errors, sums.Row(0));
        SumRows(solved, sums.Row(1));
        for (int d = 0; d <= ratios; d++)
        {
            double entry =
                d < ratios
                    ? 1 + ones - Elementwise.Dot(Errors.Row(d), solved.Row(d))
                    : (ratios * (1 + (ones * ratios))) - Elementwise.Dot(sums.Row(0), sums.Row(1));
            target[d] = binding * Math.Max(entry, 1e-12) / scale;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void SumRows(Matrix rows, Span<double> sum)
    {
        sum.Clear();
        for (int d = 0; d < rows.Rows; d++)
        {
            Elementwise.AddScaled(sum, 1, rows.Row(d));
        }
    }

    /// <summary>Multiplies by the inverse square root of the shape.</summary>
    [MethodImpl(Jit.Hot)]
    private void Whiten(Matrix rows)
    {
        double ones = Prior.OnesWeight(rows.Rows, -0.5);
        if (ones != 0)
        {
            SumRows(rows, sums.Row(0));
            for (int d = 0; d < rows.Rows; d++)
            {
                Elementwise.AddScaled(rows.Row(d), ones, sums.Row(0));
            }
        }
    }
}
