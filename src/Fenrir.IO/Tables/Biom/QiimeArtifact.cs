using System.IO.Compression;
using System.Text;

namespace Fenrir.IO;

/// <summary>Takes the BIOM table out of a QIIME 2 .qza file.</summary>
internal static class QiimeArtifact
{
    private const string CountsType = "FeatureTable[Frequency]";

    /// <summary>The table's bytes, or null if the zip archive is not an artifact.</summary>
    public static byte[]? TryUnpack(string path, byte[] bytes)
    {
        using ZipArchive zip = ZipParts.Open(bytes);

        // The artifact's own description is one folder down; deeper ones are of its ancestors.
        if (
            zip.Entries.FirstOrDefault(entry => entry.FullName.Split('/') is [_, "metadata.yaml"])
            is not { } description
        )
        {
            return null;
        }

        string type = Encoding
            .UTF8.GetString(ZipParts.Unpack(path, description))
            .Split('\n', 100)
            .FirstOrDefault(line => line.StartsWith("type:", StringComparison.Ordinal))
            ?["type:".Length..].Trim()
            .Trim('"', '\'')
            ?? "unknown";

        // A type may carry properties after a %.
        if (type.Split('%')[0].TrimEnd(' ', ']') + "]" != CountsType)
        {
            throw new InputException(
                $"{path} is a QIIME 2 artifact of type {CellText.Quote(type)}. Only {CountsType} holds counts: give the table from before any normalisation."
            );
        }

        string table = description.FullName.Split('/')[0] + "/data/feature-table.biom";
        return ZipParts.Unpack(
            path,
            zip.GetEntry(table) ?? throw new InvalidDataException("It has no data/feature-table.biom.")
        );
    }
}
