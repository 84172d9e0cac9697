namespace Fenrir.IO;

/// <summary>The CSV files of a comparison of groups. Their columns are a promise, as those of all results.</summary>
internal static class GroupTables
{
    public static void WriteGroups(Stream stream, GroupComparison comparison) =>
        ResultTables.WriteByOccasion(stream, null, [("", comparison.Composition().Summarize())], seriesColumn: "group");

    public static void WriteDifferences(Stream stream, GroupComparison comparison)
    {
        using var csv = new CsvWriter(stream);
        csv.Header(["group", "against", "time", "category", .. ResultTables.Statistics, EffectTables.Positive]);
        foreach ((string group, string against) in comparison.Pairs)
        {
            byte[] first = CsvWriter.Label(group);
            EffectTables.WriteSignedRows(csv, comparison.Difference(group, against), at =>
                [.. first, .. ","u8, .. CsvWriter.Label(new Occasion(at.Time, against))]
            );
        }
    }
}
