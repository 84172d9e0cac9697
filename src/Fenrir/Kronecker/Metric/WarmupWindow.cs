namespace Fenrir;

/// <summary>Means over a window of warm-up, from which the next window's metric and moves are built.</summary>
internal sealed class WarmupWindow
{
    /// <summary>A shorter window cannot tell the structure of Σ from noise.</summary>
    private const int ShortestForScatter = 10;

    private readonly Problem problem;

    /// <summary>
    /// Whether it keeps Ξ_N. That of a very wide problem is too large, and its counterpart over samples serves.
    /// </summary>
    private readonly bool keepsScatter;
    private readonly Matrix cells;
    private readonly Matrix errors;
    private readonly double[] precisions;
    private readonly Matrix scatter;
    private readonly Matrix meanScatter;
    private int length;

    public WarmupWindow(Problem problem)
    {
        this.problem = problem;
        keepsScatter = !problem.IsWide(problem.Striped.Slots) || problem.Ratios <= Problem.MostAxes;
        cells = problem.Striped.NewLogits();
        precisions = new double[problem.Categories];
        int scatterSize = keepsScatter ? problem.Ratios : problem.Striped.Slots;
        scatter = new Matrix(scatterSize, scatterSize);
        meanScatter = new Matrix(scatterSize, scatterSize);
        Logits = problem.Striped.NewLogits();
        Curvature = problem.Striped.NewLogits();
        errors = keepsScatter ? new Matrix(0, 0) : problem.Striped.NewLogits();
        Errors = new Matrix(keepsScatter ? problem.Ratios : problem.Categories, problem.Striped.Slots);
        Precisions = new double[problem.Categories];
        Parameters = new double[problem.Space.Parameters.Count];
    }

    public Matrix Logits { get; }

    /// <summary>h = n π.</summary>
    public Matrix Curvature { get; }

    /// <summary>E. For a very wide problem, the errors of all D logits less their mean.</summary>
    public Matrix Errors { get; }

    /// <summary>c.</summary>
    public double[] Precisions { get; }

    public double[] Parameters { get; }

    /// <summary>Whether the counts say less of a cell than the prior does.</summary>
    public bool IsUnseen(int category, int slot) => Curvature[category, slot] < Precisions[category];

    public void Observe(CollapsedDensity density, Matrix logits)
    {
        if (!double.IsFinite(density.Evaluate(logits.Flat, cells.Flat)))
        {
            throw Breakdown.At("an iteration of warm-up");
        }

        length++;
        density.PriorPrecisions(precisions);
        density.ExpectedCounts(logits.Flat, cells);
        Blend(Precisions, precisions);
        Blend(Curvature.Flat, cells.Flat);
        Blend(Parameters, density.Parameters);
        Blend(Logits.Flat, logits.Flat);
        if (keepsScatter)
        {
            ObserveRatioScatter(density, logits);
        }
        else
        {
            ObserveSampleScatter(density);
        }

        scatter.Mirror();
        Blend(meanScatter.Flat, scatter.Flat);
    }

    /// <summary>U, with U'U the mean of Ξ_N. Null for a very wide problem or a short window.</summary>
    public Matrix? ScatterRoot() => keepsScatter ? Root() : null;

    /// <summary>U, with U'U the mean of s I + E'K⁻¹E. Null for any other problem, or a short window.</summary>
    public Matrix? SampleScatterRoot() => keepsScatter ? null : Root();

    public void Restart() => length = 0;

    private Matrix? Root()
    {
        meanScatter.Flat.CopyTo(scatter.Flat);
        return length >= ShortestForScatter && Dense.TryCholesky(scatter.Span) ? scatter : null;
    }

    private void ObserveRatioScatter(CollapsedDensity density, Matrix logits)
    {
        density.WriteScatter(logits.Flat, scatter);
        Blend(Errors.Flat, density.Errors.Flat);
    }

    private void ObserveSampleScatter(CollapsedDensity density)
    {
        Matrix.Copy(density.Errors.Span, errors.Span);
        Span<double> reference = errors.Row(problem.Ratios);
        density.Errors.SumRows(reference);

        // Under Ξ = s I the reference is no category like the others, and its errors are 0.
        Elementwise.Scale(-problem.Space.Model.Covariance.OnesWeight(problem.Ratios, 1), reference, reference);
        scatter.SetIdentity(density.Scale);
        Dense.AddColumnGram(errors.Span, scatter.Span);
        Blend(Errors.Flat, errors.Flat);
    }

    private void Blend(Span<double> mean, ReadOnlySpan<double> value)
    {
        Elementwise.Scale(1 - (1.0 / length), mean, mean);
        Elementwise.AddScaled(mean, 1.0 / length, value);
    }
}
