namespace Fenrir.IO;

/// <summary>Merged MetaPhlAn 2 profiles repeat each file's own "#SampleID" line below the real header.</summary>
internal static class MetaPhlAn
{
    public static bool RepeatsHeader(List<Row> rows) =>
        rows is [{ StartsWithHash: false }, Row second, ..]
        && second.Text(0) == "#SampleID"
        && second.Text(1).StartsWith("Metaphlan", StringComparison.Ordinal);
}
