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
    /// <inheritdoc/>
    public override string ToString() =>
        $"{Category}: {Wording.Show(Proportion, "G4")} ({Wording.Show(Lower, "G4")} to {Wording.Show(Upper, "G4")})";
}
