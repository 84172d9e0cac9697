namespace Fenrir;

/// <summary>
/// The 2.5%, 50% and 97.5% quantiles without a sort. Counting the draws below a trial value runs on whole vectors, so
/// each quantile is bracketed by a few counts, and only the handful inside the bracket are ordered. One thread's
/// workspace.
/// </summary>
internal sealed class QuantileSelector(int count)
{
    /// <summary>Ordering this many costs about as much as one more count.</summary>
    private const int FewEnough = 24;

    /// <summary>Ties can keep a bracket from ever closing.</summary>
    private const int MostCounts = 12;

    /// <summary>In draws: how far past the quantile a count aims, so that it lands on the side that needs it.</summary>
    private const int Overshoot = 5;

    // A normal's score at 97.5%, and its density there and at the median.
    private const double TailScore = 1.96;
    private const double TailDensity = 0.0584;
    private const double MiddleDensity = 0.399;

    private readonly double[] inside = new double[count];

    public (double Lower, double Median, double Upper) Select(
        ReadOnlySpan<double> draws,
        double mean,
        double sd,
        double least
    )
    {
        // Positive draws with a wide spread are nearer log-normal than normal.
        bool skewed = least > 0 && sd > 0.05 * mean;
        double spread = skewed ? Math.Sqrt(Math.Log(1 + (sd / mean * (sd / mean)))) : sd;
        double centre = skewed ? Math.Log(mean) - (0.5 * spread * spread) : mean;
        var guide = new Guide(centre, spread, skewed);
        return (
            Quantile(draws, 0.025, -TailScore, TailDensity, guide),
            Quantile(draws, 0.5, 0, MiddleDensity, guide),
            Quantile(draws, 0.975, TailScore, TailDensity, guide)
        );
    }

    /// <summary>The score and density are those of a normal at this share, and only steer the search.</summary>
    [MethodImpl(Jit.Hot)]
    private double Quantile(ReadOnlySpan<double> draws, double share, double score, double density, Guide guide)
    {
        var place = QuantilePlace.Of(share, count);
        double low = double.NegativeInfinity;
        double high = double.PositiveInfinity;
        double lowScore = low;
        double highScore = high;
        (int first, int second, _) = place;
        int belowLow = 0;
        int belowHigh = count;
        for (int attempt = 1; attempt <= MostCounts && belowHigh - belowLow > FewEnough; attempt++)
        {
            double trial = guide.At(score);
            int below = Moments.CountBelow(draws, trial);
            if (below <= first)
            {
                low = trial;
                lowScore = score;
                belowLow = below;
            }
            else if (below > second)
            {
                high = trial;
                highScore = score;
                belowHigh = below;
            }

            bool widerBelow = first - belowLow > belowHigh - second;
            double aim = widerBelow ? first - Overshoot : second + Overshoot;
            if (double.IsFinite(highScore - lowScore))
            {
                double partWay = Math.Clamp((aim - belowLow) / (belowHigh - belowLow), 0.05, 0.95);
                score = lowScore + ((highScore - lowScore) * partWay);
            }
            else
            {
                // With one side open, each attempt leaps further.
                score += Math.Clamp((aim - below) * attempt / (count * density), -attempt, attempt);
            }
        }

        int passed = 0;
        Span<double> few = inside.AsSpan(0, Moments.Between(draws, low, high, inside, ref passed));
        return place.Among(few, passed);
    }

    private readonly record struct Guide(double Centre, double Spread, bool InLogs)
    {
        [MethodImpl(Jit.Inline)]
        public double At(double score) => InLogs ? Math.Exp(Centre + (Spread * score)) : Centre + (Spread * score);
    }
}
