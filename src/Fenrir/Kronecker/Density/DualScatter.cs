namespace Fenrir;

/// <summary>
/// With more log-ratios than samples, factors s I + E'K⁻¹E instead, where Ξ = s K: O(N² P). The shape K must be a ready
/// one, whose powers are I + k 11'.
/// </summary>
internal sealed class DualScatter(Problem problem) : ScatterFactor(problem)
{
    /// <summary>Woodbury's subtraction may cancel a tiny entry to nothing.</summary>
    private const double LeastEntry = 1e-12;

    private readonly Matrix factor = new(problem.Striped.Slots, problem.Striped.Slots);
    private readonly Matrix inverse = new(problem.Striped.Slots, problem.Striped.Slots);
    private readonly Matrix solved = new(problem.Ratios, problem.Striped.Slots);
    private readonly AlignedBuffer errorSums = new(problem.Striped.Slots);
    private readonly AlignedBuffer solvedSums = new(problem.Striped.Slots);
    private readonly double shapeLogDeterminant = problem.Striped.ShapeLogDeterminant;
    private readonly int[] slotOf = problem.Striped.SlotOf;
    private double scale;

    [MethodImpl(Jit.Hot)]
    public override double Factor(double scale)
    {
        this.scale = scale;
        DivideByShapeRoot();
        factor.SetIdentity(scale);
        Dense.AddColumnGram(Errors.Span, factor.Span);
        if (!Dense.TryCholesky(factor.Span))
        {
            return double.NaN;
        }

        int surplusRatios = Errors.Rows - Errors.Columns;
        return shapeLogDeterminant + (surplusRatios * Math.Log(scale)) + Dense.LogDeterminant(factor.Span);
    }

    [MethodImpl(Jit.Hot)]
    public override Matrix Solve()
    {
        DivideByShapeRoot();
        inverse.SetInverse(factor.Span);
        Dense.Multiply(Errors.Span, inverse.Span, solved.Span);
        return solved;
    }

    /// <summary>By Woodbury, s Ξ_N⁻¹ = K⁻¹ − (Ξ_N⁻¹E)(K⁻¹E)'. The errors now hold K⁻¹E.</summary>
    public override void InverseDiagonal(Span<double> target)
    {
        int ratios = Errors.Rows;
        double onesWeight = Prior.OnesWeight(ratios, -1);
        double binding = BindingShare();
        double Bound(double entry) => binding * Math.Max(entry, LeastEntry) / scale;

        for (int d = 0; d < ratios; d++)
        {
            target[d] = Bound(1 + onesWeight - Elementwise.Dot(Errors.Row(d), solved.Row(d)));
        }

        Errors.SumRows(errorSums.Span);
        solved.SumRows(solvedSums.Span);
        double shapeSum = ratios * (1 + (onesWeight * ratios));
        target[ratios] = Bound(shapeSum - Elementwise.Dot(errorSums.Span, solvedSums.Span));
    }

    /// <summary>
    /// Σ is free to absorb most of any change in a wide table, which leaves only this share of the precision in force.
    /// </summary>
    private double BindingShare()
    {
        double share = 0;
        foreach (int slot in slotOf)
        {
            share += inverse[slot, slot] * scale / slotOf.Length;
        }

        return share;
    }

    [MethodImpl(Jit.Hot)]
    private void DivideByShapeRoot()
    {
        double onesWeight = Prior.OnesWeight(Errors.Rows, -0.5);
        if (onesWeight != 0)
        {
            Errors.SumRows(errorSums.Span);
            Errors.AddToRows(onesWeight, errorSums.Span);
        }
    }
}
