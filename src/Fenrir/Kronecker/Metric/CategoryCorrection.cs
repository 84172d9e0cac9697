namespace Fenrir;

/// <summary>The soft directions within one category's row of the logits.</summary>
/// <param name="category">The category.</param>
/// <param name="directions">A row for each direction v.</param>
internal sealed class CategoryCorrection(int category, Matrix directions)
{
    private readonly Range row = (category * directions.Columns)..((category + 1) * directions.Columns);

    /// <summary>Each direction's momentum less v'p, which kicks leave as it is.</summary>
    private readonly double[] offsets = new double[directions.Rows];
    private readonly double[] noise = new double[directions.Rows];

    /// <inheritdoc cref="LowRankCorrection.Draw"/>
    public void Draw(ref RandomSource random, ReadOnlySpan<double> p, double keep)
    {
        Variates.Normal(ref random, noise);
        double renew = Math.Sqrt(1 - (keep * keep));
        for (int i = 0; i < offsets.Length; i++)
        {
            double fresh = noise[i] - Elementwise.Dot(directions.Row(i), p[row]);
            offsets[i] = (keep * offsets[i]) + (renew * fresh);
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Drift(ReadOnlySpan<double> p, double time, Span<double> position)
    {
        for (int i = 0; i < offsets.Length; i++)
        {
            Elementwise.AddScaled(position[row], time * Momentum(i, p), directions.Row(i));
        }
    }

    public double Kinetic(ReadOnlySpan<double> p)
    {
        double energy = 0;
        for (int i = 0; i < offsets.Length; i++)
        {
            double momentum = Momentum(i, p);
            energy += 0.5 * momentum * momentum;
        }

        return energy;
    }

    private double Momentum(int direction, ReadOnlySpan<double> p) =>
        offsets[direction] + Elementwise.Dot(directions.Row(direction), p[row]);
}
