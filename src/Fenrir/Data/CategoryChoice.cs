namespace Fenrir;

/// <summary>
/// Chooses the categories to keep where the rest are to be pooled: the commonest, and any that is taking over.
/// </summary>
internal static class CategoryChoice
{
    /// <summary>A series' latest samples are those of its last times that hold this many counts.</summary>
    private const double LatestDepth = 50;

    // A category is taking over if its share of those, on average over the series, is this large and has doubled.
    private const double LargeShare = 0.1;
    private const double Doubled = 2;

    /// <summary>The places of those to keep, in order, and the total of each category. Ties go by name.</summary>
    /// <param name="categories">The names.</param>
    /// <param name="occasions">The occasion of each sample.</param>
    /// <param name="addTo">Adds a sample's counts to a sum for each category, and returns their total.</param>
    /// <param name="count">How many to keep.</param>
    public static (int[] Kept, double[] Totals) Keep(
        IReadOnlyList<string> categories,
        IReadOnlyList<Occasion> occasions,
        Func<double[], int, double> addTo,
        int count
    )
    {
        double[] totals = new double[categories.Count],
            latest = new double[categories.Count],
            own = new double[categories.Count];
        double all = Enumerable.Range(0, occasions.Count).Sum(sample => addTo(totals, sample));
        ILookup<string, int> bySeries = Enumerable
            .Range(0, occasions.Count)
            .ToLookup(sample => occasions[sample].Series);
        foreach (IEnumerable<int> series in bySeries)
        {
            Array.Clear(own);
            double depth = 0;
            foreach (
                IEnumerable<int> replicates in series
                    .GroupBy(sample => occasions[sample].Time)
                    .OrderByDescending(time => time.Key)
                    .TakeWhile(_ => depth < LatestDepth)
            )
            {
                depth += replicates.Sum(sample => addTo(own, sample));
            }

            for (int d = 0; d < own.Length; d++)
            {
                latest[d] += own[d] / Math.Max(depth, LatestDepth) / bySeries.Count;
            }
        }

        IEnumerable<int> ranked = Enumerable
            .Range(0, categories.Count)
            .Where(d => !categories[d].Equals(CountTable.Other, StringComparison.OrdinalIgnoreCase))
            .OrderByDescending(d => latest[d] >= Math.Max(LargeShare, Doubled * totals[d] / all) ? latest[d] : 0)
            .ThenByDescending(d => totals[d])
            .ThenBy(d => categories[d], NaturalOrder.Instance);
        return ([.. ranked.Take(count).Order()], totals);
    }
}
