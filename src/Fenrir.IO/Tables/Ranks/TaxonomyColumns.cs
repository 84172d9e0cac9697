namespace Fenrir.IO;

/// <summary>Finds lineages beside samples in columns: one column of them, or a column for each rank.</summary>
internal static class TaxonomyColumns
{
    /// <summary>The lineage of each category, or null if the table has none.</summary>
    /// <param name="turned">The table, with the file's columns as its rows.</param>
    /// <param name="annotations">Its rows of text.</param>
    /// <param name="categories">Its columns of counts.</param>
    public static string[]? Read(Grid turned, int[] annotations, int[] categories)
    {
        (int Row, int Rank)[] ranks =
        [
            .. annotations
                .Select(row =>
                    (Row: row, Rank: Array.FindIndex(Lineage.Ranks, rank => CellText.Same(turned[row, 0], rank)))
                )
                .Where(found => found.Rank >= 0)
                .OrderBy(found => found.Rank),
        ];
        if (ranks.Length > 0)
        {
            return Array.ConvertAll(categories, column =>
                string.Join(';', ranks.Select(found => Marked(turned[found.Row, column].ToString(), found.Rank)))
            );
        }

        IEnumerable<string[]> texts = annotations.Select(row =>
            Array.ConvertAll(categories, column => turned[row, column].ToString())
        );
        return texts.FirstOrDefault(cells => cells.Any(cell => Lineage.IsOne(cell) && cell.Any(char.IsLetter)));
    }

    private static string Marked(string taxon, int rank) =>
        Lineage.MarkedRank(taxon) is not null
            ? taxon
            : $"{Lineage.Letters[rank]}__{(CellText.IsMissing(taxon) ? "" : taxon)}";
}
