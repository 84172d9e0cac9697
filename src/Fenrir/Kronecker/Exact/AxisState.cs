namespace Fenrir;

/// <summary>A chain's position while Σ is explicit: independent paths x_j ~ N(0, A) along the axes of that Σ.</summary>
internal sealed class AxisState
{
    private readonly GaussianApproximation sites;
    private readonly Matrix covarianceRoot;
    private readonly Matrix bartlett;

    public AxisState(ChainState chain, GaussianApproximation sites)
    {
        Chain = chain;
        this.sites = sites;
        int ratios = Problem.Ratios;
        covarianceRoot = new Matrix(ratios, ratios);
        bartlett = new Matrix(ratios, ratios);
        Axes = new Axes(ratios);
        Paths = new Matrix(ratios, Problem.Striped.Slots);
        Curvatures = Paths.Copy();
        Potentials = Paths.Copy();
        Metric = new SmootherMetric(Problem, ratios);
    }

    public ChainState Chain { get; }

    public Problem Problem => Chain.Problem;

    public Axes Axes { get; }

    /// <summary>x: a row for each axis.</summary>
    public Matrix Paths { get; }

    /// <summary>The sites' h along each axis.</summary>
    public Matrix Curvatures { get; }

    /// <summary>The sites' b along each axis.</summary>
    public Matrix Potentials { get; }

    /// <summary>M_j = diag(h_j) + A⁻¹ after <see cref="Enter"/>. The transport rebuilds it for its own ends.</summary>
    public SmootherMetric Metric { get; }

    public Matrix? PriorMean => Chain.Density.Whitener.Mean;

    /// <summary>Draws Σ given η and the parameters, and takes η to its axes.</summary>
    public void Enter(ref RandomSource random)
    {
        Chain.Density.WriteScatter(Chain.Logits.Flat, covarianceRoot);
        if (!Dense.TryCholesky(covarianceRoot.Span))
        {
            throw Breakdown.At("a draw of the covariance");
        }

        Variates.InverseWishartRoot(ref random, Problem.PosteriorDegreesOfFreedom, covarianceRoot.Span, bartlett.Span);
        Axes.Align(covarianceRoot.Span, sites);
        Axes.Project(Chain.Logits.Span, PriorMean, Paths);
        sites.WriteCurvatures(Axes, Curvatures);
        sites.WritePotentials(Axes, Curvatures, PriorMean, Potentials);
        Metric.Whitener.SetParameters(Chain.Density.Parameters);
        for (int j = 0; j < Problem.Ratios; j++)
        {
            Metric.Rebuild(j, Curvatures.Row(j), 1);
        }
    }

    /// <summary>Takes the paths back to η, and forgets Σ.</summary>
    public void Leave()
    {
        Axes.Expand(Paths.Span, PriorMean, Chain.Logits);
        Chain.Recentre();
    }
}
