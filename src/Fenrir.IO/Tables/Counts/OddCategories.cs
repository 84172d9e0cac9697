namespace Fenrir.IO;

/// <summary>
/// Warns of categories that may be totals, ids or measurements, and of counts that may be percentages.
/// </summary>
internal static class OddCategories
{
    /// <summary>Past this many odd categories, the rest are only listed.</summary>
    private const int MostWarnings = 8;

    /// <summary>Rounded percentages miss 100 by up to this.</summary>
    private const int PercentRounding = 3;

    private static readonly string[] Leftovers = ["unassigned", "unclassified", "unknown", ColumnNames.Other];

    /// <summary>Whether a name is one that classifiers give to reads that have no taxon.</summary>
    public static bool IsLeftover(string name) => CellText.IsAny(name, Leftovers);

    public static void Warn(SampleCounts counts, double[] totals, TableRequest request)
    {
        string[] names = counts.Categories;
        string?[] oddities = Find(counts, totals);
        int[] odd = [.. Enumerable.Range(0, names.Length).Where(category => oddities[category] is not null)];
        foreach (int category in odd.Take(MostWarnings))
        {
            request.Notes.Add(
                $"Check {CellText.Quote(names[category])}: it was read as a category, but {oddities[category]}. "
                    + $"If it is not a count, name it with {WideForm.IgnoreOption} or --covariate."
            );
        }

        request.NoteAny(
            "Check these too, which look unlike counts",
            [.. odd.Skip(MostWarnings).Select(category => names[category])]
        );
        Lookalikes.Warn(names, "categories", request);
        if (request.Total is null && (AddUpTo100(counts, []) || (odd.Length > 0 && AddUpTo100(counts, [.. odd]))))
        {
            request.Notes.Add(
                $"Check {counts.Source}: every sample adds up to about 100, as percentages do, and was read as if 100 "
                    + $"were counted. If they are percentages, name the column of sample sizes with {Shares.Option}."
            );
        }
    }

    private static string?[] Find(SampleCounts counts, double[] totals)
    {
        double all = totals.Sum();
        bool mayHaveSum = totals.Length > 2 && counts.Height > 1 && all > 0;
        bool mostlyLineages = 2 * counts.Categories.Count(Lineage.IsOne) >= totals.Length;
        HashSet<string> roots = mostlyLineages
            ? [.. counts.Categories.Where(Lineage.IsOne).Select(name => Lineage.Parts(name)[0])]
            : [];
        return [.. counts.Categories.Select(Oddity)];

        string? Oddity(string name, int category)
        {
            if (mayHaveSum && 2 * totals[category] == all && IsSumOfOthers(counts, category))
            {
                return "it is the sum of the others";
            }

            // N is a sample size only where it outnumbers the rest.
            if (ColumnNames.HasDescribingWord(name) || (CellText.Same(name, "n") && 2 * totals[category] >= all))
            {
                return "its name suggests that it describes the samples";
            }

            bool isTaxon = Lineage.IsOne(name) || roots.Contains(name) || IsLeftover(name);
            return mostlyLineages && !isTaxon
                ? "it is not named as the taxa are"
                : counts.Oddities.GetValueOrDefault(name);
        }
    }

    private static bool IsSumOfOthers(SampleCounts counts, int category) =>
        counts
            .EachSample()
            .All(values => values.Sum(cell => cell.Category == category ? cell.Value : -cell.Value) == 0);

    private static bool AddUpTo100(SampleCounts counts, HashSet<int> leftOut)
    {
        IEnumerable<double> sums = counts
            .EachSample()
            .Select(values => values.Where(cell => !leftOut.Contains(cell.Category)).Sum(cell => cell.Value))
            .Where(sum => sum > 0);
        return sums.Skip(1).Any() && sums.All(sum => Math.Abs(sum - Shares.Percent) <= PercentRounding);
    }
}
