namespace Fenrir.IO;

/// <summary>
/// The table of KrakenTools' combine_kreports.py. It lists a tree from its root, and gives each sample the reads within
/// a taxon (_all) and those of the taxon itself (_lvl).
/// </summary>
internal static class KrakenReport
{
    private const string Suffix = "_all";

    // The first columns of each row. The last three are the rank's code, the taxon's number and its name.
    private const int CladeTotal = 1;
    private const int OwnTotal = 2;
    private const int FirstSample = 3;
    private const int RankFromEnd = 3;

    /// <summary>Newer databases give these no rank, and so code them R1 or R2.</summary>
    private static readonly string[] Domains = ["Bacteria", "Archaea", "Eukaryota", "Viruses"];

    public static bool IsHeader(Row row) => row.StartsWith("perc", "tot_all", "tot_lvl");

    /// <summary>Names the report of a single sample, which has no header.</summary>
    public static void RefuseSingle(Source source, Row first)
    {
        int width = first.Width();
        if (
            width > RankFromEnd + OwnTotal
            && first.Text(width - RankFromEnd) is "U" or "R" or "-"
            && first.Text(width - 1) is "unclassified" or "root"
        )
        {
            const string Remedy = "Join the reports of all samples with combine_kreports.py, and give that table.";
            throw Signatures.NotRead(source.Name, "the Kraken report of one sample", Remedy);
        }
    }

    /// <summary>
    /// Names each taxon of a main rank by its lineage. The reads of ranks between stay with the one above.
    /// </summary>
    public static Frame Reshape(Frame frame, Reading reading)
    {
        int width = frame.Header.Width();
        int[] samples =
        [
            .. frame
                .ColumnsFrom(FirstSample)
                .Where(column => frame.Header.Text(column).EndsWith(Suffix, StringComparison.Ordinal)),
        ];
        bool knowsDomains = reading.Precedent?.Columns.IsEarly != true;
        return frame.With(Row.Of(frame.Header.Line, ["taxon", .. SampleNames(frame, samples)]), Taxa());

        IEnumerable<Row> Taxa()
        {
            // Indents are lost, but a taxon's children follow it until they have used up its reads.
            Stack<(string Lineage, long Unlisted)> open = [];

            // A row with no reads may be short, and has no place in the tree.
            foreach (Row row in (frame with { Body = frame.Body.Where(row => row.Text(CladeTotal) != "0") }).FullRows)
            {
                long reads = frame.Whole(row, CladeTotal);
                (string Lineage, long Unlisted) parent;
                while (open.TryPop(out parent) && parent.Unlisted < reads) { }

                string lineage = parent.Lineage ?? "";
                if (parent.Lineage is not null)
                {
                    open.Push((lineage, parent.Unlisted - reads));
                }

                string name = row.Text(width - 1);
                string code = row.Text(width - RankFromEnd).ToLowerInvariant();
                code = code is ['r', _] && knowsDomains && Domains.Contains(name) ? "d" : code;
                bool isMain = code.Length == 1 && Lineage.Letters.Contains(code, StringComparison.Ordinal);
                if (isMain || open.Count == 0)
                {
                    lineage = $"{lineage}|{(isMain ? $"{code}__" : "")}{name}".TrimStart('|');
                    yield return row.Pick(lineage, samples);
                }

                open.Push((lineage, reads - frame.Whole(row, OwnTotal)));
            }
        }
    }

    /// <summary>The columns may be only numbered, with a comment above for each sample's name and file.</summary>
    private static IEnumerable<string> SampleNames(Frame frame, int[] samples)
    {
        Row[] comments = [.. frame.Above.Where(row => row.StartsWithHash && row.Filled() == 2)];
        if (comments.Length != samples.Length)
        {
            return samples.Select(column => frame.Header.Text(column)[..^Suffix.Length]);
        }

        // Unnamed samples are S1, S2… in the order of their files, so that S2 may be the report of a sheet's S10.
        string[] names = Array.ConvertAll(comments, row => row.Text(0)[1..]);
        string[] files = Array.ConvertAll(comments, row => Path.GetFileName(row.Text(1)));
        bool areNumbered = names.Index().All(name => name.Item == $"S{name.Index + 1}");
        return areNumbered && files.Distinct().Count() == files.Length && Array.Exists(files, frame.IsSampleId)
            ? files
            : names;
    }
}
