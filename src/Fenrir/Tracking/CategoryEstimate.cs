namespace Fenrir;

/// <summary>A tracker's view of one category's underlying share, softmax(F'Θ).</summary>
/// <param name="Category">The category.</param>
/// <param name="Proportion">The proportion at the mean log-ratios.</param>
/// <param name="Lower">The lower end of its 95% interval.</param>
/// <param name="Upper">The upper end of its 95% interval.</param>
/// <param name="Clr">The mean of its centred log-ratio.</param>
/// <param name="ClrSd">The sd of its centred log-ratio.</param>
public readonly record struct CategoryEstimate(
    string Category,
    double Proportion,
    double Lower,
    double Upper,
    double Clr,
    double ClrSd
)
{
    private const double Z95 = 1.959964;

    /// <summary>With the interval of a normal log-odds against all the other categories.</summary>
    [MethodImpl(Jit.Hot)]
    internal static CategoryEstimate FromLogOdds(
        string category,
        double share,
        (double Mean, double Variance) odds,
        (double Mean, double Variance) clr
    )
    {
        double margin = Z95 * Math.Sqrt(Math.Max(0, odds.Variance));
        return new(
            category,
            share,
            Logistic(odds.Mean - margin),
            Logistic(odds.Mean + margin),
            clr.Mean,
            Math.Sqrt(Math.Max(0, clr.Variance))
        );

        static double Logistic(double x) => 1 / (1 + Math.Exp(-x));
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Category}: {Wording.Show(Proportion, "G4")} ({Wording.Show(Lower, "G4")} to {Wording.Show(Upper, "G4")})";
}
