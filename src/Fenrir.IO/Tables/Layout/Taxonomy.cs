namespace Fenrir.IO;

/// <summary>Finds the lineage of each category: beside its counts, or in a file of its own.</summary>
internal static class Taxonomy
{
    /// <summary>The lineages, or null if only the categories' names can give them.</summary>
    public static string[]? Of(TableLayout layout, Reading reading)
    {
        string[] categories = layout.Counts.Categories;
        if (reading.Options.Taxonomy is not { } path)
        {
            bool areNamed = layout.Long is not null && categories.Any(Lineage.IsOne);
            return layout.Counts.Lineages ?? (areNamed ? null : Lineages(layout.Annotations));
        }

        Content content = QiimeArtifact.Unpack(Content.Of(path, "taxonomy"), QiimeArtifact.Taxonomy);
        Grid grid = TableFile.Beside(content, [], reading);
        Annotation[] columns = grid.Columns.Map(column => new Annotation(column.Name, grid.Rows.Map(column.Text)));
        const string Text = "It has no column of lineages, and none named for a rank.";
        string[] lineages = Lineages(columns) ?? throw BadLayout.At(content.File, Text, $"Check {Setting.Taxonomy}.");

        // Row numbers may stand before the ids.
        HashSet<string> names = [.. categories];
        string[] ids = columns.MaxBy(column => column.Texts.Count(names.Contains))!.Texts;
        var lineageOf = ids.Zip(lineages).ToLookup(row => row.First, row => row.Second);
        if (categories.Filter(name => !lineageOf.Contains(name)) is [_, ..] absent)
        {
            string text = $"It has no row for {Listed(absent, 3)}, which would be unassigned.";
            Remedy remedy = $"Give the taxonomy of this table, or name columns that are no taxa with {Setting.Ignore}.";
            reading.Suspect(UnmatchedIds, content.File, text, remedy);
        }

        return categories.Map(name => lineageOf[name].FirstOrDefault(""));
    }

    /// <summary>From a column for each rank, or else from one that holds whole lineages.</summary>
    private static string[]? Lineages(Annotation[] columns)
    {
        static int Rank(Annotation column) => Lineage.RankOf(column.Name);
        static string Named(string taxon) => MeansMissing(taxon) ? "" : taxon;
        static string Marked(string taxon, int rank) =>
            Lineage.MarkedRank(taxon) is null ? $"{Lineage.Letters[rank]}__{Named(taxon)}" : taxon;
        static bool IsLineage(string text) => Lineage.IsOne(text) && text.Any(char.IsLetter);
        Annotation[] ranks = [.. columns.Where(column => Rank(column) >= 0).OrderBy(Rank)];
        string Joined(int taxon) => string.Join(';', ranks.Map(column => Marked(column.Texts[taxon], Rank(column))));
        return ranks is [Annotation first, ..]
            ? Places.UpTo(first.Texts.Length).Map(Joined)
            : Array.Find(columns, column => column.Texts.Any(IsLineage))?.Texts;
    }
}
