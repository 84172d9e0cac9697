using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>Column names that carry a meaning by convention.</summary>
internal static partial class ColumnNames
{
    public const string Series = "series";
    public const string Time = "time";
    public const string Other = CountTable.Other;

    // Whole names, without their spaces and marks.
    private const string SampleIdNames = "sampleid samplename sample samples id";
    private static readonly HashSet<string> SampleIds = Set(SampleIdNames);
    private static readonly HashSet<string> PollIds = Set("pollid questionid");
    private static readonly HashSet<string> Years = Set("year yr jahr isoyear epiyear mmwryear calendaryear");
    private static readonly HashSet<string> Ranks = Set("rank taxrank taxonrank taxlevel taxonomylvl lvltype");
    private static readonly HashSet<string> TaxonNumbers = Set("taxid taxonid taxonomyid ncbitaxid cladetaxid");
    private static readonly HashSet<string> FeatureIds = Set(
        "otuid otu otus featureid feature asvid asv taxon taxa taxonomy species genus family cladename category",
        "representativesequence classification"
    );
    private static readonly HashSet<string> Descriptions = Set(
        "batch run plate lane replicate rep subject patient site group treatment age index depth total sum series",
        "time timepoint date year month week day hour",
        SampleIdNames
    );
    private static readonly HashSet<string> Subjects = Set(
        "series subject patient participant individual person donor host animal mouse site location station region",
        "country vessel reactor plot"
    );

    // Words, wherever they stand in a name.
    private static readonly HashSet<string> SizeWords = Set("total totals size denominator tested processed specimens");
    private static readonly HashSet<string> DescribingWords = Set(
        "subtotal sum overall id index percent pct rate all received year month week date age weight height bmi ph",
        "temperature depth latitude longitude lead margin moe precision turnout participation population"
    );

    private static readonly HashSet<string> ShareWords = Set("percent percentage pct");
    private static readonly HashSet<string> AmountWords = Set(
        "count counts sequences reads cases detections votes freq frequency abundance abundances value observation",
        "share proportion"
    );
    private static readonly HashSet<string> ReleaseWords = Set("asof issue vintage release version revision snapshot");
    private static readonly HashSet<string> ReplicateWords = Set(
        "replicate rep batch run plate lane pollster firm institute sponsor client method methodology mode observer"
    );

    public static bool Match(ReadOnlySpan<char> header, string name) =>
        CellText.Same(header.Trim(), name) || (header is ['#', _, ..] && CellText.Same(header[1..].Trim(), name));

    /// <summary>Whether a header starts as those that the product writes.</summary>
    public static bool IsOwnHeader(string[] columns) => columns is [Series, Time, ..];

    public static bool IsSampleId(string name) => SampleIds.Contains(Bare(name));

    public static bool IsPollId(string name) => PollIds.Contains(Bare(name));

    public static bool IsFeatureId(string name) => FeatureIds.Contains(Bare(name));

    /// <summary>Whether a first column of this name holds ids, even if they are numbers.</summary>
    public static bool IsId(string name) => name is "" or "#" or "Group" || IsSampleId(name) || IsFeatureId(name);

    /// <summary>Whether it holds the calendar years of the samples, as birth_year does not.</summary>
    public static bool IsYear(string name) => Years.Contains(Bare(name));

    /// <summary>Whether it says of which rank each taxon is.</summary>
    public static bool IsRank(string name) => Ranks.Contains(Bare(name));

    public static bool IsTaxonNumber(string name) => TaxonNumbers.Contains(Bare(name));

    /// <summary>Whether it names something that is followed over time.</summary>
    public static bool IsSubject(string name) =>
        Bare(name) is var bare
        && (
            Subjects.Contains(bare)
            || (bare is [.. var what, 'i' or 'I', 'd' or 'D'] && (what == "" || Subjects.Contains(what)))
        );

    /// <summary>Whether it labels repeated measurements of one thing, or who made them.</summary>
    public static bool IsReplicate(string name) => Words(name).Any(ReplicateWords.Contains);

    /// <summary>Whether it tells the releases of a data set apart.</summary>
    public static bool IsRelease(string name) => Words(name).Append(Bare(name)).Any(ReleaseWords.Contains);

    /// <summary>Whether the whole name describes samples more often than it names a category.</summary>
    public static bool IsDescription(string name) => Descriptions.Contains(Bare(name));

    /// <summary>The words that mark a total, an id or a measurement, as in "TOTAL SPECIMENS" and "host_id".</summary>
    public static IEnumerable<string> DescribingWordsIn(string name) =>
        Words(name).FindAll(word => DescribingWords.Contains(word) || SizeWords.Contains(word));

    public static bool MayDescribe(string name) =>
        IsDescription(name) || IsSubject(name) || DescribingWordsIn(name).Any();

    /// <summary>The same among samples' names, where a number makes "Week 3" a sample.</summary>
    public static bool IsNoSample(string name) => !name.Any(char.IsAsciiDigit) && MayDescribe(name);

    /// <summary>Whether a word marks a sum, which may stand even among the categories of a long table.</summary>
    public static bool IsSum(string word) =>
        CellText.IsAny(word, "total", "totals", "subtotal", "sum", "overall", "all");

    public static bool IsSize(string name) =>
        CellText.Same(name, "n") || (Words(name).Any(SizeWords.Contains) && !HasWord(name, "population"));

    public static bool IsPercent(string name) =>
        name.Contains('%', StringComparison.Ordinal) || Words(name).Any(ShareWords.Contains);

    /// <summary>Whether it is that of counts or shares, as "n" and "OBS_VALUE" are.</summary>
    public static bool IsAmount(string name) =>
        CellText.Same(name, "n") || IsPercent(name) || Words(name).Any(AmountWords.Contains);

    public static bool HasWord(string name, string words) => Words(name).Any(Set(words).Contains);

    /// <summary>The words of a name. Those of a lineage or a formula mean nothing here.</summary>
    private static List<string> Words(string name)
    {
        List<string> words = [];
        foreach (
            ValueMatch word in Word().EnumerateMatches(Lineage.IsOne(name) || name is ['=' or '@', ..] ? "" : name)
        )
        {
            words.Add(name.Substring(word.Index, word.Length));
        }

        return words;
    }

    private static string Bare(string name) => Marks().Replace(name, "");

    private static HashSet<string> Set(params string[] lists) =>
        CellText.Set(lists.SelectMany(list => list.Split(' ')));

    /// <summary>A run of letters, which a capital may start anew. With a digit it is a code, such as PH1.</summary>
    [GeneratedRegex(@"(?:\p{Lu}?\p{Ll}+|\p{Lu}+)[0-9]*")]
    private static partial Regex Word();

    [GeneratedRegex("[-#_. ]")]
    private static partial Regex Marks();
}
