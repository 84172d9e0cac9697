namespace Fenrir;

/// <summary>One category's count against its forecast: equation (T10) in docs/mathematics.md.</summary>
/// <param name="Score">About N(0, 1) while the model holds.</param>
/// <param name="Gap">The sample's log-odds less the forecast's.</param>
/// <param name="CountingVariance">The variance that counting gives the sample's log-odds.</param>
internal readonly record struct CategoryError(double Score, double Gap, double CountingVariance)
{
    /// <summary>The logarithm of <see cref="MedianOffset"/>.</summary>
    public const double LogOfNoCount = -1.791759469228055;

    /// <summary>Added to a count, it centres the signed root of the deviance even where counts are rare.</summary>
    private const double MedianOffset = 1.0 / 6;

    /// <summary>With this many counts or more, the binomial is normal within <see cref="NormalReach"/>.</summary>
    private const double ManyCounts = 10;

    private const double NormalReach = 0.3;

    /// <summary>A Newton decrement that leaves the score right to about 0.03.</summary>
    private const double Tolerance = 1e-3;

    private const int MostSteps = 50;

    /// <summary>Whether it had no counts where under 0.02 were expected, or the same of all the others.</summary>
    public bool IsSilent => Score == 0 && Math.Abs(Gap) > 2;

    /// <param name="count">The category's count.</param>
    /// <param name="total">The sample's.</param>
    /// <param name="mean">The forecast of its log-odds.</param>
    /// <param name="variance">That forecast's variance.</param>
    /// <param name="freedom">That forecast's degrees of freedom.</param>
    [MethodImpl(Jit.Hot)]
    public static CategoryError Of(double count, double total, double mean, double variance, double freedom)
    {
        double hits = count + MedianOffset;
        double misses = total - count + MedianOffset;
        double seen = Math.Log(hits / misses);
        double countingVariance = (1 / hits) + (1 / misses);
        double gap = seen - mean;

        // No count is too low where none was expected, however few were.
        if ((count == 0 && gap > 0) || (count == total && gap < 0) || !(variance > 0))
        {
            return new CategoryError(0, gap, countingVariance);
        }

        // The log-odds that best reconcile the two, and the misfit that is left on each side.
        double best = mean + (gap * variance / (variance + countingVariance));
        double countMisfit = (seen - best) * (seen - best) / countingVariance;
        if (Math.Min(hits, misses) < ManyCounts || Math.Abs(seen - best) > NormalReach)
        {
            best = Reconcile(hits, misses, mean, variance, best, seen);
            countMisfit = Deviance(hits, misses, best);
        }

        double forecastMisfit = (best - mean) * (best - mean) / variance;
        if (forecastMisfit > 1)
        {
            // Far out, Student's tails are the heavier.
            forecastMisfit = freedom * Math.Log(1 + (forecastMisfit / freedom));
        }

        double size = Math.Sqrt(Math.Max(0, countMisfit + forecastMisfit));
        return new CategoryError(Math.CopySign(size, gap), gap, countingVariance);
    }

    /// <summary>The mode of binomial × normal, by Newton steps kept inside a shrinking bracket.</summary>
    private static double Reconcile(double hits, double misses, double mean, double variance, double x, double seen)
    {
        double low = Math.Min(mean, seen);
        double high = Math.Max(mean, seen);
        for (int i = 0; i < MostSteps; i++)
        {
            double share = 1 / (1 + Math.Exp(-x));
            double slope = (hits * (1 - share)) - (misses * share) - ((x - mean) / variance);
            double step = slope / (((hits + misses) * share * (1 - share)) + (1 / variance));
            if (slope * step < Tolerance)
            {
                break;
            }

            low = slope > 0 ? x : low;
            high = slope > 0 ? high : x;
            x = x + step > low && x + step < high ? x + step : (low + high) / 2;
        }

        return x;
    }

    /// <summary>The binomial deviance at log-odds x.</summary>
    private static double Deviance(double hits, double misses, double x)
    {
        double total = hits + misses;
        double logNormaliser = Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));
        double saturated = (hits * Math.Log(hits / total)) + (misses * Math.Log(misses / total));
        return 2 * (saturated - (hits * x) + (total * logNormaliser));
    }
}
