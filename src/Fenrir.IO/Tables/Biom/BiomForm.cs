namespace Fenrir.IO;

/// <summary>Recognises BIOM by its bytes, bare or inside a QIIME 2 artifact, and makes a count table of it.</summary>
internal static class BiomForm
{
    private static ReadOnlySpan<byte> Hdf5Signature => [0x89, (byte)'H', (byte)'D', (byte)'F'];

    /// <summary>Whether a file starts as bare BIOM does.</summary>
    public static bool IsBiom(ReadOnlySpan<byte> start) => start.StartsWith(Hdf5Signature) || StartsAsJson(start);

    /// <summary>The file's content, or null if it is of another format.</summary>
    public static BiomTable? TryParse(string path, byte[] bytes, TableRequest request)
    {
        if (!ZipParts.IsZip(bytes))
        {
            return TryParseBare(path, bytes, request);
        }

        byte[]? inside = Damage.Guard(path, "zip", () => QiimeArtifact.TryUnpack(path, bytes));
        if (inside is null)
        {
            return null;
        }

        return TryParseBare(path, inside, request)
            ?? throw new InputException($"{path}: its feature-table.biom is not BIOM. Export the artifact again.");
    }

    public static SampleCounts Read(BiomTable biom, SampleSheet? sheet, TableRequest request)
    {
        if (request.Options.Category is not null && request.Fit is null)
        {
            throw new InputException($"{biom.Source} is BIOM, not a long table. Leave out --category and --count.");
        }

        CheckIds(biom.Source, biom.Features, "observation");
        CheckIds(biom.Source, biom.SampleIds, "sample");
        Grid grid = MetadataGrid(biom);
        if (request.Fit is null)
        {
            CheckNames(biom, grid, sheet, request);
        }

        HashSet<string> ignored = [.. request.Ignore.Where(name => !Lineage.Nests(name, biom.Features))];
        int[] features =
        [
            .. Enumerable.Range(0, biom.Features.Length).Where(feature => !ignored.Contains(biom.Features[feature])),
        ];

        // Where ids are numbers, a name that is both a category's and a sample's means the category.
        ignored.ExceptWith(biom.Features);
        int[] rows = RowFilter.OfTable(grid, sheet, request);
        rows = Array.FindAll(rows, row => !ignored.Contains(biom.SampleIds[row]));
        var samples = Samples.Of(grid, rows, sheet, request);
        if (sheet is null)
        {
            UnnamedSeries.Warn(grid, samples, grid.Unclaimed(), request);
        }

        string[] categories = Array.ConvertAll(features, feature => Accents.Compose(biom.Features[feature]));
        var counts = new SparseCounts(biom.Source, samples, categories);
        Fill(counts, biom, samples, features);
        counts.WarnOfRepeats(() => "", request);
        return counts.As("BIOM") with
        {
            Taxonomy = biom.Taxonomy is { } lineages ? Array.ConvertAll(features, feature => lineages[feature]) : null,
        };
    }

    /// <summary>Refuses a name in the request that neither the file nor the sheet has.</summary>
    private static void CheckNames(BiomTable biom, Grid metadata, SampleSheet? sheet, TableRequest request)
    {
        if (sheet is null && Array.Find(request.OccasionNames, name => !metadata.Has(name)) is { } absent)
        {
            string present = biom.Metadata.Count > 0 ? $", only {Wording.List(biom.Metadata.Keys)}" : "";
            throw new InputException(
                $"{biom.Source} has no sample metadata called '{absent}'{present}. "
                    + "Give a sample sheet that has it with --samples (TableOptions.Samples)."
            );
        }

        IEnumerable<string> notInFile = request.Ignore.Except([
            .. biom.Features,
            .. biom.SampleIds,
            .. metadata.Columns,
        ]);
        if (notInFile.FirstOrDefault(name => sheet?.Has(name) != true) is { } unknown)
        {
            throw new InputException(
                $"{biom.Source}: {Wording.Unknown(unknown, biom.Features, "category")} Check {WideForm.IgnoreOption}."
            );
        }
    }

