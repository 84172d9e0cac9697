namespace Fenrir.IO;

/// <summary>
/// Counts each read once where a taxon's count includes those of the taxa below it. What they leave over stays with it.
/// </summary>
internal static class NestedRanks
{
    private const int NoParent = -1;

    /// <summary>Rounded or estimated counts may put this share more in the parts than in their wholes.</summary>
    private const double MostExcess = 0.01;

    /// <summary>A difference under this share of the sample is the rounding of fractions.</summary>
    private const double Rounding = 1e-6;

    public static SampleCounts CountOnce(SampleCounts nested, TableRequest request)
    {
        int[] parents = ParentsOf(nested.Categories);
        request.HasNestedCounts = false;

        // A fit whose own names nest took each as a category.
        if (
            Array.TrueForAll(parents, parent => parent == NoParent)
            || (request.Fit is { } fit && AnyNest(fit.Categories))
        )
        {
            return nested;
        }

        double excess = Excess(nested, parents);
        string example = CellText.Quote(nested.Categories[parents.First(parent => parent != NoParent)]);
        if (excess > MostExcess)
        {
            request.Say(
                TableCodes.OpenReading,
                $"Check {nested.Source}: names nest, as under {example}, but some taxa have fewer counts than those "
                    + "below them, so each was read as a category of its own. "
                    + "If reads repeat, keep the rows of one rank."
            );
            return nested;
        }

        request.HasNestedCounts = true;
        request.Say(
            TableCodes.ReadAs,
            $"Names nest, as under {example}, so each read was counted once. What a taxon has beyond those below it "
                + "is its 'unassigned'. To pool to one rank, give --rank (TableOptions.Rank)."
        );
        return nested with { Reader = Read };

        void Read(int sample, List<Counted> values)
        {
            nested.Reader(sample, values);
            Counted[] own = [.. Leftovers(values, parents, areShares: nested.Samples.Totals is not null)];
            values.Clear();
            values.AddRange(own.Where(cell => cell.Value > 0));
        }
    }

    /// <summary>
    /// Warns if a column shows taxa of several ranks, whose names do not show which lies within which.
    /// </summary>
    public static void WarnOfMixedRanks(
        string column,
        IEnumerable<string> ranks,
        IEnumerable<string> taxa,
        TableRequest request
    )
    {
        if (ColumnNames.IsRank(column) && ranks.Distinct().Skip(1).Any() && !taxa.Any(Lineage.IsOne))
        {
            request.Say(
                TableCodes.OpenReading,
                $"Check {CellText.Quote(column)}: the taxa are of several ranks, and their names do not show which "
                    + "holds which. If a taxon's count includes those below it, keep the rows of one rank."
            );
        }
    }

    public static bool AnyNest(IReadOnlyList<string> names) => ParentsOf([.. names]).Any(parent => parent != NoParent);

    /// <summary>
    /// Names what each taxon kept as its unassigned part. Leaves out those that kept nothing, and all within an ignored
    /// taxon.
    /// </summary>
    public static SampleCounts NameLeftovers(SampleCounts counts, TableRequest request)
    {
        string[] given = counts.Categories;
        string?[] names = [.. given];
        if (request.HasNestedCounts)
        {
            double[] totals = counts.CategoryTotals();
            foreach ((int child, int parent) in ParentsOf(given).Index().Where(link => link.Item != NoParent))
            {
                names[parent] =
                    totals[parent] > 0 ? Lineage.RestOf(given[parent], Lineage.SeparatorOf(given[child])) : null;
            }
        }

        HashSet<string> ignored = [.. request.Ignore.Where(name => Lineage.Nests(name, given))];
        for (int category = 0; category < names.Length && ignored.Count > 0; category++)
        {
            bool isIgnored = Lineage.Ancestors(given[category]).Append(given[category]).Any(ignored.Contains);
            names[category] = isIgnored ? null : names[category];
        }

        return names.SequenceEqual(given) ? counts : counts.Rename(names);
    }

    /// <summary>For each name, the nearest above it that the table has.</summary>
    private static int[] ParentsOf(string[] names)
    {
        if (!Array.Exists(names, Lineage.IsOne))
        {
            return Array.ConvertAll(names, _ => NoParent);
        }

        Dictionary<string, int> positions = [];
        foreach ((int category, string name) in names.Index())
        {
            positions.TryAdd(name.TrimEnd(';'), category);
        }

        return Array.ConvertAll(names, name =>
            Lineage
                .Ancestors(name)
                .Select(above => positions.GetValueOrDefault(above, NoParent))
                .FirstOrDefault(parent => parent != NoParent, NoParent)
        );
    }

    /// <summary>The share of the parts' counts that their wholes do not hold.</summary>
    private static double Excess(SampleCounts nested, int[] parents)
    {
        double excess = 0;
        double inParts = 0;
        foreach (List<Counted> values in nested.EachSample())
        {
            inParts += values.Where(cell => parents[cell.Category] != NoParent).Sum(cell => cell.Value);
            excess -= Leftovers(values, parents, areShares: false).Sum(cell => Math.Min(cell.Value, 0));
        }

        return inParts > 0 ? excess / inParts : 0;
    }

    /// <summary>Each taxon's value less those of the taxa just below it.</summary>
    private static IEnumerable<Counted> Leftovers(List<Counted> values, int[] parents, bool areShares)
    {
        Dictionary<int, double> left = [];
        foreach ((int category, double value) in values)
        {
            left[category] = left.GetValueOrDefault(category) + value;
            if (parents[category] != NoParent)
            {
                left[parents[category]] = left.GetValueOrDefault(parents[category]) - value;
            }
        }

        HashSet<int> wholes = [.. values.Select(cell => parents[cell.Category])];
        double noise = areShares ? Rounding * left.Values.Sum() : 0;
        return left.Where(own => !wholes.Contains(own.Key) || Math.Abs(own.Value) > noise)
            .Select(own => new Counted(own.Key, own.Value));
    }
}
