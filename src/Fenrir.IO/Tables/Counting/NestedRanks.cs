namespace Fenrir.IO;

/// <summary>Counts each read once where a taxon's count includes those below it. It keeps what they leave.</summary>
internal static class NestedRanks
{
    /// <summary>Rounded or estimated counts may put this share more in the parts than in their wholes.</summary>
    private const double MostExcess = 0.01;

    /// <summary>A difference under this share of the sample is the rounding of fractions.</summary>
    private const double Rounding = 1e-6;

    /// <summary>The table with each read once, or null if its counts do not nest.</summary>
    public static SampleCounts? CountOnce(SampleCounts nested, Reading reading)
    {
        // A fit whose own names nest took each as a category.
        Link[] links = LinksOf(nested.Categories);
        if (links is [] || (reading.Precedent is { } fit && LinksOf([.. fit.Categories]) is not []))
        {
            return null;
        }

        string start = $"Names nest, as under {Quote(nested.Categories[links[0].Parent])},";
        double[] totals = nested.Sums(nested.Samples);
        double excess = nested.Samples.Sum(sample => Leftovers(sample).Sum(left => Math.Max(-left, 0)));
        if (excess > MostExcess * links.Sum(link => totals[link.Child]))
        {
            string text = $"{start} but some taxa have fewer counts than those below, so each was read as a category.";
            reading.Say(OpenReading, nested.Source.Name, text, $"If reads repeat, keep the rows of one rank.");
            return null;
        }

        reading.Say(ReadAs, $"{start} so each read was counted once. What a taxon has left is its 'unassigned'.");
        return nested with { Read = sample => Positive(Leftovers(sample)), HasFixedColumns = false };

        // Each taxon's value less those of the taxa just below it.
        double[] Leftovers(Sample sample)
        {
            double[] own = nested.Sums(sample);
            double[] left = [.. own];
            Array.ForEach(links, link => left[link.Parent] -= own[link.Child]);
            double noise = reading.Options.Total is null ? 0 : Rounding * left.Sum();
            Array.ForEach(links, link => left[link.Parent] *= Math.Abs(left[link.Parent]) > noise ? 1 : 0);
            return left;
        }
    }

    /// <summary>Names what each taxon kept as its unassigned part, and leaves out those that kept nothing.</summary>
    public static SampleCounts NameLeftovers(SampleCounts counts)
    {
        string[] given = counts.Categories;
        string?[] names = [.. given];
        double[] totals = counts.Sums(counts.Samples);
        foreach ((int child, int parent) in LinksOf(given))
        {
            names[parent] =
                totals[parent] > 0 ? Lineage.RestOf(given[parent], Lineage.SeparatorOf(given[child])) : null;
        }

        return counts.Rename(names);
    }

    private static List<Counted> Positive(double[] values) =>
        [.. Places.UpTo(values.Length).Map(d => new Counted(d, values[d]), d => values[d] > 0)];

    /// <summary>Each name that has one above it in the table, with the nearest such.</summary>
    private static Link[] LinksOf(string[] names)
    {
        int[] all = [.. Places.UpTo(names.Length)];
        Dictionary<string, int> places = [];
        Array.ForEach(all, place => places.TryAdd(names[place].TrimEnd(';'), place));
        string?[] parents = names.Map(name => Lineage.Ancestors(name).FirstOrDefault(places.ContainsKey));
        return all.Map(child => new Link(child, places[parents[child]!]), child => parents[child] is not null);
    }

    private sealed record Link(int Child, int Parent);
}
