namespace Fenrir.IO;

/// <summary>The table of combine_bracken_outputs.py, in which each sample has a count and then a fraction.</summary>
internal static class Bracken
{
    private const string Suffix = "_num";

    public static bool IsHeader(Row row) =>
        row.HasAll("taxonomy_lvl", "taxonomy_id", "name") && row.Texts().Any(IsCount);

    public static Frame Reshape(Frame frame, Reading reading)
    {
        int[] counts = [.. frame.ColumnsFrom(0).Where(column => IsCount(frame.Header.Text(column)))];
        IEnumerable<string> samples = counts.Select(column => frame.Header.Text(column)[..^Suffix.Length]);
        return frame.Pick(frame.Header.Find("name"), counts) with
        {
            Header = Row.Of(frame.Header.Line, ["taxon", .. samples]),
        };
    }

    private static bool IsCount(string name) => name.EndsWith(Suffix, StringComparison.OrdinalIgnoreCase);
}
