namespace Fenrir;

/// <summary>The priors of a model that says nothing. A fit records the ones it used, so changing them alters no saved fit.</summary>
internal static class Defaults
{
    /// <summary>Log-ratios start far from 0.</summary>
    public const double InitialLevelVariance = 100;

    public const double InitialSeasonVariance = 10;

    public const double InitialSlopeVariance = 1;

    public const double InitialDisturbanceVariance = 1;

    /// <summary>95% of such a prior lies within a factor of 130 either side of its median.</summary>
    private const double Wide = 2.5;

    public static Prior LevelVariance { get; } = Prior.LogNormal(-1, Wide);

    public static Prior SlopeVariance { get; } = Prior.LogNormal(-5, Wide);

    public static Prior SeasonVariance { get; } = Prior.LogNormal(-6, Wide);

    public static Prior Damping { get; } = Prior.Beta(8, 2);

    public static Prior Persistence { get; } = Prior.Beta(2, 2);

    public static Prior CovarianceScale { get; } = Prior.LogNormal(0, 3);

    public static double DegreesOfFreedom(int categories) => categories + 3;

    /// <summary>Dividing by the covariate's mean square makes the fit the same in any of its units.</summary>
    public static Prior EffectVariance(double meanSquare) => Prior.LogNormal(-4 - Math.Log(meanSquare), Wide);
}
