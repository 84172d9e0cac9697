namespace Fenrir;

/// <summary>
/// The Kronecker form takes every category to be as well counted as the average, which flatters the rare ones. This is
/// the variance that it misses in one category's log-odds: equation (T12) in docs/mathematics.md.
/// </summary>
internal struct ExcessVariance
{
    /// <summary>Up to this share of the model's variance, a 95% interval without it still covers 89%.</summary>
    private const double Tolerated = 0.5;

    public ExcessVariance(double whole, double shown)
    {
        Whole = whole;
        Shown = shown;
    }

    public double Whole { get; private set; }

    /// <summary>The part that widens intervals.</summary>
    public double Shown { get; private set; }

    /// <summary>Sets it from the true variance of the estimate's error, and the one that the model gives.</summary>
    public void Set(double trueVariance, double modelVariance)
    {
        Whole = Math.Max(0, trueVariance - modelVariance);
        Shown = Whole > Tolerated * modelVariance ? Whole : 0;
    }

    /// <summary>Takes in a sample.</summary>
    /// <param name="kept">The share of the estimate's error that the sample left: 1 less the gain.</param>
    /// <param name="modelBefore">The model's variance before the sample.</param>
    /// <param name="modelAfter">The model's variance after it.</param>
    /// <param name="most">The most variance that the sample can leave.</param>
    public void Learn(double kept, double modelBefore, double modelAfter, double most) =>
        Set(Math.Min(most, kept * (modelBefore + (kept * Whole))), modelAfter);

    /// <summary>
    /// The most variance after a zero count. Far below one count it has no curvature, yet it rules out a share that
    /// would give three. Only variances over 1 are large enough for that to matter.
    /// </summary>
    public static double MostAfterZero(double expectedCount, double sampleVariance)
    {
        double headroom = Math.Max(0, Math.Log(3 / expectedCount));
        return Math.Max(1, (headroom * headroom / 4) + sampleVariance);
    }
}
