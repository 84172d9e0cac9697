namespace Fenrir;

/// <summary>Measures of how even a composition is, to map over draws.</summary>
public static class Diversity
{
    /// <summary>−Σ p ln p, for shares that add up to 1.</summary>
    public static double Shannon(double[] shares)
    {
        ArgumentNullException.ThrowIfNull(shares);
        const double Rounding = 1e-6;
        if (Math.Abs(shares.Sum() - 1) > Rounding || Array.Exists(shares, share => !(share >= 0)))
        {
            throw new InputException(
                "Shannon's diversity is of shares that add up to 1, and these do not. Take it of all the proportions."
            );
        }

        return -shares.Sum(share => share > 0 ? share * Math.Log(share) : 0);
    }
}
