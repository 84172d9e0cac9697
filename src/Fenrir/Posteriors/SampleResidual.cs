using MathNet.Numerics.Statistics;

namespace Fenrir;

/// <summary>How far one sample lies from its neighbours, as the factor model sees it. 1 is typical of both.</summary>
/// <param name="Series">The series.</param>
/// <param name="Time">The time.</param>
/// <param name="Depth">The sample's total count.</param>
/// <param name="Noise">The posterior median of γ, which multiplies the variance of its noise: large for an outlier.</param>
/// <param name="Jump">That of κ, which multiplies the variance of the level's step to it: large for a lasting change.</param>
/// <param name="Unusual">Whether one of the two is more likely than not to be over 10.</param>
public sealed record SampleResidual(string Series, TimePoint Time, long Depth, double Noise, double Jump, bool Unusual)
{
    /// <summary>The prior puts under 2% of either above this.</summary>
    internal const double UnusualFactor = 10;

    internal bool IsOutlier => Noise >= Jump;

    /// <summary>At the end of a series the draws are split between the two, so they are judged together.</summary>
    internal static SampleResidual Of(CountRow sample, double[] gammas, double[] kappas) =>
        new(
            sample.Occasion.Series,
            sample.Occasion.Time,
            sample.Total,
            gammas.Median(),
            kappas.Median(),
            gammas.Zip(kappas, Math.Max).Median() > UnusualFactor
        );
}
