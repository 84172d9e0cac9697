namespace Fenrir;

/// <summary>Measures of how even a composition is, to map over draws.</summary>
public static class Diversity
{
    /// <summary>−Σ p ln p, for shares that add up to 1.</summary>
    public static double Shannon(double[] shares)
    {
        ArgumentNullException.ThrowIfNull(shares);
        const double Rounding = 1e-6;
        double total = 0;
        double entropy = 0;
        foreach (double share in shares)
        {
            total += share;
            entropy -= share == 0 ? 0 : share * Math.Log(share);
        }

        // A negative share has no logarithm.
        return Math.Abs(total - 1) <= Rounding && !double.IsNaN(entropy)
            ? entropy
            : throw new InputException(
                "Shannon's diversity needs proportions that add up to 1, and these do not. Take it of all of them."
            );
    }
}
