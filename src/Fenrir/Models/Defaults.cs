namespace Fenrir;

/// <summary>
/// The priors of a model that says nothing: docs/model-file.md, "Defaults". A fit records the ones it used, so changing
/// them alters no saved fit.
/// </summary>
internal static class Defaults
{
    // C₀ where it cannot be learned. Log-ratios start far from 0, seasons less so, and the rest near it.
    public const double InitialLevelVariance = 100;
    public const double InitialSeasonVariance = 10;
    public const double InitialSlopeVariance = 1;
    public const double InitialDisturbanceVariance = 1;

    /// <summary>Series differ from one another by about one log unit, where categories differ by three.</summary>
    public const double DepartureShare = 0.1;

    /// <summary>
    /// A category's growth differs between series by about a tenth of what it does between categories.
    /// </summary>
    public const double DriftDepartureShare = 0.01;

    /// <summary>
    /// The factor model's variance of an effect that the table has once, for each unit of its covariate.
    /// </summary>
    public const double SingleEffectVariance = 9;

    public const int MostFactors = 64;

    /// <summary>The median of a level's initial scale, which gives each logit an sd near 3 at the start.</summary>
    private const double InitialLevelScale = 30;

    /// <summary>95% of such a prior lies within a factor of 130 either side of its median.</summary>
    private const double Wide = 2.5;

    public static Prior LevelVariance { get; } = Prior.LogNormal(-1, Wide);

    public static Prior SlopeVariance { get; } = Prior.LogNormal(-5, Wide);

    public static Prior SeasonVariance { get; } = Prior.LogNormal(-6, Wide);

    /// <summary>The factor model's variance of the baselines.</summary>
    public static Prior BaselineVariance { get; } = Prior.InverseGamma(1, 4);

    public static Prior Damping { get; } = Prior.Beta(8, 2);

    public static Prior Persistence { get; } = Prior.Beta(2, 2);

    public static Prior CovarianceScale { get; } = Prior.LogNormal(0, 3);

    /// <summary>The factor model's typical variance of the noise.</summary>
    public static Prior NoiseVariance { get; } = Prior.LogNormal(-2, Wide);

    /// <summary>
    /// Eight serve the widest tables. Each needs about eight samples, and a narrow table has few correlations to carry.
    /// With four categories, their own variances and one factor's loadings already outnumber the entries of Σ.
    /// </summary>
    public static int Factors(int categories, int samples) =>
        categories <= 4 ? 0 : Math.Min(Math.Clamp(categories / 6, 2, 8), samples / 8);

    /// <summary>
    /// The factor model's typical variance at the start, for a state that usually has this C₀.
    /// </summary>
    public static Prior StartAmongFactors(double variance) =>
        Prior.LogNormal(Math.Log(variance / InitialLevelVariance), Wide);

    public static double DegreesOfFreedom(int categories) => categories + 3;

    /// <summary>Dividing by the covariate's variance makes the fit the same in any of its units.</summary>
    public static Prior EffectVariance(double covariateVariance) =>
        Prior.LogNormal(-4 - Math.Log(covariateVariance), Wide);

    /// <summary>
    /// An effect that all series share is one row of numbers, most of them often 0. A scale learned from those would
    /// shrink the few that are not, so it is fixed, to give each logit an sd of 3 or more. Where categories are
    /// uncorrelated, s is about rank + 4 times their variance, and the scale allows for that.
    /// </summary>
    /// <param name="variances">The usual C₀, which says what unit the effect is in.</param>
    /// <param name="rank">The lesser of P and N.</param>
    public static InitialSpread SharedEffectSpread(double[] variances, int rank)
    {
        const double EffectVariance = 10;
        const int MostRank = 100;
        double scale = EffectVariance * (Math.Min(rank, MostRank) + 4);
        IEnumerable<Prior> scales = variances.Select(variance => Prior.Fixed(scale * variance / InitialLevelVariance));
        return new InitialSpread([.. scales], IsScale: true);
    }

    /// <summary>
    /// No fixed C₀ is safe: it is a multiple of Σ, so where Σ is small a start or an effect is taken for noise. It is
    /// learned if the model learns anything, about scales in the same proportions as these variances.
    /// </summary>
    public static InitialSpread Spread(double[] variances, bool learned)
    {
        Prior ScaleFor(double variance) =>
            Prior.LogNormal(Math.Log(InitialLevelScale * variance / InitialLevelVariance), Wide);

        return learned
            ? new InitialSpread([.. variances.Select(ScaleFor)], IsScale: true)
            : InitialSpread.OfVariances(variances, "A default initial variance");
    }
}
