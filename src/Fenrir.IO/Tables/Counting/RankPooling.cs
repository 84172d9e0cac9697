using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>
/// Pools categories to one rank. Those that do not reach it go under the last taxon that they do reach.
/// </summary>
internal static partial class RankPooling
{
    private const string Unassigned = "Unassigned";
    private const int Domain = 0;
    private const int Kingdom = 1;

    public static SampleCounts Pool(SampleCounts counts, string rank, Reading reading)
    {
        int wanted = Array.IndexOf(Lineage.Ranks, rank);
        string[] lineages = counts.Lineages ?? counts.Categories;
        Taxon[][] taxa = Array.ConvertAll(lineages, Taxa);
        bool hasLineages = lineages.Any(Lineage.IsOne);

        // A few new samples need not reach the rank, and may be pooled already.
        if (reading.Precedent is { } fit && counts.Lineages is null && lineages.All(fit.Categories.Contains))
        {
            return counts;
        }

        if (!hasLineages || (reading.Precedent is null && !taxa.Any(path => path.Any(taxon => taxon.Rank >= wanted))))
        {
            throw TableCodes.BadOption.Refuse(
                $"No category has a lineage down to its {rank}, such as k__Bacteria;p__Firmicutes.",
                words =>
                    $"Give QIIME 2's or DADA2's taxonomy with {words(Setting.Taxonomy)}, "
                    + $"or check {words(Setting.Rank)}.",
                counts.Source.Name
            );
        }

        CheckDepth(counts, lineages, taxa, reading);

        // The first taxon is called a domain by some and a kingdom by others, unless a table has both.
        bool hasBoth = taxa.Any(path =>
            path.Any(taxon => taxon.Rank == Domain && !IsRoot(taxon)) && path.Any(taxon => taxon.Rank == Kingdom)
        );
        SampleCounts pooled = counts.Rename([
            .. taxa.Select((path, category) => NameAt(path, wanted, hasBoth, Lineage.SeparatorOf(lineages[category]))),
        ]);
        reading.Say(
            TableCodes.Pooled,
            $"Pooled {Wording.Count(taxa.Length, "category", "categories")} by {rank} into "
                + $"{Wording.Show(pooled.Categories.Length, "N0")}. "
                + "Those with none are the 'unassigned' of the last taxon that they have."
        );
        return pooled with { HasFixedColumns = false };
    }

    /// <summary>Without letters, a part's place gives its rank, which holds only for the usual seven.</summary>
    private static void CheckDepth(SampleCounts counts, string[] lineages, Taxon[][] taxa, Reading reading)
    {
        IEnumerable<(string Name, Taxon[] Path)> unmarked = lineages
            .Zip(taxa)
            .Where(own =>
                Lineage.IsOne(own.First)
                && own.Second.Any(taxon => !IsRoot(taxon) && !Lineage.IsLeftover(taxon.Name))
                && Lineage.Parts(own.First).All(part => Lineage.MarkedRank(part) is null)
            );
        if (unmarked.DefaultIfEmpty().MaxBy(own => own.Path?[^1].Rank ?? 0) is (string deepest, Taxon[] path))
        {
            const string Ranks = "kingdom, phylum, class, order, family, genus and species";
            if (path[^1].Rank >= Lineage.Ranks.Length && reading.Precedent?.Columns.IsEarly != true)
            {
                string text = $"{CellText.Quote(deepest)} has more parts than {Ranks}, so its ranks are not known.";
                reading.Suspect(
                    TableCodes.MixedRanks,
                    text,
                    _ => "Mark each part's rank, as in g__Blautia.",
                    counts.Source.Name
                );
            }

            reading.Say(
                TableCodes.ReadAs,
                $"Ranks were taken by position, as {Ranks}, in lineages such as {CellText.Quote(deepest)}."
            );
        }
    }

    /// <summary>The named parts of a lineage. Among parts with letters, one without has the rank before it.</summary>
    private static Taxon[] Taxa(string lineage)
    {
        string[] parts = Lineage.Parts(Confidence().Replace(lineage, ""));
        bool areMarked = parts.Any(part => Lineage.MarkedRank(part) is not null);
        int rank = areMarked ? -1 : Domain;
        Taxon Next(string part) =>
            new(
                part,
                rank = areMarked ? Lineage.MarkedRank(part) ?? rank : rank + (CellText.Same(part, "root") ? 0 : 1)
            );
        return [.. parts.Select(Next).Where(taxon => !Lineage.IsBlank(taxon.Name))];
    }

    private static bool IsRoot(Taxon taxon) => CellText.Same(taxon.Name, "root");

    private static string NameAt(Taxon[] path, int wanted, bool hasBoth, char separator)
    {
        bool IsWanted(Taxon taxon) =>
            !IsRoot(taxon)
            && (taxon.Rank == wanted || (!hasBoth && wanted <= Kingdom && taxon.Rank is Domain or Kingdom));
        int exact = Array.FindIndex(path, IsWanted);
        int last =
            exact >= 0
                ? exact
                : Array.FindLastIndex(path, taxon =>
                    taxon.Rank < wanted || IsRoot(taxon) || Lineage.IsLeftover(taxon.Name)
                );
        string name = last < 0 ? Unassigned : string.Join(separator, path[..(last + 1)].Select(taxon => taxon.Name));
        return exact >= 0 || Lineage.IsLeftover(name) ? name : Lineage.RestOf(name, separator);
    }

    /// <summary>The support that classifiers write after a taxon, as in Blautia(98).</summary>
    [GeneratedRegex(@"\([0-9.]+\)(?=[;|]|$)")]
    private static partial Regex Confidence();

    private readonly record struct Taxon(string Name, int Rank);
}
