namespace Fenrir.IO;

/// <summary>Finds lineages beside the counts: one column of them, or a column for each rank.</summary>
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
                .Select(row => (Row: row, Rank: RankOf(turned[row, 0].ToString())))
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

    /// <summary>The same for a long table, as phyloseq's psmelt writes, from its columns of ranks.</summary>
    /// <param name="grid">The table.</param>
    /// <param name="rows">The rows that are counted.</param>
    /// <param name="names">The column of categories, which may be a rank too.</param>
    /// <param name="categories">A row of each category.</param>
    public static string[]? Claim(Grid grid, int[] rows, int names, int[] categories)
    {
        int Rank(int column) => RankOf(grid.Columns[column]);
        int[] ranks = [.. Enumerable.Range(0, grid.Columns.Length).Where(column => Rank(column) >= 0).OrderBy(Rank)];
        if (ranks.Length == 0)
        {
            return null;
        }

        // Ranks below the categories' own say nothing of them.
        ranks = Array.FindAll(ranks, column => Rank(names) < 0 || Rank(column) <= Rank(names));
        Array.ForEach(ranks, column => grid.Claim(column));
        int[] lineages = RowGroups.Of(grid, rows, [names, .. ranks]).FirstRows;
        HashSet<string> seen = [];
        if (Array.FindIndex(lineages, row => !seen.Add(grid[row, names].ToString())) is >= 0 and int second)
        {
            throw new InputException(
                $"{grid.Place(lineages[second], names)}: {CellText.Quote(grid[lineages[second], names])} has another "
                    + "lineage in an earlier row. Give --category (TableOptions.Category) the column of the taxa's ids."
            );
        }

        return Array.ConvertAll(categories, row =>
            string.Join(';', ranks.Select(column => Marked(grid[row, column].ToString(), Rank(column))))
        );
    }

    private static int RankOf(string name) => Array.FindIndex(Lineage.Ranks, rank => CellText.Same(name, rank));

    private static string Marked(string taxon, int rank) =>
        Lineage.MarkedRank(taxon) is not null
            ? taxon
            : $"{Lineage.Letters[rank]}__{(CellText.IsMissing(taxon) ? "" : taxon)}";
}
