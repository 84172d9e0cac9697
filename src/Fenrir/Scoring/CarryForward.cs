using MathNet.Numerics;

namespace Fenrir;

/// <summary>The forecast to beat: a Dirichlet-multinomial about an earlier sample's shares, each with half a count added.</summary>
internal sealed class CarryForward
{
    private readonly double concentration;

    /// <summary>Fits the concentration by maximum likelihood, on a grid in steps of 2^¼.</summary>
    public CarryForward(IReadOnlyList<(CountRow Before, CountRow After)> training) =>
        concentration =
            training.Count == 0
                ? 1
                : Enumerable
                    .Range(-8, 108)
                    .Select(step => Math.Pow(2, step / 4.0))
                    .MaxBy(candidate => training.Sum(pair => LogProbability(pair.Before, pair.After, candidate)));

    public double LogProbability(CountRow before, CountRow after) => LogProbability(before, after, concentration);

    public void DrawShares(ref RandomSource random, CountRow before, Span<double> shares)
    {
        for (int d = 0; d < shares.Length; d++)
        {
            shares[d] = concentration * Share(before, d);
        }

        Variates.Dirichlet(ref random, shares, shares);
    }

    private static double Share(CountRow row, int category) =>
        (row.Counts[category] + 0.5) / (row.Total + (0.5 * row.Counts.Length));

    private static double LogProbability(CountRow before, CountRow after, double concentration)
    {
        static double Ways(double shape, double count) =>
            count == 0
                ? 0
                : SpecialFunctions.GammaLn(shape + count)
                    - SpecialFunctions.GammaLn(shape)
                    - SpecialFunctions.GammaLn(count + 1);

        double sum = -Ways(concentration, after.Total);
        for (int d = 0; d < after.Counts.Length; d++)
        {
            sum += Ways(concentration * Share(before, d), after.Counts[d]);
        }

        return Math.Min(0, sum);
    }
}
