namespace Fenrir;

/// <summary>
/// Directions in which the posterior is far wider than the smoother metric allows, which sparse tables have. Each
/// direction v adds v v' to the inverse metric, with a momentum of its own: docs/mathematics.md, "A low-rank
/// correction".
/// </summary>
internal sealed class LowRankCorrection
{
    public CategoryCorrection[] OfCategories { get; set; } = [];

    public SampleCorrection? OfSamples { get; set; }

    /// <summary>
    /// Draws each direction's momentum. Kicks change it by v'Δp, so it is kept as an offset from v'p.
    /// </summary>
    /// <param name="random">The source.</param>
    /// <param name="p">The fresh draw of the logits' momentum.</param>
    /// <param name="keep">The weight of the last momentum, against √(1 − keep²) for the fresh one.</param>
    public void Draw(ref RandomSource random, ReadOnlySpan<double> p, double keep = 0)
    {
        OfSamples?.Draw(ref random, p, keep);
        foreach (CategoryCorrection category in OfCategories)
        {
            category.Draw(ref random, p, keep);
        }
    }

    /// <summary>Moves the position along each direction.</summary>
    public void Drift(ReadOnlySpan<double> p, double time, Span<double> position)
    {
        OfSamples?.Drift(p, time, position);
        foreach (CategoryCorrection category in OfCategories)
        {
            category.Drift(p, time, position);
        }
    }

    public double Kinetic(ReadOnlySpan<double> p)
    {
        double energy = OfSamples?.Kinetic(p) ?? 0;
        foreach (CategoryCorrection category in OfCategories)
        {
            energy += category.Kinetic(p);
        }

        return energy;
    }
}
