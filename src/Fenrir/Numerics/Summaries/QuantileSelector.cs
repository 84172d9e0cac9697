namespace Fenrir;

/// <summary>
/// The 2.5%, 50% and 97.5% quantiles without a sort. Counting the draws below a trial value runs on whole vectors, so each
/// quantile is bracketed by a few counts, and only the handful inside the bracket are ordered. One thread's workspace.
/// </summary>
internal sealed class QuantileSelector(int count)
{
    private const int FewEnough = 24;

    private readonly double[] inside = new double[count + 8];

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
            Quantile(draws, 0.025, -1.96, 0.0584, guide),
            Quantile(draws, 0.5, 0, 0.399, guide),
            Quantile(draws, 0.975, 1.96, 0.0584, guide)
        );
    }

    /// <summary>The score and density are those of a normal at this share, and only steer the search.</summary>
    [MethodImpl(Jit.Hot)]
    private double Quantile(ReadOnlySpan<double> draws, double share, double score, double density, Guide guide)
    {
        double place = share * (count - 1);
        double low = double.NegativeInfinity;
        double high = double.PositiveInfinity;
        double lowScore = low;
        double highScore = high;
        int first = (int)place;
        int second = Math.Min(first + 1, count - 1);
        int belowLow = 0;
        int belowHigh = count;
        for (int attempt = 1; attempt <= 12 && belowHigh - belowLow > FewEnough; attempt++)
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

            // Aim a little to the side of the quantile on which the bracket is wider.
            double aim = place + (first - belowLow > belowHigh - second ? -5 : 6);
            score = double.IsFinite(highScore - lowScore)
                ? lowScore
                    + ((highScore - lowScore) * Math.Clamp((aim - belowLow) / (belowHigh - belowLow), 0.05, 0.95))
                : score + Math.Clamp((aim - below) * attempt / (count * density), -attempt, attempt);
        }

        Span<double> few = inside.AsSpan(0, Moments.Between(draws, low, high, inside));
        (double a, double b) = Moments.Ranked(few, first - belowLow, second - belowLow);
        return a + ((place - first) * (b - a));
    }

    private readonly record struct Guide(double Centre, double Spread, bool InLogs)
    {
        [MethodImpl(Jit.Inline)]
        public double At(double score) => InLogs ? Math.Exp(Centre + (Spread * score)) : Centre + (Spread * score);
    }
}
