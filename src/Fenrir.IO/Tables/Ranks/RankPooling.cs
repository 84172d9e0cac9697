using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>
/// Pools categories to one rank. Those that do not reach it go under the last taxon that they do reach.
/// </summary>
internal static partial class RankPooling
{
    private const string Option = "--rank (TableOptions.Rank)";
    private const string Unassigned = "Unassigned";

    /// <summary>Lineages with no letters have one rank, domain or kingdom, above the phylum.</summary>
    private const int FirstUnmarkedRank = 1;

    public static SampleCounts Pool(SampleCounts counts, string rank, TableRequest request)
    {
        int wanted = Array.IndexOf(Lineage.Ranks, rank);
        string[] lineages = counts.Taxonomy ?? counts.Categories;
        Taxon[][] taxa = Array.ConvertAll(lineages, Taxa);
        bool reached = taxa.Any(path => path.Any(taxon => taxon.Rank >= wanted));
        bool hasLineages = lineages.Any(Lineage.IsOne);

        // A few new samples need not reach the rank, and may be pooled already.
        bool canPool = request.Fit is { } fit
            ? hasLineages || lineages.All(fit.Categories.Contains)
            : hasLineages && reached;
        if (!canPool)
        {
            throw new InputException(
                $"{counts.Source}: no category has a lineage down to its {rank}, such as k__Bacteria;p__Firmicutes, "
                    + $"in its name or in a taxonomy. Add the taxonomy to the table, or check {Option}."
            );
        }

        string[] names =
        [
            .. taxa.Select((path, category) => NameAt(path, wanted, Lineage.SeparatorOf(lineages[category]))),
        ];
        SampleCounts pooled = counts.Rename(names);
        request.Say(
            TableCodes.Pooled,
            $"Pooled {Wording.Count(names.Length, "category", "categories")} by {rank} into "
                + $"{Wording.Show(pooled.Categories.Length, "N0")}. "
                + "Those with none are the 'unassigned' of the last taxon that they have."
        );
        WarnOfUnusualDepth(lineages, request);

        // Once pooled they look like taxa, so this is the last place to tell.
        request.NoteAny(
            TableCodes.OpenReading,
            "Check these, which were pooled as taxa but are not named as the taxa are; "
                + $"if they are not counts, name them with {WideForm.IgnoreOption}",
            counts.Taxonomy is null ? OddCategories.AmongLineages(lineages) : []
        );
        return pooled;
    }

    /// <summary>Without letters, a part's place gives its rank, which holds only for the usual seven.</summary>
    private static void WarnOfUnusualDepth(string[] lineages, TableRequest request)
    {
        IEnumerable<string> unmarked = lineages.Where(name =>
            Lineage.IsOne(name)
            && Taxa(name).Any(taxon => taxon.Rank >= FirstUnmarkedRank && !OddCategories.IsLeftover(taxon.Name))
            && Lineage.Parts(name).All(part => Lineage.MarkedRank(part) is null)
        );
        if (unmarked.MaxBy(name => Lineage.Parts(name).Length) is { } deepest)
        {
            bool tooDeep = Taxa(deepest).Any(taxon => taxon.Rank >= Lineage.Ranks.Length);
            request.Say(
                TableCodes.ReadAs,
                $"{(tooDeep ? "Check the ranks, which" : "Ranks")} were taken by position, as kingdom, phylum, class, "
                    + $"order, family, genus and species, in lineages such as {CellText.Quote(deepest)}."
            );
        }
    }

    /// <summary>The named parts of a lineage. Among parts with letters, one without has the rank before it.</summary>
    private static Taxon[] Taxa(string lineage)
    {
        string[] parts = Lineage.Parts(Confidence().Replace(lineage, ""));
        bool marked = parts.Any(part => Lineage.MarkedRank(part) is not null);
        List<Taxon> taxa = [];
        int rank = marked ? -1 : FirstUnmarkedRank - 1;
        foreach (string part in parts)
        {
            rank = marked ? Lineage.MarkedRank(part) ?? rank : rank + (CellText.Same(part, "root") ? 0 : 1);
            if (!Lineage.IsBlank(part))
            {
                taxa.Add(new Taxon(part, rank));
            }
        }

        return [.. taxa];
    }

    private static string NameAt(Taxon[] path, int wanted, char separator)
    {
        // The first taxon is called a domain by some and a kingdom by others.
        int first = Array.FindIndex(path, taxon =>
            taxon.Rank is 0 or FirstUnmarkedRank && !CellText.Same(taxon.Name, "root")
        );
        int exact = Array.FindIndex(path, taxon => taxon.Rank == wanted && !CellText.Same(taxon.Name, "root"));
        int last = exact >= 0 ? exact : Math.Max(first, Array.FindLastIndex(path, taxon => taxon.Rank < wanted));
        string name = last < 0 ? Unassigned : string.Join(separator, path[..(last + 1)].Select(taxon => taxon.Name));
        bool stopsShort = exact < 0 && last >= 0 && wanted > FirstUnmarkedRank && !OddCategories.IsLeftover(name);
        return stopsShort ? Lineage.RestOf(name, separator) : name;
    }

    /// <summary>The support that classifiers write after a taxon, as in Blautia(98).</summary>
    [GeneratedRegex(@"\([0-9.]+\)(?=[;|]|$)")]
    private static partial Regex Confidence();

    private readonly record struct Taxon(string Name, int Rank);
}