    private static void Fill(SparseCounts counts, BiomTable biom, Samples samples, int[] keptFeatures)
    {
        int[] sampleOf = Positions(samples.Rows, biom.SampleIds.Length);
        int[] categoryOf = Positions(keptFeatures, biom.Features.Length);
        foreach ((int feature, int sample, double value) in biom.Cells)
        {
            if ((uint)feature >= categoryOf.Length || (uint)sample >= sampleOf.Length)
            {
                throw new InputException(
                    $"{biom.Source} is damaged: a count lies outside its {categoryOf.Length} observations and "
                        + $"{sampleOf.Length} samples. Export it again."
                );
            }

            if (sampleOf[sample] < 0 || categoryOf[feature] < 0)
            {
                continue;
            }

            if (!NumberReader.IsCount(samples.Totals is null ? value : Math.Floor(value)))
            {
                throw new InputException(
                    $"{biom.Source}, observation {CellText.Quote(biom.Features[feature])}, "
                        + $"sample {CellText.Quote(biom.SampleIds[sample])}: "
                        + $"{Wording.Show(value, "R")} is not a count. {NumberReader.WhyNotCount(value)}"
                );
            }

            counts.Add(sampleOf[sample], categoryOf[feature], value);
        }
    }

    private static BiomTable? TryParseBare(string path, byte[] bytes, TableRequest request)
    {
        if (bytes.AsSpan().StartsWith(Hdf5Signature))
        {
            bool needsMetadata =
                request.Where.Length > 0
                || request.Total is not null
                || (request.Options.Samples is null && request.OccasionNames.Length > 0);
            return Damage.Guard(path, "BIOM 2 (HDF5)", () =>
                BiomHdf5.Read(path, bytes, needsMetadata, withTaxonomy: request.Rank is not null)
            );
        }

        return StartsAsJson(bytes)
            ? Damage.Guard(path, "BIOM 1.0 (JSON)", () => BiomJson.Read(path, TextDecoder.ToUtf8(path, bytes, request)))
            : null;
    }

    /// <summary>
    /// A brace and then a key, the end or a comment. A column's name could start with the brace alone.
    /// </summary>
    private static bool StartsAsJson(ReadOnlySpan<byte> bytes)
    {
        // What may come before the brace in any Unicode encoding: a byte-order mark, white space and zero bytes.
        ReadOnlySpan<byte> padding = [0xEF, 0xBB, 0xBF, 0xFE, 0xFF, 0, (byte)' ', (byte)'\t', (byte)'\r', (byte)'\n'];
        return bytes.TrimStart(padding) is [(byte)'{', .. var rest]
            && rest.TrimStart(padding) is [] or [(byte)'"' or (byte)'}' or (byte)'\'' or (byte)'/', ..];
    }

    private static void CheckIds(string source, string[] ids, string what)
    {
        if (ids.Length == 0)
        {
            throw new InputException($"{source} has no {what}s. Check the filters that made it.");
        }

        HashSet<string> seen = [];
        int bad = Array.FindIndex(ids, id => string.IsNullOrEmpty(id) || !seen.Add(id));
        if (bad >= 0)
        {
            throw new InputException(
                $"{source}, {what} {bad + 1}: the id {CellText.Quote(ids[bad])} is empty or repeated. "
                    + "Give each its own id."
            );
        }
    }

    /// <summary>The samples' own metadata, as a sheet would hold it.</summary>
    private static Grid MetadataGrid(BiomTable biom)
    {
        List<GridRow> lines = [GridRow.Of(1, ["id", .. biom.Metadata.Keys])];
        foreach ((int sample, string id) in biom.SampleIds.Index())
        {
            lines.Add(GridRow.Of(sample + 1, [id, .. biom.Metadata.Values.Select(values => values[sample] ?? "")]));
        }

        return new Grid(new GridSource(biom.Source, "sample", null), lines);
    }

    /// <summary>For each of some items, its position among those kept, or -1.</summary>
    private static int[] Positions(int[] kept, int items)
    {
        int[] positions = new int[items];
        Array.Fill(positions, -1);
        for (int i = 0; i < kept.Length; i++)
        {
            positions[kept[i]] = i;
        }

        return positions;
    }
}
