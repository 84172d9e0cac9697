namespace Fenrir.IO;

/// <summary>Names such as k__Bacteria|p__Firmicutes, which list a taxon's ranks between bars or semicolons.</summary>
internal static class Lineage
{
    public static readonly string[] Ranks = "domain kingdom phylum class order family genus species".Split(' ');

    /// <summary>The letter of each rank, and last that of MetaPhlAn's strains.</summary>
    public const string Letters = "dkpcofgst";

    /// <summary>The last part of the name for what a taxon has beyond those below it.</summary>
    public const string Unassigned = "unassigned";

    private static readonly char[] Separators = ['|', ';'];

    /// <summary>The rank that a column is named for, or -1.</summary>
    public static int RankOf(string name) => Array.FindIndex(Ranks, rank => Same(name, rank));

    /// <summary>Whether a name has several parts, or a rank's letter.</summary>
    public static bool IsOne(string name) => name.AsSpan().ContainsAny(Separators) || MarkedRank(name) is not null;

    public static string[] Parts(string name) =>
        name.TrimEnd().TrimEnd(Separators).Split(Separators, StringSplitOptions.TrimEntries);

    public static char SeparatorOf(string name) => name.Contains('|') ? '|' : ';';

    /// <summary>The name for a taxon's unassigned reads. It is above no other, so it reads back the same.</summary>
    public static string RestOf(string taxon, char separator) => $"{taxon.TrimEnd(Separators)}{separator}{Unassigned}";

    /// <summary>The names of the taxa above this one, the nearest first.</summary>
    public static IEnumerable<string> Ancestors(string name)
    {
        int end = name.TrimEnd(Separators).Length;
        while (end > 0 && (end = name.LastIndexOfAny(Separators, end - 1)) > 0)
        {
            yield return name[..end];
        }
    }

    /// <summary>Whether one of some names lies above or below this one.</summary>
    public static bool Nests(string name, IReadOnlyCollection<string> names) =>
        Ancestors(name).Any(names.Contains) || names.Any(other => Ancestors(other).Contains(name));

    /// <summary>The rank that a part's letter gives, as in g__Blautia or g:Blautia.</summary>
    public static int? MarkedRank(string part) =>
        part is [_, '_', '_', ..] or [_, ':', _, ..] && Letters.Contains(part[0]) ? Letters.IndexOf(part[0]) : null;

    /// <summary>Whether a name is one that classifiers give to reads that have no taxon.</summary>
    public static bool IsLeftover(string name) => IsAny(name, Unassigned, "unclassified", "unknown", "other");

    /// <summary>Whether a part names no taxon, as g__, __ and NA do.</summary>
    public static bool IsBlank(string part) => MeansMissing(part) || part == Unassigned || Ends(part, "__");
}
