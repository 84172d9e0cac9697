namespace Fenrir.IO;

/// <summary>A mothur tax.summary, which lists a tree from its root, each taxon with all the reads below it.</summary>
internal static class MothurSummary
{
    // The columns of each row.
    private const int Level = 0;
    private const int Taxon = 2;
    private const int Total = 4;

    public static bool IsHeader(GridRow row) =>
        row.StartsWith("taxlevel", "rankID", "taxon", "daughterlevels", "total");

    /// <summary>
    /// Names each taxon by its lineage. The root is left out, since even "unknown" is listed below it.
    /// </summary>
    public static List<GridRow> Reshape(FileRows file, TableRequest request)
    {
        // A summary that was made without groups has only its total.
        int first = file.Header.Width() > Total + 1 ? Total + 1 : Total;
        int[] samples = [.. Enumerable.Range(first, file.Header.Width() - first)];
        var builder = new GridRowBuilder();
        List<GridRow> rows = [builder.Pick(file.Header, "taxon", samples)];
        List<string> lineage = [];
        foreach (GridRow row in file.FullRows().Where(row => file.Whole(row, Level) > 0))
        {
            long above = file.Whole(row, Level) - 1;
            if (above > lineage.Count)
            {
                throw new InputException(
                    $"{file.Source.Place(row.Line)}: {CellText.Quote(row[Taxon])} does not follow the taxon above it. "
                        + "Give the whole summary in mothur's order. Choose a level with --rank (TableOptions.Rank)."
                );
            }

            lineage = [.. lineage.Take((int)above), row[Taxon].ToString()];
            rows.Add(builder.Pick(row, string.Join(';', lineage), samples));
        }

        request.Say(TableCodes.ReadAs, $"Read the groups of the mothur summary {file.Source.Name}.");
        return rows;
    }
}
