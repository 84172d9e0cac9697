namespace Fenrir.IO;

/// <summary>Finds the lineage of each category: beside its counts, or in a file of its own.</summary>
internal static class Taxonomy
{
    public static int RankOf(string name) => Array.FindIndex(Lineage.Ranks, rank => CellText.Same(name, rank));

    /// <summary>The lineages, or null if only the categories' names can give them.</summary>
    public static string[]? Of(TableLayout layout, Reading reading)
    {
        string[] categories = layout.Counts.Categories;
        if (reading.Options.Taxonomy is not { } path)
        {
            return layout.Counts.Lineages
                ?? (
                    layout.Long is not null && categories.Any(Lineage.IsOne)
                        ? null
                        : Lineages(layout.Annotations, categories.Length)
                );
        }

        Content content = QiimeArtifact.Unpack(Content.Of(path, "taxonomy"), QiimeArtifact.Taxonomy);
        Grid grid = Framing.Descriptions(
            content,
            [],
            reading with
            {
                Options = reading.Options with { Sheet = null, Separator = null },
            }
        );

        // Row numbers may stand before the ids.
        HashSet<string> names = [.. categories];
        int ids = grid.AllColumns.MaxBy(column => grid.AllRows.Count(row => names.Contains(grid.Text(row, column))));
        var rowOf = grid.AllRows.DistinctBy(row => grid.Text(row, ids)).ToDictionary(row => grid.Text(row, ids));
        Annotation Beside(int column) => new(grid.Columns[column], row => grid.Text(row, column));
        string[] lineages = Lineages([.. grid.AllColumns.Select(Beside)], grid.RowCount)
            ?? throw TableCodes.BadLayout.Refuse(
                "It has no column of lineages, and none named for a rank.",
                OptionCheck.Check(Setting.Taxonomy),
                content.File
            );
        string[] absent = [.. categories.Where(name => !rowOf.ContainsKey(name))];
        if (absent.Length > 0)
        {
            string text = $"It has no row for {CellText.List(absent, 3)}, which would be unassigned.";
            reading.Suspect(
                TableCodes.UnmatchedIds,
                text,
                words =>
                    $"Give the taxonomy of this table, or name columns that are no taxa with {words(Setting.Ignore)}.",
                content.File
            );
        }

        return Array.ConvertAll(categories, name => rowOf.TryGetValue(name, out int row) ? lineages[row] : "");
    }

    /// <summary>From a column for each rank, or else from one that holds whole lineages.</summary>
    private static string[]? Lineages(Annotation[] columns, int taxa)
    {
        static string Marked(string taxon, int rank) =>
            Lineage.MarkedRank(taxon) is not null
                ? taxon
                : $"{Lineage.Letters[rank]}__{(CellText.IsMissing(taxon) ? "" : taxon)}";
        var ranks = columns.Where(column => RankOf(column.Name) >= 0).OrderBy(column => RankOf(column.Name)).ToArray();
        IEnumerable<int> all = Places.UpTo(taxa);
        return ranks.Length > 0
            ?
            [
                .. all.Select(taxon =>
                    string.Join(';', ranks.Select(column => Marked(column.TextOf(taxon), RankOf(column.Name))))
                ),
            ]
            : columns
                .Select(column => all.Select(column.TextOf).ToArray())
                .FirstOrDefault(texts => texts.Any(text => Lineage.IsOne(text) && text.Any(char.IsLetter)));
    }
}
