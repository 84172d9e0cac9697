namespace Fenrir.IO;

/// <summary>Makes samples of a BIOM matrix, by its own metadata or a sample sheet.</summary>
internal static class BiomForm
{
    public static TableLayout Read(Biom biom, Grid metadata, SampleSheet? sheet, Reading reading)
    {
        TableOptions options = reading.Options;
        string file = metadata.Source.Name;
        if (options.Category is not null)
        {
            throw TableCodes.BadOption.Refuse(
                "It is BIOM, and not a long table.",
                words => $"Leave out {words(Setting.Category)} and {words(Setting.Count)}.",
                file
            );
        }

        // Where ids are numbers, a name that is both a category's and a sample's means the category.
        TableLayout.RequireIgnored(metadata, sheet, biom.Features.Concat(biom.SampleIds), reading);
        HashSet<string> ignored = TableLayout.IgnoredAmong(biom.Features, options);
        HashSet<string> ignoredSamples = [.. ignored.Except(biom.Features)];
        var samples = Samples.Of(
            metadata,
            [
                .. RowFilter
                    .OfTable(metadata, sheet, reading)
                    .Where(row => !ignoredSamples.Contains(biom.SampleIds[row])),
            ],
            sheet,
            reading
        );
        int[] sampleOf = [.. biom.SampleIds.Select(_ => -1)];
        foreach ((int sample, int row) in samples.Rows.Index())
        {
            sampleOf[row] = sample;
        }

        int[] sizes = new int[samples.Rows.Length];
        foreach ((int feature, int row, double value) in biom.Cells)
        {
            if ((uint)feature >= biom.Features.Length || (uint)row >= sampleOf.Length)
            {
                throw TableCodes.BadFile.Refuse(
                    "A count lies outside its observations and samples.",
                    "Export it again.",
                    file
                );
            }

            if (sampleOf[row] >= 0 && value != 0)
            {
                sizes[sampleOf[row]] +=
                    Numbers.IsCount(options.Total is null ? value : Math.Floor(value))
                    || ignored.Contains(biom.Features[feature])
                        ? 1
                        : throw TableCodes.BadLayout.Refuse(
                            $"{Wording.Show(value, "R")} is not a count.",
                            Numbers.WhyNotCount(value),
                            $"{file}, observation {CellText.Quote(biom.Features[feature])}, "
                                + $"sample {CellText.Quote(biom.SampleIds[row])}"
                        );
            }
        }

        var sparse = new SparseCounts(sizes, biom.Features.Length, areOnes: false);
        foreach ((int feature, int row, double value) in biom.Cells.Where(cell => sampleOf[cell.Sample] >= 0))
        {
            sparse.Add(sampleOf[row], feature, value);
        }

        var counts = SampleCounts.Of(metadata, samples, biom.Features, sparse.Read) with
        {
            Ids = Array.ConvertAll(samples.Rows, row => biom.SampleIds[row]),
            Lineages = biom.Taxonomy,
        };
        counts =
            ignored.Count == 0
                ? counts
                : counts.Rename(Array.ConvertAll(biom.Features, name => ignored.Contains(name) ? null : name));
        return new("BIOM", metadata, samples, counts, metadata.Unnamed(samples.Settled));
    }
}
