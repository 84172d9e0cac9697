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
        string?[] oddities = Find(counts, totals, request);
        int[] odd = [.. Enumerable.Range(0, names.Length).Where(category => oddities[category] is not null)];
        foreach (int category in odd.Take(MostWarnings))
        {
            request.Say(
                TableCodes.OpenReading,
                $"Check {CellText.Quote(names[category])}: it was read as a category, but {oddities[category]}. "
                    + $"If it is not a count, name it with {WideForm.IgnoreOption} or --covariate."
            );
        }

        request.NoteAny(
            TableCodes.OpenReading,
            "Check these too, which look unlike counts",
            [.. odd.Skip(MostWarnings).Select(category => names[category])]
        );
        Lookalikes.Warn(names, "categories", request);
        if (request.Total is null && (AddUpTo100(counts, []) || (odd.Length > 0 && AddUpTo100(counts, [.. odd]))))
        {
            request.Say(
                TableCodes.OpenReading,
                $"Check {counts.Source}: every sample adds up to about 100, as percentages do, and was read as if 100 "
                    + $"were counted. If they are percentages, name the column of sample sizes with {Shares.Option}."
            );
        }
    }

    /// <summary>The names that are no taxa, where most names are lineages.</summary>
    public static string[] AmongLineages(string[] names)
    {
        if (2 * names.Count(Lineage.IsOne) < names.Length)
        {
            return [];
        }

        HashSet<string> roots = [.. names.Where(Lineage.IsOne).Select(name => Lineage.Parts(name)[0])];
        return Array.FindAll(names, name => !Lineage.IsOne(name) && !roots.Contains(name) && !IsLeftover(name));
    }

    private static string?[] Find(SampleCounts counts, double[] totals, TableRequest request)
    {
        double all = totals.Sum();
        bool mayHaveSum = totals.Length > 2 && counts.Height > 1 && all > 0;
        HashSet<string> noTaxa = [.. AmongLineages(counts.Categories)];
        return [.. counts.Categories.Select(Oddity)];

        string? Oddity(string name, int category)
        {
            if (mayHaveSum && 2 * totals[category] == all && Subtotals.IsSum(counts, category, 0, totals.Length - 1))
            {
                return "it is the sum of the others";
            }

            if (Subtotals.Find(counts, totals, category) is (int first, int last))
            {
                return $"it is the sum of {CellText.Quote(counts.Categories[first])} to "
                    + CellText.Quote(counts.Categories[last]);
            }

            // N is a sample size only where it outnumbers the rest.
            bool isSize = CellText.Same(name, "n") && 2 * totals[category] >= all;
            if (isSize || (ColumnNames.HasDescribingWord(name) && !request.KnownCounts.Contains(name)))
            {
                return "its name suggests that it describes the samples";
            }

            return noTaxa.Contains(name) ? "it is not named as the taxa are" : counts.Oddities.GetValueOrDefault(name);
        }
    }

    private static bool AddUpTo100(SampleCounts counts, HashSet<int> leftOut)
    {
        IEnumerable<double> sums = counts
            .EachSample()
            .Select(values => values.Where(cell => !leftOut.Contains(cell.Category)).Sum(cell => cell.Value))
            .Where(sum => sum > 0);
        return sums.Skip(1).Any() && sums.All(sum => Math.Abs(sum - Shares.Percent) <= PercentRounding);
    }
}
