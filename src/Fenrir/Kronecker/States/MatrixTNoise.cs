namespace Fenrir;

/// <summary>
/// With Σ integrated out the R rows are matrix-t, which can be drawn from the other side: T⁻¹ (Z₁ √Ξ + Z₂ E), with T a
/// Bartlett factor of size R on ν_N − P + R degrees of freedom. The work is linear in P, and Σ is never formed.
/// </summary>
internal sealed class MatrixTNoise(Problem problem, int rows) : NoiseSource(problem, rows)
{
    private readonly Matrix bartlett = new(rows, rows);
    private readonly Matrix mixing = new(rows, problem.Samples);

    public override void Draw(ref RandomSource random, Matrix errors, double scale)
    {
        double onesWeight = Prior.OnesWeight(Problem.Ratios, 0.5);
        for (int i = 0; i < Rows.Rows; i++)
        {
            Span<double> row = Rows.Row(i);
            Variates.Normal(ref random, row);
            Elementwise.Shift(onesWeight * Elementwise.Sum(row), row, row);
            Elementwise.Scale(Math.Sqrt(scale), row, row);
        }

        Variates.Normal(ref random, mixing.Flat);
        Dense.Multiply(mixing.Span, errors.Span, Rows.Span, add: true);
        double freedom = Problem.PosteriorDegreesOfFreedom - Problem.Ratios + Rows.Rows;
        Variates.BartlettFactor(ref random, freedom, bartlett.Span, reversed: false);
        Dense.SolveUpper(bartlett.Span, Rows.Span);
    }
}
