namespace Fenrir.IO;

/// <summary>The content of a BIOM file of either version.</summary>
/// <param name="Features">The ids of the observations, which become categories.</param>
/// <param name="SampleIds">The ids of the samples.</param>
/// <param name="Metadata">For each key of the samples' metadata, a value for each sample.</param>
/// <param name="Cells">The values, their positions not yet checked.</param>
/// <param name="Taxonomy">The lineage of each observation, if the file has them.</param>
internal sealed record Biom(
    string[] Features,
    string[] SampleIds,
    Dictionary<string, Cell[]> Metadata,
    IEnumerable<(int Feature, int Sample, double Value)> Cells,
    string[]? Taxonomy
)
{
    /// <summary>The table of a file, bare or in a QIIME 2 artifact, or null if it is of another format.</summary>
    public static Biom? Read(Content content, TableOptions options)
    {
        content = QiimeArtifact.Unpack(content, QiimeArtifact.Counts);
        Biom? biom = content.Format switch
        {
            Format.Hdf5 => Damage.Guard(content.File, "BIOM 2 (HDF5)", () => BiomHdf5.Read(content, options)),
            Format.Json => Damage.Guard(content.File, "BIOM 1.0 (JSON)", () => BiomJson.Read(content, options)),
            _ => null,
        };
        CheckIds(content.File, biom?.Features, "observation");
        CheckIds(content.File, biom?.SampleIds, "sample");
        return biom;
    }

    /// <summary>The samples' own metadata, as a sheet would hold it.</summary>
    public Grid Describe(string file) =>
        Grid.Of(
            new Source(file, "sample"),
            Row.Of(1, ["id", .. Metadata.Keys]),
            SampleIds.Select(
                (id, sample) => new Row(sample + 1, [Cell.Of(id), .. Metadata.Values.Select(values => values[sample])])
            ),
            [.. Places.UpTo(Metadata.Count + 1)]
        );

    private static void CheckIds(string file, string[]? ids, string what)
    {
        HashSet<string> seen = [];
        if (ids is [])
        {
            throw TableCodes.BadFile.Refuse($"It has no {what}s.", "Check the filters that made it.", file);
        }

        if (Array.FindIndex(ids ?? [], id => id.Length == 0 || !seen.Add(id)) is >= 0 and int bad)
        {
            string text = $"The id {CellText.Quote(ids![bad])} is empty or repeated.";
            throw TableCodes.BadFile.Refuse(text, "Give each its own id.", $"{file}, {what} {bad + 1}");
        }
    }
}
