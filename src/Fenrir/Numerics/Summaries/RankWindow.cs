namespace Fenrir;

/// <summary>
/// The ranks, among the draws seen so far, between which a quantile of all the draws lies but for a tiny chance.
/// </summary>
/// <remarks>
/// Independent draws come in random order. So of the lowest r of N, the number among the first n is hypergeometric,
/// whatever their distribution.
/// </remarks>
/// <param name="First">The first rank, from 0. It is negative if the quantile may lie below all draws so far.</param>
/// <param name="Last">The last rank. It is the number seen if the quantile may lie above them all.</param>
internal readonly record struct RankWindow(int First, int Last)
{
    public int Length => Last - First + 1;

    /// <summary>With all draws seen, it is the two ranks that the quantile is interpolated from.</summary>
    /// <param name="share">The share of the draws that lie below the quantile.</param>
    /// <param name="seen">n.</param>
    /// <param name="draws">N.</param>
    /// <param name="risk">The chance that the quantile lies beyond one given end.</param>
    public static RankWindow Of(double share, int seen, int draws, double risk)
    {
        (int lower, int upper, _) = QuantilePlace.Of(share, draws);
        int surelyUpToLower = FewestSeen(marked: lower + 1, seen, draws, risk);
        int surelyFromUpper = FewestSeen(marked: draws - upper, seen, draws, risk);
        return new RankWindow(surelyUpToLower - 1, seen - surelyFromUpper);
    }

    /// <summary>The largest k such that fewer than k of some marked draws are seen with at most the risk.</summary>
    private static int FewestSeen(int marked, int seen, int draws, double risk)
    {
        // Chernoff's bound leaves under e⁻⁷⁰ beyond this reach, which is far below any risk.
        double mean = (double)seen * marked / draws;
        double reach = (12 * Math.Sqrt(mean)) + 50;
        int fewest = Math.Max(Math.Max(0, seen + marked - draws), (int)(mean - reach));
        int most = Math.Min(Math.Min(seen, marked), (int)(mean + reach));
        double[] logWeights = new double[most - fewest + 1];
        for (int k = fewest; k < most; k++)
        {
            double odds = (double)(marked - k) * (seen - k) / ((k + 1.0) * (draws - marked - seen + k + 1));
            logWeights[k - fewest + 1] = logWeights[k - fewest] + Math.Log(odds);
        }

        Elementwise.Exp(-logWeights.Max(), logWeights, logWeights);
        double allowed = risk * Elementwise.Sum(logWeights);
        int excluded = 0;
        for (double tail = logWeights[0]; tail <= allowed; tail += logWeights[excluded])
        {
            excluded++;
        }

        return fewest + excluded;
    }
}
