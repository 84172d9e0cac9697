namespace Fenrir;

/// <summary>
/// Chooses the categories to keep where the rest are to be pooled: the commonest, and any that is taking over.
/// </summary>
internal static class CategoryChoice
{
    /// <summary>A series' latest samples are those of its last times that hold this many counts.</summary>
    private const double LatestDepth = 50;

    // A category is taking over if its share of those is this large, and its odds have doubled since the first half of
    // the times, by more standard deviations than counting explains.
    private const double LargeShare = 0.1;
    private const double Doubled = 2;
    private const double Deviations = 3;

    /// <summary>
    /// The places of those to keep, in order, and the total of each category. Ties go by name. All that are taking over
    /// are kept, and the commonest fill at least half of the count, so that the two may come to more.
    /// </summary>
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
        int[] samples = [.. Enumerable.Range(0, occasions.Count)];
        double[] totals = new double[categories.Count];
        Array.ForEach(samples, sample => addTo(totals, sample));
        int[] ranked =
        [
            .. Enumerable
                .Range(0, categories.Count)
                .Where(d => !categories[d].Equals(CountTable.Other, StringComparison.OrdinalIgnoreCase))
                .OrderByDescending(d => totals[d])
                .ThenBy(d => categories[d], NaturalOrder.Instance),
        ];

        double[] early = new double[totals.Length];
        double[] latest = new double[totals.Length];

        // Series that are each too short or too shallow to show a rise may show it together.
        IEnumerable<int>[] bySeries = [.. samples.GroupBy(sample => occasions[sample].Series)];
        HashSet<int> rising = [.. bySeries.Concat(bySeries.Length > 1 ? [samples] : []).SelectMany(TakingOver)];
        int[] needed = [.. ranked.Where((d, place) => place < count / 2 || rising.Contains(d))];
        return ([.. needed.Union(ranked).Take(Math.Max(count, needed.Length)).Order()], totals);

        IEnumerable<int> TakingOver(IEnumerable<int> series)
        {
            IEnumerable<int>[] times = [.. series.GroupBy(sample => occasions[sample].Time).OrderBy(time => time.Key)];
            Array.Clear(early);
            Array.Clear(latest);
            int half = times.Length / 2;
            double earlyDepth = times[..half].Sum(time => time.Sum(sample => addTo(early, sample)));
            double depth = 0;
            for (int time = times.Length - 1; time >= half && depth < LatestDepth; time--)
            {
                depth += times[time].Sum(sample => addTo(latest, sample));
            }

            return earlyDepth > 0 ? ranked.Where(d => HasRisen(early[d] / earlyDepth, latest[d], depth)) : [];
        }
    }

    private static bool HasRisen(double before, double count, double depth) =>
        count >= LargeShare * Math.Max(depth, LatestDepth)
        && count * (1 - before) >= Doubled * before * (depth - count)
        && count - (before * depth) > Deviations * Math.Sqrt(depth * before * (1 - before));
}
