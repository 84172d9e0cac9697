namespace Fenrir;

/// <summary>
/// Orders samples of one time by their covariates and then their counts, so that the order of a file's rows decides
/// nothing.
/// </summary>
internal sealed class ReplicateOrder : IComparer<CountRow>
{
    public static ReplicateOrder Instance { get; } = new();

    public int Compare(CountRow? x, CountRow? y)
    {
        Covariates first = x!.Occasion.Covariates;
        Covariates second = y!.Occasion.Covariates;
        foreach (string name in first.Names.Union(second.Names).Order(StringComparer.Ordinal))
        {
            int order = CompareValues(first.Find(name) ?? "", second.Find(name) ?? "");
            if (order != 0)
            {
                return order;
            }
        }

        int byCounts = x.Counts.AsSpan().SequenceCompareTo(y.Counts.AsSpan());
        return byCounts != 0 ? byCounts : x.Unasked.AsSpan().SequenceCompareTo(y.Unasked.AsSpan());
    }

    /// <summary>Numbers by size, before labels in their natural order.</summary>
    private static int CompareValues(string first, string second) =>
        (Covariates.IsNumber(first, out double a), Covariates.IsNumber(second, out double b)) switch
        {
            (true, true) => a.CompareTo(b),
            (true, false) => -1,
            (false, true) => 1,
            (false, false) => NaturalOrder.Instance.Compare(first, second),
        };
}
