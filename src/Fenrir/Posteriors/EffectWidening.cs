using MathNet.Numerics.Distributions;

namespace Fenrir;

/// <summary>How an effect between series is widened to the interval of a t test on those series.</summary>
/// <param name="spreads">For each category's CLR, the true sd over the posterior's. Null where that stands.</param>
/// <param name="freedom">The degrees of freedom of the true sd.</param>
internal sealed class EffectWidening(double?[] spreads, int freedom)
{
    private const double UpperEnd = 0.975;

    private readonly double studentOverNormal =
        StudentT.InvCDF(0, 1, freedom, UpperEnd) / Normal.InvCDF(0, 1, UpperEnd);

    /// <summary>The factor that takes the posterior's 95% interval to that of the t.</summary>
    public double FactorOf(int category) => Math.Max(1, spreads[category] * studentOverNormal ?? 1);

    /// <summary>Stretches each category's row of draws about its mean.</summary>
    public void Apply(MatrixSpan centred)
    {
        for (int category = 0; category < centred.Rows; category++)
        {
            Span<double> draws = centred.Row(category);
            double mean = Elementwise.Sum(draws) / draws.Length;
            double factor = FactorOf(category);
            Elementwise.Scale(factor, draws, draws);
            Elementwise.Shift((1 - factor) * mean, draws, draws);
        }
    }

    /// <summary>
    /// The t's two-sided tail at 0, since widened draws still have a normal's tails. 0 if not widened.
    /// </summary>
    public double TailOf(int category, Estimate widened) =>
        widened.Sd == 0 || FactorOf(category) == 1
            ? 0
            : 2 * StudentT.CDF(0, widened.Sd / studentOverNormal, freedom, -Math.Abs(widened.Mean));
}
