using System.IO.Compression;
using System.Text;

namespace Fenrir.IO;

/// <summary>Takes the BIOM table out of a QIIME 2 .qza file.</summary>
internal static class QiimeArtifact
{
    private const string CountsType = "FeatureTable[Frequency]";

    private const string TypeKey = "type:";

    /// <summary>A description has a few lines, so a damaged one is not split further than this.</summary>
    private const int MostLines = 100;

    /// <summary>The table's bytes, or null if the zip archive is not an artifact.</summary>
    public static byte[]? TryUnpack(string path, byte[] bytes)
    {
        using ZipArchive zip = ZipParts.Open(bytes);

        // The artifact's own description is one folder down; deeper ones are of its ancestors.
        ZipArchiveEntry? description = zip.Entries.FirstOrDefault(entry =>
            entry.FullName.Split('/') is [_, "metadata.yaml"]
        );
        if (description is null)
        {
            return null;
        }

        // A type may carry properties after a %.
        string type = TypeIn(Encoding.UTF8.GetString(ZipParts.Unpack(path, description)));
        string plainType = type.Split('%')[0].TrimEnd(' ', ']') + "]";
        if (plainType != CountsType)
        {
            throw new InputException(
                $"{path} is a QIIME 2 artifact of type {CellText.Quote(type)}. "
                    + $"Only {CountsType} holds counts: give the table from before any normalisation."
            );
        }

        string folder = description.FullName.Split('/')[0];
        ZipArchiveEntry table = zip.GetEntry($"{folder}/data/feature-table.biom")
            ?? throw new InvalidDataException("It has no data/feature-table.biom.");
        return ZipParts.Unpack(path, table);
    }

    private static string TypeIn(string yaml)
    {
        string? line = Array.Find(yaml.Split('\n', MostLines), line =>
            line.StartsWith(TypeKey, StringComparison.Ordinal)
        );
        return line is null ? "unknown" : line[TypeKey.Length..].Trim().Trim('"', '\'');
    }
}
