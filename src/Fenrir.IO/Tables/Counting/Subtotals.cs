namespace Fenrir.IO;

/// <summary>Sets aside a category that sums all others, or its neighbours, as influenza A does its subtypes.</summary>
internal static class Subtotals
{
    /// <summary>Tables with subtotals are laid out by people. Among many rare taxa, sums agree by chance.</summary>
    private const int MostCategories = 200;

    // So they do in fewer different samples than this, or with fewer counts, unless the name says that it is a sum.
    private const int LeastSamples = 3;
    private const int LeastTotal = 30;

    /// <summary>Shares add up only as closely as doubles hold them.</summary>
    private const double Rounding = 1e-12;

    public static SampleCounts Remove(SampleCounts counts, Reading reading)
    {
        // Subtotals go first, since a total is the sum of what they leave.
        string[] names = counts.Categories;
        double[] totals = counts.Sums(counts.Samples);
        if (Candidates(totals).Filter(sum => Holds(sum, counts)).MinBy(sum => sum.Total) is not { } least)
        {
            return counts;
        }

        string name = names[least.Category];
        string run = $"{Quote(names[least.First])} to {Quote(names[least.Last])}";
        string parts = least.Last - least.First + 1 == names.Length ? "the others" : run;
        reading.Say(SetAside, $"Set aside {Quote(name)}, which in every sample is the sum of {parts}.");
        TableOptions options = counts.Columns.Options;
        return Remove(counts.With(options with { Ignore = [.. options.Ignore, name] }).Without(name.Equals), reading);
    }

    private static bool AreEqual(double first, double second) =>
        first == second || (first % 1 + second % 1 != 0 && Math.Abs(first - second) <= Rounding * first);

    /// <summary>The categories whose total is that of all others, or of a run just before or after them.</summary>
    private static IEnumerable<Sum> Candidates(double[] totals)
    {
        double all = totals.Sum();
        foreach (int own in Places.UpTo(totals.Length).Filter(category => totals[category] > 0))
        {
            if (totals.Length > 2 && AreEqual(2 * totals[own], all))
            {
                yield return new(own, totals[own], 0, totals.Length - 1);
            }

            for (int step = -1; step <= 1 && totals.Length <= MostCategories; step += 2)
            {
                double run = 0;
                for (int end = own + step; end >= 0 && end < totals.Length && run < totals[own]; end += step)
                {
                    if (AreEqual(run += totals[end], totals[own]))
                    {
                        yield return new(own, totals[own], Math.Min(end, own + 1), Math.Max(end, own - 1));
                    }
                }
            }
        }
    }

    private static bool Holds(Sum sum, SampleCounts counts)
    {
        HashSet<(double, double)> witnesses = [];
        foreach (double[] values in counts.Samples.Select(sample => counts.Sums(sample)))
        {
            double own = values[sum.Category];
            values[sum.Category] = 0;
            double[] parts = values[sum.First..(sum.Last + 1)].Filter(value => value > 0);
            if (!AreEqual(own, parts.Sum()))
            {
                return false;
            }

            // One equal neighbour is no sum.
            witnesses.UnionWith(parts.Length > 1 ? [(own, parts[0])] : []);
        }

        bool isNamed = ColumnNames.MayDescribe(counts.Categories[sum.Category]);
        return isNamed ? witnesses.Count > 0 : witnesses.Count >= LeastSamples && sum.Total >= LeastTotal;
    }

    private sealed record Sum(int Category, double Total, int First, int Last);
}
