namespace Fenrir.IO;

/// <summary>
/// Counts each read once where a taxon's count includes those below it. What they leave over stays with it.
/// </summary>
internal static class NestedRanks
{
    private const int NoParent = -1;

    /// <summary>Rounded or estimated counts may put this share more in the parts than in their wholes.</summary>
    private const double MostExcess = 0.01;

    /// <summary>A difference under this share of the sample is the rounding of fractions.</summary>
    private const double Rounding = 1e-6;

    /// <summary>The table with each read once, or null if its counts do not nest.</summary>
    public static SampleCounts? CountOnce(SampleCounts nested, Reading reading)
    {
        // A fit whose own names nest took each as a category.
        int[] parents = ParentsOf(nested.Categories);
        if (
            !parents.Any(IsTaxon)
            || ParentsOf([.. reading.Precedent?.Categories ?? Enumerable.Empty<string>()]).Any(IsTaxon)
        )
        {
            return null;
        }

        string start = $"Names nest, as under {CellText.Quote(nested.Categories[parents.First(IsTaxon)])},";
        double inParts = nested
            .EachSample()
            .Sum(values => values.Where(cell => IsTaxon(parents[cell.Category])).Sum(cell => cell.Value));
        double excess = nested
            .EachSample()
            .Sum(values => Leftovers(values, parents, 0).Sum(cell => Math.Max(-cell.Value, 0)));
        if (excess > MostExcess * inParts)
        {
            string text =
                $"{start} but some taxa have fewer counts than those below them, so each was read as a category.";
            reading.Say(
                TableCodes.OpenReading,
                text,
                _ => "If reads repeat, keep the rows of one rank.",
                nested.Source.Name
            );
            return null;
        }

        reading.Say(
            TableCodes.ReadAs,
            $"{start} so each read was counted once. What a taxon has beyond those below it is its 'unassigned'."
        );
        return nested with { Reader = Read, HasFixedColumns = false };

        void Read(int sample, List<Counted> values)
        {
            nested.Reader(sample, values);
            Counted[] own = [.. Leftovers(values, parents, nested.Columns.Options.Total is null ? 0 : Rounding)];
            values.Clear();
            values.AddRange(own.Where(cell => cell.Value > 0));
        }
    }

    /// <summary>Names what each taxon kept as its unassigned part, and leaves out those that kept nothing.</summary>
    public static string?[] NameLeftovers(SampleCounts counts)
    {
        string[] given = counts.Categories;
        string?[] names = [.. given];
        double[] totals = counts.Sums().OfCategories;
        foreach ((int child, int parent) in ParentsOf(given).Index().Where(link => IsTaxon(link.Item)))
        {
            names[parent] =
                totals[parent] > 0 ? Lineage.RestOf(given[parent], Lineage.SeparatorOf(given[child])) : null;
        }

        return names;
    }

    private static bool IsTaxon(int parent) => parent != NoParent;

    /// <summary>For each name, the nearest above it that the table has.</summary>
    private static int[] ParentsOf(string[] names)
    {
        var positions = names
            .Index()
            .DistinctBy(name => name.Item.TrimEnd(';'))
            .ToDictionary(name => name.Item.TrimEnd(';'), name => name.Index);
        return Array.ConvertAll(names, name =>
            Lineage
                .Ancestors(name)
                .Select(above => positions.GetValueOrDefault(above, NoParent))
                .FirstOrDefault(IsTaxon, NoParent)
        );
    }

    /// <summary>Each taxon's value less those of the taxa just below it.</summary>
    private static IEnumerable<Counted> Leftovers(List<Counted> values, int[] parents, double rounding)
    {
        Dictionary<int, double> left = [];
        foreach ((int category, double value) in values)
        {
            left[category] = left.GetValueOrDefault(category) + value;
            if (IsTaxon(parents[category]))
            {
                left[parents[category]] = left.GetValueOrDefault(parents[category]) - value;
            }
        }

        HashSet<int> wholes = [.. values.Select(cell => parents[cell.Category])];
        double noise = rounding * left.Values.Sum();
        return left.Where(own => !wholes.Contains(own.Key) || Math.Abs(own.Value) > noise)
            .Select(own => new Counted(own.Key, own.Value));
    }
}
