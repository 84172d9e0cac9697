namespace Fenrir;

/// <summary>
/// A quadratic stand-in for each sample's likelihood, about the means of a window of warm-up: docs/mathematics.md,
/// "Moves for small counts". It guides moves, and no result depends on its being right.
/// </summary>
internal sealed class GaussianApproximation(Problem problem)
{
    /// <summary>In counts. It gives a direction that the counts never see a place in the order of the axes.</summary>
    private const double LeastInformation = 1e-6;

    private readonly Matrix residuals = new(problem.Ratios, problem.Striped.Slots);
    private readonly Matrix meanLogits = problem.Striped.NewLogits();
    private readonly AlignedBuffer inverseTotals = new(problem.Striped.Slots);
    private readonly Matrix squaredDirections = new(problem.Ratios, problem.Ratios);
    private readonly Matrix alongAxes = new(problem.Ratios, problem.Striped.Slots);

    /// <summary>n π̄.</summary>
    public Matrix ExpectedCounts { get; } = problem.Striped.NewLogits();

    /// <summary>U', with U'U = H̄, the likelihood's curvature in η summed over the samples.</summary>
    public Matrix InformationRoot { get; } = new(problem.Ratios, problem.Ratios);

    /// <summary>Returns false if rounding has left H̄ without a root, as only extreme depths do.</summary>
    public bool Rebuild(WarmupWindow window)
    {
        int ratios = problem.Ratios;
        window.Logits.Flat.CopyTo(meanLogits.Flat);
        window.Curvature.Flat.CopyTo(ExpectedCounts.Flat);
        int cells = residuals.Flat.Length;
        Elementwise.Combine(-1, ExpectedCounts.Flat[..cells], problem.Striped.Counts.Flat[..cells], residuals.Flat);
        foreach (int slot in problem.Striped.SlotOf)
        {
            inverseTotals.Span[slot] = 1 / problem.Striped.Totals[0, slot];
        }

        // H̄ = Σ n (diag π − π π').
        var information = new Matrix(ratios, ratios);
        for (int i = 0; i < ratios; i++)
        {
            Span<double> shares = alongAxes.Row(i);
            Elementwise.Multiply(1, ExpectedCounts.Row(i), inverseTotals.Span, shares);
            for (int j = i; j < ratios; j++)
            {
                information[i, j] = -Elementwise.Dot(shares, ExpectedCounts.Row(j));
            }

            information[i, i] += Elementwise.Sum(ExpectedCounts.Row(i)) + LeastInformation;
        }

        bool factored = Dense.TryCholesky(information.Span);
        Matrix.Transpose(information.Span, InformationRoot.Span);
        return factored;
    }

    /// <summary>h_j(t) = n Var_π(axis j), a row for each axis.</summary>
    [MethodImpl(Jit.Hot)]
    public void WriteCurvatures(Axes axes, Matrix target)
    {
        for (int j = 0; j < problem.Ratios; j++)
        {
            Elementwise.Multiply(1, axes.Directions.Row(j), axes.Directions.Row(j), squaredDirections.Row(j));
        }

        MatrixSpan expected = ExpectedCounts.RowRange(0, problem.Ratios);
        Dense.Multiply(squaredDirections.Span, expected, target.Span);
        Dense.Multiply(axes.Directions, expected, alongAxes.Span);
        for (int j = 0; j < problem.Ratios; j++)
        {
            Span<double> mean = alongAxes.Row(j);
            Elementwise.Multiply(1, mean, mean, mean);
            Elementwise.AddProduct(target.Row(j), -1, mean, inverseTotals.Span);

            // Where one category has all the counts, the difference is rounding, of either sign.
            Elementwise.Distance(0, target.Row(j), target.Row(j));
        }
    }

    /// <summary>b_j = h_j x̄_j + (Y − n π̄) along axis j, a row for each axis.</summary>
    public void WritePotentials(Axes axes, Matrix curvatures, Matrix? priorMean, Matrix target)
    {
        axes.Project(meanLogits.Span, priorMean, target);
        Elementwise.Multiply(1, curvatures.Flat, target.Flat, target.Flat);
        Dense.Multiply(axes.Directions, residuals.Span, target.Span, add: true);
    }
}
