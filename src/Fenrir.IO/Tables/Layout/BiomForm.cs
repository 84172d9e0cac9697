namespace Fenrir.IO;

/// <summary>Makes samples of a BIOM matrix, by its own metadata or a sample sheet.</summary>
internal static class BiomForm
{
    public static TableLayout Read(Biom biom, SampleTable table, TableOptions options)
    {
        string file = table.Grid.Source.Name;
        if (options.Category is not null)
        {
            Remedy remedy = $"Leave out {Setting.Category} and {Setting.Count}.";
            throw BadOption.At(file, "It is BIOM, and not a long table.", remedy);
        }

        // Where ids are numbers, a name that is both a category's and a sample's means the category.
        table.RequireIgnored(biom.Features.Concat(biom.SampleIds));
        HashSet<string> ignored = table.IgnoredAmong(biom.Features);
        HashSet<string> ignoredSamples = [.. ignored.Except(biom.Features)];
        Sample[] samples = table.Read(table.Rows().Filter(row => !ignoredSamples.Contains(biom.SampleIds[row])));
        int[] slots = biom.SampleIds.Map(_ => -1);
        Array.ForEach(samples, sample => slots[sample.Row] = sample.Slot);

        int[] sizes = new int[samples.Length];
        biom.ForEach(Check);
        var sparse = new SparseCounts(sizes, biom.Features.Length, areOnes: false);
        biom.ForEach((feature, row, value) => sparse.Add(slots[row], feature, slots[row] < 0 ? 0 : value));
        SampleCounts counts = table.Counts(samples, biom.Features, sparse.Read);
        counts = (counts with { Ids = biom.SampleIds, Lineages = biom.Taxonomy }).Without(ignored.Contains);
        return new("BIOM", table, counts, table.Grid.Unnamed(table.Columns.Options));

        void Check(int feature, int row, double value)
        {
            if ((uint)feature >= biom.Features.Length || (uint)row >= slots.Length)
            {
                throw BadFile.At(file, "A count lies outside its observations and samples.", $"Export it again.");
            }

            if (slots[row] < 0 || value == 0)
            {
                return;
            }

            sizes[slots[row]]++;
            string name = biom.Features[feature];
            if (!Numbers.IsCount(options.Total is null ? value : Math.Floor(value)) && !ignored.Contains(name))
            {
                string place = $"{file}, observation {Quote(name)}, sample {Quote(biom.SampleIds[row])}";
                throw BadLayout.At(place, $"{Show(value, "R")} is not a count.", Numbers.WhyNotCount(value));
            }
        }
    }
}
