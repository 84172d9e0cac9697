namespace Fenrir;

/// <summary>
/// A Student t forecast is a normal one whose variance has an uncertain factor τ. This averages a sample's probability
/// over τ, which widens the forecast but not the noise of counting: equation (T9) in docs/mathematics.md.
/// </summary>
internal readonly struct ScaleMixture
{
    /// <summary>Terms this many nats below the largest are dropped.</summary>
    private const double Negligible = 7;

    /// <summary>The trapezoid rule's step, in prior sd of ln τ. On a normal curve it errs by 10⁻⁵.</summary>
    private const double Spacing = 1.25;

    private readonly double misfit;
    private readonly double dimension;
    private readonly double forecastShareOfMisfit;
    private readonly double forecastShareOfVariance;

    /// <param name="misfit">G², of the counts and the forecast together.</param>
    /// <param name="distance">The forecast's part of it.</param>
    /// <param name="information">tr K.</param>
    /// <param name="dimension">The number of directions that share that information.</param>
    public ScaleMixture(double misfit, double distance, double information, double dimension)
    {
        this.misfit = misfit;
        this.dimension = dimension;
        forecastShareOfMisfit = misfit > 0 ? Math.Clamp(distance / misfit, 0, 1) : 0;
        forecastShareOfVariance = Math.Clamp(information / dimension, 0, 1);
    }

    /// <summary>The log of the probability under a t, over that under the normal of the same variance.</summary>
    [MethodImpl(Jit.Hot)]
    public double LogOverNormal(double freedom)
    {
        // τ is inverse gamma with mean 1. u is ln τ less its mode, and both sums use the same nodes of u.
        double modeOfScale = (freedom - 2) / freedom;
        double step = Spacing * Math.Sqrt(2 / (freedom + dimension));
        double priorSum = 0;
        double largest = double.NegativeInfinity;
        double sumOverLargest = 0;
        for (int side = -1; side <= 1; side += 2)
        {
            for (double u = side < 0 ? 0 : step; ; u += side * step)
            {
                double growth = Math.Exp(u);
                double scale = modeOfScale * growth;
                double logPrior = -0.5 * freedom * (u + (1 / growth) - 1);
                double misfitLeft = misfit / Widening(forecastShareOfMisfit, scale);
                double logVolume = dimension * Math.Log(Widening(forecastShareOfVariance, scale));
                double logTerm = logPrior - (0.5 * (misfitLeft + logVolume));
                priorSum += Math.Exp(logPrior);
                if (logTerm > largest)
                {
                    sumOverLargest = (sumOverLargest * Math.Exp(largest - logTerm)) + 1;
                    largest = logTerm;
                }
                else
                {
                    sumOverLargest += Math.Exp(logTerm - largest);
                }

                // An outlier can have a second peak far up, but no higher than if all its misfit went.
                double hope = side > 0 && forecastShareOfMisfit > 0 ? logTerm + (misfitLeft / 2) : logTerm;
                if (logPrior < -Negligible && !(hope > largest - Negligible))
                {
                    break;
                }
            }
        }

        return largest + (misfit / 2) + Math.Log(sumOverLargest / priorSum);
    }

    /// <summary>The factor by which a variance grows when a share of it is scaled.</summary>
    private static double Widening(double share, double scale) => 1 - share + (share * scale);
}
