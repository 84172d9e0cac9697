namespace Fenrir;

/// <summary>
/// The basis of the log-ratios in which a given Σ is the identity and the counts' information H̄ is diagonal, least
/// informed first. With paths x along the axes, η = its prior mean + Σ_j x_j B_j.
/// </summary>
internal sealed class Axes(int ratios)
{
    /// <summary>
    /// Side by side: R U', whose rows are to be made orthogonal; R; and R'⁻¹. One rotation turns all three.
    /// </summary>
    private readonly Matrix frame = new(ratios, 3 * ratios);
    private readonly double[] spareRow = new double[3 * ratios];
    private readonly Matrix dualsOfLogits = new(ratios, ratios + 1);
    private readonly Matrix directionColumns = new(ratios, ratios);

    /// <summary>A row B_j for each axis.</summary>
    public MatrixSpan Directions => frame.Span.Block(0, ratios, ratios, ratios);

    /// <summary>A row for each axis, whose product with η is x_j.</summary>
    public MatrixSpan Duals => frame.Span.Block(0, 2 * ratios, ratios, ratios);

    /// <summary>The same for all D logits.</summary>
    public MatrixSpan DualsOfLogits => dualsOfLogits.Span;

    /// <summary>μ_j = B_j'H̄ B_j, in ascending order.</summary>
    public double[] Information { get; } = new double[ratios];

    /// <param name="covarianceRoot">An upper triangle R with R'R = Σ.</param>
    /// <param name="sites">What the counts say.</param>
    public void Align(MatrixSpan covarianceRoot, GaussianApproximation sites)
    {
        frame.Flat.Clear();
        Dense.Multiply(covarianceRoot, sites.InformationRoot.Span, frame.Span.Block(0, 0, ratios, ratios));
        Matrix.Copy(covarianceRoot, Directions);
        for (int j = 0; j < ratios; j++)
        {
            Duals[j, j] = 1;
        }

        Dense.SolveUpperTransposed(covarianceRoot, Duals);
        JacobiRotations.Orthogonalise(frame, ratios, Information, spareRow);

        Matrix.Transpose(Directions, directionColumns.Span);
        Matrix.Copy(Duals, dualsOfLogits.Span);
        for (int j = 0; j < ratios; j++)
        {
            dualsOfLogits[j, ratios] = -Elementwise.Sum(Duals.Row(j));
        }
    }

    /// <summary>Writes the paths x of some logits.</summary>
    public void Project(MatrixSpan logits, Matrix? priorMean, Matrix paths)
    {
        Dense.Multiply(DualsOfLogits, logits, paths.Span);
        if (priorMean is not null)
        {
            Dense.Multiply(Duals, priorMean.Span, paths.Span, -1, add: true);
        }
    }

    /// <summary>Writes the logits of some paths, with the reference at 0.</summary>
    public void Expand(MatrixSpan paths, Matrix? priorMean, Matrix logits)
    {
        Dense.Multiply(directionColumns.Span, paths, logits.RowRange(0, ratios));
        logits.Row(ratios).Clear();
        if (priorMean is not null)
        {
            Elementwise.AddScaled(logits.Flat[..priorMean.Flat.Length], 1, priorMean.Flat);
        }
    }

    /// <summary>Adds weight × the paths of a run of axes to some logits.</summary>
    public void Add(MatrixSpan paths, int firstAxis, double weight, Matrix logits)
    {
        MatrixSpan columns = directionColumns.Span.Block(0, firstAxis, ratios, paths.Rows);
        Dense.Multiply(columns, paths, logits.RowRange(0, ratios), weight, add: true);
    }

    /// <summary>Writes the shape of Ξ in these axes. The scratch is P × P.</summary>
    public void WriteShape(CovariancePrior prior, Matrix target, Matrix scratch)
    {
        prior.Write(1, target.Span);
        Dense.Multiply(Duals, target.Span, scratch.Span);
        Matrix.Transpose(scratch.Span, target.Span);
        Dense.Multiply(Duals, target.Span, scratch.Span);
        scratch.Flat.CopyTo(target.Flat);
    }
}
