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
    private const int RankFromEnd = 3;

    /// <summary>Newer databases give these no rank, and so code them R1 or R2.</summary>
    private static readonly string[] Domains = ["Bacteria", "Archaea", "Eukaryota", "Viruses"];

    public static bool IsHeader(Row row) => row.StartsWith("perc", "tot_all", "tot_lvl");

    /// <summary>Names the report of a single sample, which has no header.</summary>
    public static void RefuseSingle(Source source, Row first)
    {
        if (first.Texts()[..first.Width()] is [_, _, _, .., "U" or "R" or "-", _, "unclassified" or "root"])
        {
            const string Remedy = "Join the reports of all samples with combine_kreports.py, and give that table.";
            throw Signatures.NotRead(source.Name, "the Kraken report of one sample", Remedy);
        }
    }

    /// <summary>Names each taxon of a main rank by its lineage. It keeps the reads of minor ranks below it.</summary>
    public static Frame Reshape(Frame frame, Reading reading)
    {
        int width = frame.Header.Width();
        int[] samples = frame.Columns(name => Ends(name, Suffix))[1..];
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
                code = code is ['r', _] && !reading.IsEarly && Domains.Contains(name) ? "d" : code;
                bool isMain = code.Length == 1 && Lineage.Letters.Contains(code);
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
    private static string[] SampleNames(Frame frame, int[] samples)
    {
        Row[] comments = frame.Above.Filter(row => row.StartsWithHash && row.Filled() == 2);
        if (comments.Length != samples.Length)
        {
            return samples.Map(frame.Cut(Suffix).Header.Text);
        }

        // Unnamed samples are S1, S2… in the order of their files, so that S2 may be the report of a sheet's S10.
        string[] names = comments.Map(row => row.Text(0)[1..]);
        string[] files = comments.Map(row => Path.GetFileName(row.Text(1)));
        bool areNumbered = names.SequenceEqual(Places.UpTo(names.Length).Map(place => $"S{place + 1}"));
        return areNumbered && files.Distinct().Count() == files.Length && files.Any(frame.IsSampleId) ? files : names;
    }
}
