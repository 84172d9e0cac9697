namespace Fenrir;

/// <summary>The log-odds of a table's commonest categories, and the rule by which they clearly show a term.</summary>
internal sealed class CommonOdds(OddsPath[] paths)
{
    private const int MostCategories = 24;
    private const int MostSamples = 3000;

    /// <summary>
    /// The mean Bayes factor over categories and candidates that is clear. However they depend on each other, chance
    /// gives so much at most once in this many tables.
    /// </summary>
    private const double ClearOdds = 30;

    /// <summary>
    /// A term must also be worth its cost: the nats by which it improves the forecast of a typical count.
    /// </summary>
    private const double LeastGain = 0.02;

    public OddsPath[] Paths => paths;

    /// <param name="design">The table.</param>
    /// <param name="positions">Those of its samples, on one clock.</param>
    public static CommonOdds Of(Design design, double[] positions)
    {
        double[] latest = SharesIn([
            .. design.Observed.GroupBy(row => row.Occasion.Series).Select(series => series.Last()),
        ]);
        double[] largest = [.. SharesIn(design.Observed).Zip(latest, Math.Max)];
        int[] commonest =
        [
            .. Enumerable.Range(0, largest.Length).OrderByDescending(d => largest[d]).Take(MostCategories),
        ];

        // A category that is large by the end matters to a forecast, however many others there are.
        OddsPath PathOf(int d) => new([.. PointsOf(design, positions, d)], Math.Max(latest[d], 1.0 / commonest.Length));
        return new([.. commonest.Select(PathOf).Where(path => path.Errors > 1)]);
    }

    /// <summary>The log evidence of a term that each category has with even odds.</summary>
    public static double Together(double[] evidences) => evidences.Sum(evidence => OddsPath.LogMean([0, evidence]));

    /// <summary>What a regression on some columns leaves.</summary>
    public CommonOdds Without(double[][] columns) =>
        columns.Length == 0 ? this : new(Array.ConvertAll(paths, path => new OddsRegression(path, columns).Residual()));

    /// <param name="evidences">Each path's log Bayes factor for the term.</param>
    /// <param name="candidates">The number of terms among which it was chosen.</param>
    public bool ClearlyShow(double[] evidences, int candidates) =>
        paths.Zip(evidences, (path, evidence) => path.Weight * Math.Max(0, evidence) / path.Errors).Sum() > LeastGain
        && OddsPath.LogMean(evidences) > Math.Log(ClearOdds * candidates);

    private static double[] SharesIn(CountRow[] rows)
    {
        double[] shares = new double[rows[0].Counts.Length];
        foreach (CountRow row in rows)
        {
            for (int d = 0; d < shares.Length; d++)
            {
                shares[d] += (double)row.Counts[d] / row.Total / rows.Length;
            }
        }

        return shares;
    }

    /// <summary>In a run of zeros the log-odds follow the depth alone, so only its ends are taken.</summary>
    private static IEnumerable<OddsPoint> PointsOf(Design design, double[] positions, int category)
    {
        CountRow[] rows = design.Observed;
        bool IsFlat(int t) =>
            t < 0 || t == rows.Length || rows[t].Counts[category] == 0 || rows[t].Counts[category] == rows[t].Total;
        int before = -1;
        for (int t = Math.Max(0, rows.Length - MostSamples); t < rows.Length; t++)
        {
            if (rows[t].Unasked.Contains(category) || (IsFlat(t - 1) && IsFlat(t) && IsFlat(t + 1)))
            {
                continue;
            }

            (double hits, double misses) = (
                rows[t].Counts[category] + 0.5,
                rows[t].Total - rows[t].Counts[category] + 0.5
            );

            // Odds against other categories are not comparable.
            bool goesOn =
                before == t - 1
                && before >= 0
                && rows[before].Occasion.Series == rows[t].Occasion.Series
                && rows[before].Unasked.SequenceEqual(rows[t].Unasked);
            yield return new(
                t,
                Math.Log(hits / misses),
                (1 / hits) + (1 / misses),
                goesOn ? positions[t] - positions[before] : double.NaN
            );
            before = t;
        }
    }
}
