namespace Fenrir.IO;

/// <summary>Merged MetaPhlAn 2 profiles repeat each file's own "#SampleID" line below the real header.</summary>
internal static class MetaPhlAn
{
    public static bool RepeatsHeader(Row[] rows) =>
        rows is [{ StartsWithHash: false }, Row next, ..]
        && next.Text(0) == "#SampleID"
        && Starts(next.Text(1), "Metaphlan");
}
