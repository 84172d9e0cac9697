using MathNet.Numerics.Statistics;

namespace Fenrir;

/// <summary>How far one sample lies from its neighbours, as the factor model sees it.</summary>
/// <param name="Series">The series.</param>
/// <param name="Time">The time.</param>
/// <param name="Depth">The sample's total count.</param>
/// <param name="Noise">The posterior median of γ, which multiplies its noise's variance. An outlier's is large.</param>
/// <param name="Jump">That of κ, which multiplies the variance of the step to it. A lasting change's is large.</param>
/// <param name="Unusual">Whether the two together more likely than not give it 10 times the usual variance.</param>
public sealed record SampleResidual(string Series, TimePoint Time, long Depth, double Noise, double Jump, bool Unusual)
{
    /// <summary>The prior puts under 2% of γ or κ above this.</summary>
    internal const double UnusualFactor = 10;

    /// <summary>Its variance over the usual one.</summary>
    internal double Size { get; private init; }

    /// <summary>Whether more of that is noise than jump.</summary>
    internal bool IsOutlier { get; private init; }

    /// <summary>
    /// A large γ means little where the noise is small beside the steps, and at the end of a series the draws are split
    /// between the two. So they are judged together.
    /// </summary>
    /// <param name="sample">The sample.</param>
    /// <param name="gammas">The draws of its γ.</param>
    /// <param name="kappas">Those of its κ.</param>
    /// <param name="walkRatio">The level's variance in a step, over that of the noise.</param>
    /// <param name="gap">The steps since the sample before.</param>
    internal static SampleResidual Of(CountRow sample, double[] gammas, double[] kappas, double walkRatio, double gap)
    {
        double usual = 1 + (walkRatio * Math.Max(1, gap));
        double size = gammas.Zip(kappas, (gamma, kappa) => gamma + (kappa * walkRatio * gap)).Median() / usual;
        (double noise, double jump) = (gammas.Median(), kappas.Median());
        return new(sample.Occasion.Series, sample.Occasion.Time, sample.Total, noise, jump, size > UnusualFactor)
        {
            Size = size,
            IsOutlier = noise >= jump * walkRatio * gap,
        };
    }
}
