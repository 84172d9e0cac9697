using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>Column names that carry a meaning by convention.</summary>
internal static partial class ColumnNames
{
    public const string Series = "series";
    public const string Time = "time";

    private const string SampleIds = "sampleid samplename sample samples id";
    private const string Sizes = "total totals size denominator tested processed specimens";
    private const string FeatureIds =
        "otuid otu otus featureid feature asvid asv taxon taxa taxonomy species genus family cladename category "
        + "representativesequence classification";
    private const string Descriptions =
        "batch run plate lane replicate rep subject patient site group treatment age index depth total sum series "
        + $"time timepoint date year month week day hour {SampleIds}";
    private const string Subjects =
        "series subject patient participant individual person donor host animal mouse site location station region "
        + "country vessel reactor plot";
    private const string Describing =
        "subtotal sum overall id index percent pct rate all received year month week date age weight height bmi ph "
        + $"temperature depth latitude longitude lead margin moe precision turnout participation population {Sizes}";
    private const string Amounts =
        "count counts sequences reads cases detections votes freq frequency abundance abundances value observation "
        + "share proportion";
    private const string Releases = "asof issue vintage release version revision snapshot";
    private const string Replicates =
        "replicate rep batch run plate lane pollster firm institute sponsor client method methodology mode observer";

    private static readonly char[] Marks = ['-', '#', '_', '.', ' '];
    private static readonly ConcurrentDictionary<string, HashSet<string>> Sets = [];

    public static bool Match(ReadOnlySpan<char> header, string name) =>
        Same(header.Trim(), name) || (header is ['#', _, ..] && Same(header[1..].Trim(), name));

    /// <summary>Whether a header starts as those that the product writes.</summary>
    public static bool IsOwnHeader(string[] columns) => columns is [Series, Time, ..];

    public static bool IsOther(string name) => Same(name, CountTable.Other);

    public static bool IsSampleId(string name) => Is(name, SampleIds);

    public static bool IsPollId(string name) => Is(name, "pollid questionid");

    public static bool IsFeatureId(string name) => Is(name, FeatureIds);

    /// <summary>Whether a first column of this name holds ids, even if they are numbers.</summary>
    public static bool IsId(string name) => name is "" or "#" or "Group" || IsSampleId(name) || IsFeatureId(name);

    /// <summary>Whether it holds the calendar years of the samples, as birth_year does not.</summary>
    public static bool IsYear(string name) => Is(name, "year yr jahr isoyear epiyear mmwryear calendaryear");

    /// <summary>Whether it says of which rank each taxon is.</summary>
    public static bool IsRank(string name) => Is(name, "rank taxrank taxonrank taxlevel taxonomylvl lvltype");

    public static bool IsTaxonNumber(string name) => Is(name, "taxid taxonid taxonomyid ncbitaxid cladetaxid");

    /// <summary>Whether it names something that is followed over time.</summary>
    public static bool IsSubject(string name) =>
        Is(name, $"id {Subjects}") || (Ends(name, "id") && Is(name[..^2], Subjects));

    /// <summary>Whether it labels repeated measurements of one thing, or who made them.</summary>
    public static bool IsReplicate(string name) => HasWord(name, Replicates);

    /// <summary>Whether it tells the releases of a data set apart.</summary>
    public static bool IsRelease(string name) => Is(name, Releases) || HasWord(name, Releases);

    /// <summary>Whether the whole name describes samples more often than it names a category.</summary>
    public static bool IsDescription(string name) => Is(name, Descriptions);

    /// <summary>The words that mark a total, an id or a measurement, as in "TOTAL SPECIMENS" and "host_id".</summary>
    public static List<string> DescribingWordsIn(string name) => WordsIn(name, Describing);

    public static bool MayDescribe(string name) => IsDescription(name) || IsSubject(name) || HasWord(name, Describing);

    /// <summary>The same among samples' names, where a number makes "Week 3" a sample.</summary>
    public static bool IsNoSample(string name) => !name.Any(char.IsAsciiDigit) && MayDescribe(name);

    public static bool IsSize(string name) => Same(name, "n") || (HasWord(name, Sizes) && !HasWord(name, "population"));

    public static bool IsPercent(string name) => name.Contains('%') || HasWord(name, "percent percentage pct");

    /// <summary>Whether it is that of counts or shares, as "n" and "OBS_VALUE" are.</summary>
    public static bool IsAmount(string name) => Same(name, "n") || IsPercent(name) || HasWord(name, Amounts);

    public static bool HasWord(string name, string words) => WordsIn(name, words).Count > 0;

    /// <summary>Whether a whole name, without its spaces and marks, is one of some words.</summary>
    public static bool Is(string name, string words) =>
        Set(words).Contains(name.AsSpan().ContainsAny(Marks) ? string.Concat(name.Split(Marks)) : name);

    private static HashSet<string> Set(string words) => Sets.GetOrAdd(words, all => SetOf(all.Split(' ')));

    /// <summary>Those of some words that a name has. The words of a lineage or a formula mean nothing here.</summary>
    private static List<string> WordsIn(string name, string words)
    {
        List<string> found = [];
        foreach (var word in Word().EnumerateMatches(Lineage.IsOne(name) || name is ['=' or '@', ..] ? "" : name))
        {
            found.AddRange(Set(words).TryGetValue(name.Substring(word.Index, word.Length), out var own) ? [own] : []);
        }

        return found;
    }

    /// <summary>A run of letters, which a capital may start anew. With a digit it is a code, such as PH1.</summary>
    [GeneratedRegex(@"(?:\p{Lu}?\p{Ll}+|\p{Lu}+)[0-9]*")]
    private static partial Regex Word();
}
