using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>Column names that carry a meaning by convention.</summary>
internal static partial class ColumnNames
{
    public const string Series = "series";
    public const string Time = "time";
    public const string Other = "other";

    /// <summary>No name in the lists below is longer, even with spaces and marks in it.</summary>
    private const int LongestName = 32;

    private static readonly string[] SampleIds = ["sampleid", "samplename", "sample", "samples", "id"];

    private static readonly string[] FeatureIds =
    [
        "otuid",
        "otu",
        "otus",
        "featureid",
        "feature",
        "asvid",
        "asv",
        "taxon",
        "taxa",
        "taxonomy",
        "species",
        "genus",
        "family",
        "cladename",
        "category",
        "representativesequence",
        "classification",
    ];

    private static readonly string[] Descriptions =
    [
        "batch",
        "run",
        "plate",
        "lane",
        "replicate",
        "rep",
        "subject",
        "patient",
        "site",
        "group",
        "treatment",
        "age",
        "index",
        "depth",
        "total",
        "sum",
        Series,
        Time,
        "timepoint",
        "date",
        "year",
        "month",
        "week",
        "day",
        "hour",
        .. SampleIds,
    ];

    /// <summary>Words that mark a total, an id or a measurement wherever they stand in a name.</summary>
    private static readonly string[] DescribingWords =
    [
        .. "total totals subtotal sum overall denominator size id index percent pct rate".Split(' '),
        .. "all tested processed received specimens year month week date".Split(' '),
        .. "age weight height bmi ph temperature depth latitude longitude".Split(' '),
        .. "lead margin moe precision turnout participation population".Split(' '),
    ];

    /// <summary>Words that mark the values of a long table.</summary>
    private static readonly string[] AmountWords =
    [
        .. "count counts freq frequency sequences reads cases detections abundance".Split(' '),
        .. "value observation share proportion percent pct".Split(' '),
    ];

    private static readonly string[] RankColumns =
    [
        "rank",
        "taxrank",
        "taxonrank",
        "taxlevel",
        "taxonomylvl",
        "lvltype",
    ];

    private static readonly string[] TaxonNumbers = ["taxid", "taxonid", "taxonomyid", "ncbitaxid", "cladetaxid"];

    private static readonly string[] Replicates = WithIds("replicate", "rep", "batch", "run", "plate", "lane");

    private static readonly string[] Subjects =
    [
        "id",
        .. WithIds(Series, "subject", "patient", "participant", "individual", "person", "donor", "host", "animal"),
        .. WithIds("mouse", "site", "location", "station", "region", "country", "vessel", "reactor", "plot"),
    ];

    public static bool Match(ReadOnlySpan<char> header, string name) =>
        CellText.Same(header.Trim(), name) || (header is ['#', _, ..] && CellText.Same(header[1..].Trim(), name));

    public static bool IsSampleId(string header) => IsAmong(header, SampleIds);

    public static bool IsFeatureId(string header) => IsAmong(header, FeatureIds);

    /// <summary>Whether a first column of this name holds ids, even if they are numbers.</summary>
    public static bool IsId(string header) =>
        header is "" or "#" or "Group" || IsSampleId(header) || IsFeatureId(header);

    /// <summary>Whether the name is one that describes samples more often than it names a category.</summary>
    public static bool IsDescription(string header) => IsAmong(header, Descriptions);

    /// <summary>The same, or whether a word of it does, as in "TOTAL SPECIMENS", "host_id" and "sampleSize".</summary>
    public static bool HasDescribingWord(string header) =>
        HasWord(header, DescribingWords) || IsDescription(header) || IsSubject(header);

    /// <summary>The same among samples' names, where a number makes "Week 3" a sample.</summary>
    public static bool IsNoSample(string header) => HasDescribingWord(header) && !header.Any(char.IsAsciiDigit);

    /// <summary>Whether the name is that of counts or shares, as "n" and "OBS_VALUE" are.</summary>
    public static bool IsAmount(string header) => CellText.Same(header, "n") || HasWord(header, AmountWords);

    /// <summary>Whether the name is that of years, as "YEAR" and "iso_year" are.</summary>
    public static bool IsYear(string header) => HasWord(header, ["year", "jahr"]);

    /// <summary>Whether a column of this name tells polls apart, or the questions of one.</summary>
    public static bool IsPollId(string header) => IsAmong(header, ["pollid", "questionid"]);

    /// <summary>Whether a column of this name says of which rank each taxon is.</summary>
    public static bool IsRank(string header) => IsAmong(header, RankColumns);

    /// <summary>Whether a column of this name holds the numbers that a taxonomy gives its taxa.</summary>
    public static bool IsTaxonNumber(string header) => IsAmong(header, TaxonNumbers);

    /// <summary>Whether the name is that of a label for repeated measurements of one thing.</summary>
    public static bool IsReplicate(string header) => IsAmong(header, Replicates);

    /// <summary>Whether the name is that of something which is followed over time.</summary>
    public static bool IsSubject(string header) => IsAmong(header, Subjects);

    /// <summary>Whether a header starts as those that <see cref="CountFile.Write"/> writes.</summary>
    public static bool IsOwnHeader(string[] columns) => columns is [Series, Time, ..];

    /// <summary>A run of letters, which a capital may start anew. With a digit it is a code, such as PH1.</summary>
    [GeneratedRegex(@"(?:\p{Lu}?\p{Ll}+|\p{Lu}+)[0-9]*")]
    private static partial Regex Word();

    private static bool HasWord(string header, string[] words)
    {
        foreach (ValueMatch word in Word().EnumerateMatches(Lineage.IsOne(header) ? "" : header))
        {
            if (CellText.IsAny(header.AsSpan(word.Index, word.Length), words))
            {
                return true;
            }
        }

        return false;
    }

    private static string[] WithIds(params string[] names) =>
        [.. names, .. Array.ConvertAll(names, name => name + "id")];

    private static bool IsAmong(string header, string[] names)
    {
        if (header.Length > LongestName)
        {
            return false;
        }

        Span<char> letters = stackalloc char[LongestName];
        int length = 0;
        foreach (char letter in header)
        {
            if (letter is not ('#' or ' ' or '-' or '_' or '.'))
            {
                letters[length++] = letter;
            }
        }

        return CellText.IsAny(letters[..length], names);
    }
}
