namespace Fenrir;

/// <summary>Draws Σ ~ InverseWishart(Ξ + E'E, ν_N), and rows of N(0, Σ) with it. One thread's workspace.</summary>
internal abstract class NoiseSource(Problem problem, int rows)
{
    public Matrix Rows { get; } = new(rows, problem.Ratios);

    protected Problem Problem => problem;

    protected CovariancePrior Prior { get; } = problem.Space.Model.Covariance;

    public static NoiseSource For(Problem problem, int rows) =>
        problem.IsWide(2L * Math.Max(rows, problem.Samples))
            ? new WideNoise(problem, rows)
            : new TallNoise(problem, rows);

    public abstract void Draw(ref RandomSource random, Matrix errors, double scale);
}

/// <summary>Forms a root of Σ, which colours all rows in one product.</summary>
internal sealed class TallNoise(Problem problem, int rows) : NoiseSource(problem, rows)
{
    private readonly Matrix bartlett = new(problem.Ratios, problem.Ratios);

    // White noise is made a band at a time, so that it is still in the cache for the product.
    private readonly double[] white = new double[Math.Min(rows, 960) * problem.Ratios];

    /// <summary>R, with R'R = Σ.</summary>
    public Matrix Root { get; } = new(problem.Ratios, problem.Ratios);

    public override void Draw(ref RandomSource random, Matrix errors, double scale)
    {
        DrawRoot(ref random, errors, scale);
        int ratios = Problem.Ratios;
        for (int first = 0; first < Rows.Rows; first += white.Length / ratios)
        {
            int band = Math.Min(white.Length / ratios, Rows.Rows - first);
            Variates.Normal(ref random, white.AsSpan(0, band * ratios));
            Dense.MultiplyByUpper(
                new MatrixSpan(white, band, ratios),
                Root.Span,
                Rows.Span.Block(first, 0, band, ratios)
            );
        }
    }

    public void DrawRoot(ref RandomSource random, Matrix errors, double scale)
    {
        Prior.Write(scale, Root.Span);
        Dense.AddColumnGram(errors.Span, Root.Span);
        if (!Dense.TryCholesky(Root.Span))
        {
            throw Breakdown.At("a draw of the covariance");
        }

        Variates.InverseWishartRoot(ref random, Problem.PosteriorDegreesOfFreedom, Root.Span, bartlett.Span);
    }
}

/// <summary>
/// With Σ integrated out the R rows are matrix-t, which can be drawn from the other side: T⁻¹ (Z₁ √Ξ + Z₂ E), with T a
/// Bartlett factor of size R on ν_N − P + R degrees of freedom. The work is linear in P, and Σ is never formed.
/// </summary>
internal sealed class WideNoise(Problem problem, int rows) : NoiseSource(problem, rows)
{
    private readonly Matrix bartlett = new(rows, rows);
    private readonly Matrix mixing = new(rows, problem.Samples);

    public override void Draw(ref RandomSource random, Matrix errors, double scale)
    {
        double ones = Prior.OnesWeight(Problem.Ratios, 0.5);
        for (int i = 0; i < Rows.Rows; i++)
        {
            Span<double> row = Rows.Row(i);
            Variates.Normal(ref random, row);
            Elementwise.Shift(ones * Elementwise.Sum(row), row, row);
            Elementwise.Scale(Math.Sqrt(scale), row, row);
        }

        Variates.Normal(ref random, mixing.Flat);
        Dense.Multiply(mixing.Span, errors.Span, Rows.Span, add: true);
        Variates.BartlettFactor(
            ref random,
            Problem.PosteriorDegreesOfFreedom - Problem.Ratios + Rows.Rows,
            bartlett.Span,
            reversed: false
        );
        Dense.SolveUpper(bartlett.Span, Rows.Span);
    }
}
