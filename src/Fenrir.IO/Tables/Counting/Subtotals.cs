namespace Fenrir.IO;

/// <summary>
/// Sets aside a category that adds up all the others, or its neighbours, as influenza A does its subtypes.
/// </summary>
internal static class Subtotals
{
    /// <summary>Tables with subtotals are laid out by people. Among many rare taxa, sums agree by chance.</summary>
    private const int MostCategories = 200;

    // So they do in fewer different samples than this, or with fewer counts, unless the name says that it is a sum.
    private const int LeastSamples = 3;
    private const int LeastTotal = 30;

    /// <summary>Shares add up only as closely as doubles hold them.</summary>
    private const double Rounding = 1e-12;

    public static SampleCounts SetAside(SampleCounts counts, Reading reading)
    {
        // Subtotals go first, since a total is the sum of what they leave.
        double[] totals = counts.Sums().OfCategories;
        double all = totals.Sum();
        foreach (
            (int category, string name) in counts
                .Categories.Index()
                .Where(named => totals[named.Index] > 0)
                .OrderBy(named => totals[named.Index])
        )
        {
            (int First, int Last)[] runs =
            [
                .. totals.Length > 2 && AreEqual(2 * totals[category], all)
                    ? [(0, totals.Length - 1)]
                    : Array.Empty<(int, int)>(),
                .. totals.Length <= MostCategories ? Neighbours(totals, category) : [],
            ];
            foreach ((int first, int last) in runs.Where(run => IsSum(counts, totals, category, run.First, run.Last)))
            {
                string parts =
                    last - first + 1 == totals.Length
                        ? "the others"
                        : $"{CellText.Quote(counts.Categories[first])} to {CellText.Quote(counts.Categories[last])}";
                reading.Say(
                    TableCodes.SetAside,
                    $"Set aside {CellText.Quote(name)}, which in every sample is the sum of {parts}."
                );
                TableOptions options = counts.Columns.Options;
                counts = counts with
                {
                    Columns = counts.Columns with { Options = options with { Ignore = [.. options.Ignore, name] } },
                };
                return SetAside(
                    counts.Rename(Array.ConvertAll(counts.Categories, other => other == name ? null : other)),
                    reading
                );
            }
        }

        return counts;
    }

    private static bool AreEqual(double first, double second) =>
        first == second || (first % 1 + second % 1 != 0 && Math.Abs(first - second) <= Rounding * first);

    /// <summary>The runs just before and after a category whose totals reach its own exactly.</summary>
    private static IEnumerable<(int, int)> Neighbours(double[] totals, int category)
    {
        foreach (int step in (int[])[-1, 1])
        {
            double sum = 0;
            for (int end = category + step; end >= 0 && end < totals.Length && sum < totals[category]; end += step)
            {
                if (AreEqual(sum += totals[end], totals[category]))
                {
                    yield return step < 0 ? (end, category - 1) : (category + 1, end);
                }
            }
        }
    }

    private static bool IsSum(SampleCounts counts, double[] totals, int category, int first, int last)
    {
        HashSet<(double, double)> witnesses = [];
        foreach (List<Counted> values in counts.EachSample())
        {
            double own = values.Where(cell => cell.Category == category).Sum(cell => cell.Value);
            double[] parts =
            [
                .. values
                    .Where(cell => cell.Category != category && cell.Category >= first && cell.Category <= last)
                    .Select(cell => cell.Value),
            ];
            if (!AreEqual(own, parts.Sum()))
            {
                return false;
            }

            // One equal neighbour is no sum.
            witnesses.UnionWith(parts.Length > 1 ? [(own, parts[0])] : []);
        }

        return ColumnNames.MayDescribe(counts.Categories[category])
            ? witnesses.Count > 0
            : witnesses.Count >= LeastSamples && totals[category] >= LeastTotal;
    }
}
