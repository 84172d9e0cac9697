namespace Fenrir;

/// <summary>
/// One sample's forecast, beside the baseline's. The sum of its squared counts tells it from another table's.
/// </summary>
internal sealed record ScoredSample(
    (string Series, TimePoint Time) At,
    double SquaredCounts,
    double Score,
    double Coverage,
    double BaselineScore,
    double BaselineCoverage
);

/// <summary>Draws the shares of one sample.</summary>
internal delegate void ShareSource(ref RandomSource random, Span<double> shares);

/// <summary>Finds the log score and the coverage of each forecast, for the model and for the baseline.</summary>
internal sealed class Scorecard(double interval, RandomSource random)
{
    /// <summary>Ranks are exact for any number; this many put 15 in each tail of a 90% interval.</summary>
    private const int Simulations = 300;

    private RandomSource random = random;

    public ScoredSample Score(CountRow sample, IForecast forecast, CarryForward baseline, CountRow lastSeen) =>
        new(
            (sample.Occasion.Series, sample.Occasion.Time),
            sample.Counts.Sum(count => (double)count * count),
            forecast.LogProbability(sample),
            Coverage(sample, forecast.DrawShares),
            baseline.LogProbability(lastSeen, sample),
            Coverage(sample, baseline.SharesAfter(lastSeen, sample))
        );

    /// <summary>The share of a sample's counts that lie inside the intervals of simulated ones.</summary>
    private double Coverage(CountRow sample, ShareSource drawShares)
    {
        int categories = sample.Counts.Length;
        double[] simulated = new double[categories];
        double[] below = new double[categories];
        double[] atMost = new double[categories];
        for (int i = 0; i < Simulations; i++)
        {
            drawShares(ref random, simulated);
            CountSampler.Multinomial(ref random, sample.Total, simulated);
            for (int d = 0; d < categories; d++)
            {
                below[d] += simulated[d] < sample.Counts[d] ? 1 : 0;
                atMost[d] += simulated[d] <= sample.Counts[d] ? 1 : 0;
            }
        }

        return sample.Asked.Average(d => PartInside(below[d], atMost[d]));
    }

    /// <summary>With ties, a count's rank spans a range. This is the part of it that is in neither tail.</summary>
    private double PartInside(double below, double atMost)
    {
        const int Ranks = Simulations + 1;
        double tail = (1 - interval) / 2 * Ranks;
        double inside = Math.Min(atMost + 1, Ranks - tail) - Math.Max(below, tail);
        return Math.Max(0, inside) / (atMost + 1 - below);
    }
}
