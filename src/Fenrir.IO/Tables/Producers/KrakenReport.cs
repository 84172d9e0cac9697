namespace Fenrir.IO;

/// <summary>
/// The table of KrakenTools' combine_kreports.py. It lists a tree from its root, and gives each sample the reads within
/// a taxon (_all) and those of the taxon itself (_lvl).
/// </summary>
internal static class KrakenReport
{
    private const string CladeSuffix = "_all";

    // The first columns of each row. The last three are the rank's code, the taxon's number and its name.
    private const int CladeTotal = 1;
    private const int OwnTotal = 2;
    private const int FirstSample = 3;
    private const int RankFromEnd = 3;

    public static bool IsHeader(GridRow row) => row.StartsWith("perc", "tot_all", "tot_lvl");

    /// <summary>Names the report of a single sample, which has no header.</summary>
    public static void RefuseSingle(GridSource source, GridRow first)
    {
        int width = first.Width();
        if (
            width > RankFromEnd + OwnTotal
            && first[width - RankFromEnd] is "U" or "R" or "-"
            && first[width - 1] is "unclassified" or "root"
        )
        {
            throw new InputException(
                $"{source.Name} is a Kraken report with no header, so it names no samples. "
                    + "Join the reports of all samples with combine_kreports.py, and give that table."
            );
        }
    }

    /// <summary>
    /// Names each taxon of a main rank by its lineage. The reads of ranks between stay with the one above.
    /// </summary>
    public static List<GridRow> Reshape(FileRows file, TableRequest request)
    {
        int width = file.Header.Width();
        int[] samples =
        [
            .. Enumerable.Range(0, width).Skip(FirstSample).Where(column => file.Header[column].EndsWith(CladeSuffix)),
        ];
        List<GridRow> rows = [GridRow.Of(file.Header.Line, ["taxon", .. SampleNames(file, samples)])];

        // A row with no reads may be short, and has no place in the tree.
        file.Lines.RemoveAll(row => row[CladeTotal] is "0");

        // Indents are lost, but a taxon's children follow it until they have used up its reads.
        Stack<(string Lineage, long Unlisted)> open = [];
        var builder = new GridRowBuilder();
        foreach (GridRow row in file.FullRows())
        {
            long reads = file.Whole(row, CladeTotal);
            while (open.Count > 0 && open.Peek().Unlisted < reads)
            {
                open.Pop();
            }

            string lineage = "";
            if (open.TryPop(out (string Lineage, long Unlisted) parent))
            {
                lineage = parent.Lineage;
                open.Push((lineage, parent.Unlisted - reads));
            }

            if (Part(row[width - RankFromEnd], row[width - 1].ToString(), isRoot: open.Count == 0) is { } part)
            {
                lineage = lineage.Length > 0 ? $"{lineage}|{part}" : part;
                rows.Add(builder.Pick(row, lineage, samples));
            }

            open.Push((lineage, reads - file.Whole(row, OwnTotal)));
        }

        request.Say(TableCodes.ReadAs, $"Read the {CladeSuffix} columns of the Kraken report {file.Source.Name}.");
        return rows;
    }

    private static string? Part(ReadOnlySpan<char> code, string name, bool isRoot) =>
        code is [char letter] && Lineage.Letters.Contains(char.ToLowerInvariant(letter), StringComparison.Ordinal)
            ? $"{char.ToLowerInvariant(letter)}__{name}"
        : isRoot ? name
        : null;

    /// <summary>The columns may be only numbered, with a comment above for each sample's name and file.</summary>
    private static IEnumerable<string> SampleNames(FileRows file, int[] samples)
    {
        GridRow[] comments = [.. file.Above.Where(row => row.StartsWithHash && row.Filled() == 2)];
        if (comments.Length != samples.Length)
        {
            return samples.Select(column => file.Header[column][..^CladeSuffix.Length].ToString());
        }

        string[] names = Array.ConvertAll(comments, row => row[0][1..].ToString());
        string[] files = Array.ConvertAll(comments, row => Path.GetFileName(row[1]).ToString());

        // Unnamed samples are S1, S2… in the order of their files, so that S2 may be the report of a sheet's S10.
        bool areNumbered = names.Index().All(name => name.Item == $"S{name.Index + 1}");
        bool filesJoin = areNumbered && files.Distinct().Count() == files.Length && file.Sheet?.CountIds(files) > 0;
        return filesJoin ? files : names;
    }
}
