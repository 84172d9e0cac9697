namespace Fenrir.IO;

/// <summary>The content of a BIOM file of either version. Its features, or observations, become categories.</summary>
/// <remarks>ForEach gives each value after its feature and its sample, which are not yet checked.</remarks>
internal sealed record Biom(
    string[] Features,
    string[] SampleIds,
    Dictionary<string, Cell[]> Metadata,
    Action<Action<int, int, double>> ForEach,
    string[]? Taxonomy
)
{
    /// <summary>A sound file may use a filter or a byte order that the library lacks.</summary>
    private const string Convert = "Write it anew with 'biom convert --to-json'. If that fails too, copy it again.";

    /// <summary>The table of a file, bare or in a QIIME 2 artifact, or null if it is of another format.</summary>
    public static Biom? Read(Content content, TableOptions options)
    {
        content = QiimeArtifact.Unpack(content, QiimeArtifact.Counts);
        Biom? biom = content.Format switch
        {
            Format.Hdf5 => Damage.Guard(content.File, "BIOM 2 (HDF5)", () => BiomHdf5.Read(content, options), Convert),
            Format.Json => Damage.Guard(content.File, "BIOM 1.0 (JSON)", () => BiomJson.Read(content, options)),
            _ => null,
        };
        CheckIds(content.File, biom?.Features, "observation");
        CheckIds(content.File, biom?.SampleIds, "sample");
        return biom;
    }

    /// <summary>The samples' own metadata, as a sheet would hold it.</summary>
    public Grid Describe(string file)
    {
        Row RowOf(string id, int sample) => new(sample + 1, [Cell.Of(id), .. Metadata.Values.Map(own => own[sample])]);
        var header = Row.Of(1, ["id", .. Metadata.Keys]);
        return Grid.Of(new(file, "sample"), header, SampleIds.Select(RowOf), [.. Places.UpTo(header.Count)]);
    }

    private static void CheckIds(string file, string[]? ids, string what)
    {
        if (ids is [])
        {
            throw BadFile.At(file, $"It has no {what}s.", $"Check the filters that made it.");
        }

        HashSet<string> seen = [""];
        if (Array.FindIndex(ids ?? [], id => !seen.Add(id)) is >= 0 and int bad)
        {
            string text = $"The id {Quote(ids![bad])} is empty or repeated.";
            throw BadFile.At($"{file}, {what} {bad + 1}", text, $"Give each its own id.");
        }
    }
}
