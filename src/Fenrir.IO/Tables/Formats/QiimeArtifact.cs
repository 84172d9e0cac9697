using System.IO.Compression;

namespace Fenrir.IO;

/// <summary>Takes the data out of a QIIME 2 .qza file.</summary>
internal static class QiimeArtifact
{
    public const string Counts = "FeatureTable[Frequency]";
    public const string Taxonomy = "FeatureData[Taxonomy]";

    /// <summary>The data of an artifact, which must be of this type. Any other file is given back as it is.</summary>
    public static Content Unpack(Content content, string wanted) =>
        content.Format == Format.Zip ? Damage.Guard(content.File, "zip", () => Data(content, wanted)) : content;

    private static Content Data(Content content, string wanted)
    {
        // The artifact's own description is one folder down; deeper ones are of its ancestors.
        ZipArchive zip = Packing.OpenZip(content);
        if (zip.Entries.FirstOrDefault(entry => entry.FullName.Split('/') is [_, "metadata.yaml"]) is not { } about)
        {
            return content;
        }

        // A type may carry properties after a %.
        using StreamReader yaml = Packing.Entry(content.File, about).Text(new());
        string declared = yaml.ReadToEnd().Split("type:", 2)[^1].Split(['\r', '\n', '%'], 2)[0];
        string type = declared.Trim(' ', '"', '\'', ']') + "]";
        if (type != wanted)
        {
            Remedy swapped = $"Give the feature table as the counts, and the taxonomy to {Setting.Taxonomy}.";
            Remedy normalised = $"Give the feature table from before any normalisation.";
            string text = $"It is a QIIME 2 artifact of type {Quote(type)}, and not {wanted}.";
            throw BadFile.At(content.File, text, type == Taxonomy || wanted == Taxonomy ? swapped : normalised);
        }

        string data = wanted == Counts ? "data/feature-table.biom" : "data/taxonomy.tsv";
        ZipArchiveEntry? table = zip.GetEntry($"{about.FullName.Split('/')[0]}/{data}");
        return Packing.Entry(content.File, table ?? throw new InvalidDataException($"It has no {data}."));
    }
}
