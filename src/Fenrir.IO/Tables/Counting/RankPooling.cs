using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>Pools categories to one rank. Those that do not reach it go under the last taxon that they have.</summary>
internal static partial class RankPooling
{
    private const int Domain = 0;
    private const int Kingdom = 1;

    public static SampleCounts Pool(SampleCounts counts, string rank, Reading reading)
    {
        // A few new samples need not reach the rank, and may be pooled already.
        string[] lineages = counts.Lineages ?? counts.Categories;
        if (reading.Precedent is { } fit && counts.Lineages is null && lineages.All(fit.Categories.Contains))
        {
            return counts;
        }

        int wanted = Lineage.RankOf(rank);
        Path[] paths = lineages.Map(Parse);
        bool reachIt = paths.Any(path => path.Taxa.Any(taxon => taxon.Rank >= wanted));
        if (!lineages.Any(Lineage.IsOne) || (reading.IsWhole && !reachIt))
        {
            string text = $"No category has a lineage down to its {rank}, such as k__Bacteria;p__Firmicutes.";
            Remedy remedy = $"Give QIIME 2's or DADA2's taxonomy with {Setting.Taxonomy}, or check {Setting.Rank}.";
            throw BadOption.At(counts.Source.Name, text, remedy);
        }

        CheckDepth(paths, counts.Source.Name, reading);

        // The first taxon is called a domain by some and a kingdom by others, unless a table has both.
        bool hasBoth = paths.Any(path => path.Has(Domain) && path.Has(Kingdom));
        SampleCounts pooled = counts.Rename(paths.Map(path => NameAt(path, wanted, hasBoth)));
        string change = $"{CategoryCount(paths.Length)} by {rank} into {Show(pooled.Categories.Length, "N0")}";
        reading.Say(Pooled, $"Pooled {change}. Those with none are the 'unassigned' of the last taxon that they have.");
        return pooled with { HasFixedColumns = false };
    }

    /// <summary>Without letters, a part's place gives its rank, which holds only for the usual seven.</summary>
    private static void CheckDepth(Path[] paths, string file, Reading reading)
    {
        const string Ranks = "kingdom, phylum, class, order, family, genus and species";
        static bool IsNamed(Taxon taxon) => !taxon.IsRoot && !Lineage.IsLeftover(taxon.Name);
        static bool IsByPlace(Path path) => !path.IsMarked && Lineage.IsOne(path.Text) && path.Taxa.Any(IsNamed);
        Path? deepest = paths.Where(IsByPlace).MaxBy(path => path.Taxa[^1].Rank);
        if (deepest?.Taxa[^1].Rank >= Lineage.Ranks.Length && !reading.IsEarly)
        {
            string text = $"{Quote(deepest.Text)} has more parts than {Ranks}, so its ranks are not known.";
            reading.Suspect(MixedRanks, file, text, $"Mark each part's rank, as in g__Blautia.");
        }

        const string Taken = $"Ranks were taken by position, as {Ranks}, in lineages such as";
        reading.Say(ReadAs, deepest is null ? null : $"{Taken} {Quote(deepest.Text)}.");
    }

    /// <summary>The named parts of a lineage. Among parts with letters, one without has the rank before it.</summary>
    private static Path Parse(string lineage)
    {
        string[] parts = Lineage.Parts(Confidence().Replace(lineage, ""));
        bool areMarked = parts.Any(part => Lineage.MarkedRank(part) is not null);
        int rank = areMarked ? -1 : Domain;
        int Next(string part) =>
            rank = areMarked ? Lineage.MarkedRank(part) ?? rank : rank + (Same(part, "root") ? 0 : 1);
        Taxon[] taxa = parts.Map(part => new Taxon(part, Next(part)));
        return new(lineage, areMarked, taxa.Filter(taxon => !Lineage.IsBlank(taxon.Name)));
    }

    private static string NameAt(Path path, int wanted, bool hasBoth)
    {
        bool IsFirstRank(Taxon taxon) => !hasBoth && wanted <= Kingdom && taxon.Rank is Domain or Kingdom;
        bool IsAbove(Taxon taxon) => taxon.Rank < wanted || taxon.IsRoot || Lineage.IsLeftover(taxon.Name);
        int exact = Array.FindIndex(path.Taxa, taxon => !taxon.IsRoot && (taxon.Rank == wanted || IsFirstRank(taxon)));
        int last = exact >= 0 ? exact : Array.FindLastIndex(path.Taxa, IsAbove);
        char separator = Lineage.SeparatorOf(path.Text);
        string name =
            last < 0 ? "Unassigned" : string.Join(separator, path.Taxa[..(last + 1)].Map(taxon => taxon.Name));
        return exact >= 0 || Lineage.IsLeftover(name) ? name : Lineage.RestOf(name, separator);
    }

    /// <summary>The support that classifiers write after a taxon, as in Blautia(98).</summary>
    [GeneratedRegex(@"\([0-9.]+\)(?=[;|]|$)")]
    private static partial Regex Confidence();

    private sealed record Path(string Text, bool IsMarked, Taxon[] Taxa)
    {
        public bool Has(int rank) => Taxa.Any(taxon => taxon.Rank == rank && !taxon.IsRoot);
    }

    private sealed record Taxon(string Name, int Rank)
    {
        public bool IsRoot => Same(Name, "root");
    }
}
