namespace Fenrir;

/// <summary>
/// The axes of a window's mean Σ, and whether the counts leave them free: docs/mathematics.md, "Moves for small
/// counts".
/// </summary>
internal sealed class FreeAxes(ChainState chain)
{
    /// <summary>
    /// An axis is free if the counts give under this share of the information on its variance that η would.
    /// </summary>
    private const double FreeShare = 0.2;

    /// <summary>Under this, a collapsed chain needs hundreds of iterations for one effective draw of s.</summary>
    private const double UnseenShare = 0.05;

    private readonly Problem problem = chain.Problem;

    public GaussianApproximation GaussianApproximation { get; } = new(chain.Problem);

    public ShearSystem Shear { get; } = new(chain);

    /// <summary>
    /// Readies the sites and the shear for the <see cref="SmallCountMoves"/>, or returns false if those would not repay
    /// their cost.
    /// </summary>
    public bool TryRebuild(WarmupWindow window, Matrix scatterRoot)
    {
        if (!GaussianApproximation.Rebuild(window))
        {
            return false;
        }

        Matrix curvatures = Shear.Align(scatterRoot, GaussianApproximation);
        if (!AreEnough([.. Enumerable.Range(0, problem.Ratios).Select(axis => InformationShare(curvatures.Row(axis)))]))
        {
            return false;
        }

        Shear.Rebuild(window.Parameters, curvatures);
        return true;
    }

    /// <summary>Among few categories one free axis is enough. Among many, half must be nearly unseen.</summary>
    private bool AreEnough(double[] shares)
    {
        if (!problem.HasManyCategories)
        {
            return shares.Min() < FreeShare;
        }

        // N samples can show no more than N axes, however deep they are.
        int middle = Math.Min(problem.Ratios, problem.Samples) / 2;
        return shares.OrderDescending().ElementAt(middle) < UnseenShare;
    }

    /// <summary>The share of η's information on an axis' variance that the counts give.</summary>
    private double InformationShare(ReadOnlySpan<double> curvature)
    {
        double information = 0;
        for (int t = 0; t < problem.Samples; t++)
        {
            double h = curvature[problem.Striped.SlotOf[t]];
            double share = h / (h + (1 / problem.Schedule.Gammas[t]));
            information += share * share;
        }

        return information / problem.Samples;
    }
}
