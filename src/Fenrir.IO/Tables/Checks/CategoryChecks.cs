namespace Fenrir.IO;

/// <summary>Suspicions about a table's categories and what they add up to.</summary>
internal static class CategoryChecks
{
    /// <summary>Rounded percentages miss 100 by up to this.</summary>
    private const int PercentRounding = 3;

    public static void Run(SampleCounts counts, TableLayout layout, Reading reading)
    {
        string file = counts.Source.Name;
        (double[] totals, double[] depths) = counts.Sums();
        new OddCategories(counts, totals, isWide: layout.CountColumns.Length > 0).Suspect(reading);
        if (SeriesChecks.Lookalikes(counts.Categories) is { } pair)
        {
            string text = $"The categories {pair}, and were kept apart.";
            reading.Say(TableCodes.OpenReading, text, _ => "If they are one, spell them alike.", file);
        }

        if (layout.Long is not null && Array.Find(counts.Categories, CellText.IsMissing) is { } missing)
        {
            Phrase remedy = words => $"If it means none, name it with {words(Setting.Ignore)}.";
            reading.Say(TableCodes.OpenReading, $"{CellText.Quote(missing)} was read as a category.", remedy, file);
        }

        // The product itself writes counts, which a simulation may give a depth of exactly 100.
        double[] misses = [.. depths.Where(depth => depth > 0).Select(depth => Math.Abs(depth - KnownTotals.Percent))];
        bool areCounts =
            counts.Totals is not null
            || reading.Options.IsList
            || (ColumnNames.IsOwnHeader(layout.Grid.Columns) && misses.Sum() == 0);
        if (!areCounts && misses.Length > 1 && misses.Max() <= PercentRounding)
        {
            const string Text = "Every sample adds up to about 100, and would be read as if 100 were counted.";
            Phrase remedy = words => $"For percentages, give {words(Setting.Total)} a column of sizes, or one for all.";
            reading.Suspect(TableCodes.Percentages, Text, remedy, file);
        }
    }
}
