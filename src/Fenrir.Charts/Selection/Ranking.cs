namespace Fenrir.Charts;

/// <summary>Orders categories by how much they deserve a panel.</summary>
internal static class Ranking
{
    /// <summary>
    /// By the sum of squares of (logit − its series' mean) / its uncertainty. A rare category swings widely, but within
    /// wide intervals, and a steady difference between series is no change.
    /// </summary>
    public static string[] ByChange(FitView fit)
    {
        double[] scores = new double[fit.Posterior.CountedCategories.Length];
        foreach (string series in fit.Posterior.Counts.Series)
        {
            double[] changes = Changes(fit.Shares, fit.Rows(series), fit.Cancellation);
            CountRow[] samples = fit.Samples(series);
            for (int category = 0; category < scores.Length; category++)
            {
                // Below about one count a sample, a fit follows the depth and the prior more than the category.
                double counted = samples.Sum(sample => (double)sample.Counts[category]);
                scores[category] += counted == 0 ? 0 : changes[category] * counted / (counted + samples.Length);
            }
        }

        return Descending(fit.Shares, scores);
    }

    /// <summary>By mean proportion over all occasions.</summary>
    public static string[] ByShare(Summary shares)
    {
        double[] totals = new double[shares.Columns.Length];
        for (int row = 0; row < shares.RowCount; row++)
        {
            for (int category = 0; category < totals.Length; category++)
            {
                totals[category] += shares[row, category].Mean;
            }
        }

        return Descending(shares, totals);
    }

    /// <summary>
    /// Each category's weighted sum of squares, by a running mean, so that the summary is read once and in order.
    /// </summary>
    private static double[] Changes(Summary shares, int[] rows, CancellationToken cancellation)
    {
        double[] squares = new double[shares.Columns.Length];
        double[] weights = new double[squares.Length];
        double[] means = new double[squares.Length];
        foreach (int row in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int category = 0; category < squares.Length; category++)
            {
                Estimate share = shares[row, category];
                double width = Logit(share.Upper) - Logit(share.Lower);
                double weight = 1 / (width * width);
                double step = Logit(share.Median) - means[category];
                if (weight > 0 && double.IsFinite(weight + step))
                {
                    double part = weight / (weights[category] + weight);
                    squares[category] += weights[category] * part * step * step;
                    means[category] += part * step;
                    weights[category] += weight;
                }
            }
        }

        return squares;
    }

    private static double Logit(double share) => Math.Log(share / (1 - share));

    private static string[] Descending(Summary shares, double[] scores) =>
        [.. shares.Columns.Index().OrderByDescending(column => scores[column.Index]).Select(column => column.Item)];
}
