namespace Fenrir;

/// <summary>
/// Draws η = alr(π) with π ~ Dirichlet(shapes), as differences of log-gamma variates. One thread's workspace.
/// </summary>
internal sealed class DirichletBootstrap(Problem problem)
{
    private readonly double[] logs = new double[problem.Samples * problem.Categories];
    private readonly float[] packed = new float[problem.Samples * problem.Ratios];

    /// <summary>The last draw, up to a shift of each row: samples × categories.</summary>
    public ReadOnlySpan<double> Logits => logs;

    /// <summary>Writes the shapes for these expected or observed counts: samples × categories.</summary>
    public static void Shapes(Problem problem, Matrix counts, double pseudoCount, double[] shapes)
    {
        problem.Striped.ToRows(
            counts.Flat,
            new MatrixSpan(shapes, problem.Samples, problem.Categories),
            asRatios: false
        );
        Elementwise.Shift(pseudoCount, shapes, shapes);
    }

    public void Draw(ref RandomSource random, ReadOnlySpan<double> shapes) =>
        Variates.LogGamma(ref random, shapes, logs);

    /// <summary>The last draw, as draws are kept.</summary>
    public ReadOnlySpan<float> Pack()
    {
        Narrowing.PackRatios(
            new MatrixSpan(logs, problem.Samples, problem.Categories),
            problem.Striped.Centre.Span,
            packed
        );
        return packed;
    }
}
