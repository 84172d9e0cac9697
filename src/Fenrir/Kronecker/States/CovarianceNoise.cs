namespace Fenrir;

/// <summary>Forms a root of Σ, which colours all rows in one product.</summary>
internal sealed class CovarianceNoise(Problem problem, int rows) : NoiseSource(problem, rows)
{
    /// <summary>
    /// White noise is made this many rows at a time, so that it is still in the cache for the product.
    /// </summary>
    private const int BandRows = 960;

    private readonly Matrix bartlett = new(problem.Ratios, problem.Ratios);
    private readonly double[] white = new double[Math.Min(rows, BandRows) * problem.Ratios];

    /// <summary>R, with R'R = Σ.</summary>
    public Matrix Root { get; } = new(problem.Ratios, problem.Ratios);

    public override void Draw(ref RandomSource random, Matrix errors, double scale)
    {
        DrawRoot(ref random, errors, scale);
        int ratios = Problem.Ratios;
        for (int first = 0; first < Rows.Rows; first += BandRows)
        {
            int band = Math.Min(BandRows, Rows.Rows - first);
            Variates.Normal(ref random, white.AsSpan(0, band * ratios));
            Dense.MultiplyByUpper(new MatrixSpan(white, band, ratios), Root.Span, Rows.RowRange(first, band));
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
