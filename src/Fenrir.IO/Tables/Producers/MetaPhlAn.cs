namespace Fenrir.IO;

/// <summary>Merged MetaPhlAn 2 profiles repeat each file's own "#SampleID" line below the real header.</summary>
internal static class MetaPhlAn
{
    public static void DropAnalysisRow(List<GridRow> lines)
    {
        if (
            lines is [_, GridRow second, ..]
            && !lines[0].StartsWithHash
            && second[0] is "#SampleID"
            && second[1].StartsWith("Metaphlan")
        )
        {
            lines.RemoveAt(1);
        }
    }
}
