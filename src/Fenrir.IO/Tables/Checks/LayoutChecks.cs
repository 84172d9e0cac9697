namespace Fenrir.IO;

/// <summary>Suspicions that a table's columns were given the wrong roles.</summary>
internal sealed class LayoutChecks(TableLayout layout, Reading reading)
{
    /// <summary>Counts that reach this share of a total leave out only what was not typed.</summary>
    private const double NearlyAll = 0.95;

    private readonly Grid grid = layout.Grid;

    public void Run()
    {
        if (layout.Long is { } rows)
        {
            UnnamedCount(rows);
            ShortOfTotal(rows);
        }
        else if (layout.CountColumns.Length > 0 && reading.Options.Samples is null)
        {
            Header(grid.IsTurned ? grid.Turn() : grid);
        }

        MixedRanks();
        TimeChecks.Run(layout.Samples, reading);
        Repeats.Run(layout, reading);
        SeriesChecks.Run(layout, reading);
    }

    private void Suspect(MessageKind kind, string text, Phrase remedy) =>
        reading.Suspect(kind, text, remedy, grid.Source.Name);

    private void Header(Grid file)
    {
        if (reading.Options.Time is null && Orientation.HasTimesInHeader(file))
        {
            string text = $"The header's times, such as {CellText.Quote(file.Columns[^1])}, would be taken for names.";
            Suspect(TableCodes.TimesInHeader, text, words => Orientation.NameTheHeader(file, words));
        }

        if (Array.FindAll(layout.Counts.Ids ?? [], name => name == "" || ColumnNames.IsNoSample(name)) is [_, ..] odd)
        {
            string text = $"The columns {CellText.List(odd)} would be samples, though they are not named as such.";
            Suspect(TableCodes.OddSample, text, words => $"If they are none, name them with {words(Setting.Ignore)}.");
        }
    }

    /// <summary>Observations repeat a sample and category. Where none does, the rows may have counts.</summary>
    private void UnnamedCount(LongRows rows)
    {
        bool MayBeAmount(string name) =>
            ColumnNames.IsAmount(name) || (!ColumnNames.IsId(name) && !layout.Counts.HasRepeats());
        bool HasAmounts(int column) =>
            rows.Rows.Any(row => grid.Numeral(row, column) is { IsAmount: true, ByPoint: not 1 });
        int[] columns = layout.Unused.Filter(column =>
            reading.Options.IsList && MayBeAmount(grid.Columns[column]) && HasAmounts(column)
        );
        if (columns.Length > 0)
        {
            string text =
                $"Each row would count as 1, though {CellText.List(grid.NamesOf(columns))} may hold its count.";
            Phrase remedy = words => $"Name that with {words(Setting.Count)}, or else with {words(Setting.Ignore)}.";
            Suspect(TableCodes.UnnamedCount, text, remedy);
        }
    }

    /// <summary>A long table may list only the categories of interest, beside the size of each sample.</summary>
    private void ShortOfTotal(LongRows rows)
    {
        bool IsRest(string name) => name.StartsWith(ColumnNames.Other, StringComparison.OrdinalIgnoreCase);
        bool IsSize(int column) => ColumnNames.IsSize(grid.Columns[column]) && rows.FirstToDiffer(grid, column) is null;
        bool hasRest = layout.Samples.Totals is not null || layout.Counts.Categories.Any(IsRest);
        if (hasRest || reading.Options.IsList || layout.Unused.Filter(IsSize) is not [_, ..] sizes)
        {
            return;
        }

        // Of several totals that could hold the counts, the least is theirs.
        double counted = layout.Counts.Sums().OfSamples.Sum();
        double Share(int column) => counted / layout.Samples.Rows.Sum(row => grid.Numeral(row, column).AsCount);
        if (
            sizes.OrderByDescending(Share).FirstThat(column => NearlyAll * Share(column) <= 1) is { } least
            && Share(least) < NearlyAll
        )
        {
            string text =
                $"The counts add up to {Wording.Percent(Share(least))} of {CellText.Quote(grid.Columns[least])}, "
                + "so the shares would be of the listed categories alone.";
            Phrase remedy = words => $"To count the rest as 'other', give {words(Setting.OutOf, grid.Columns[least])}.";
            Suspect(TableCodes.ShortOfTotal, text, remedy);
        }
    }

    private void MixedRanks()
    {
        string[] taxa = layout.Counts.Categories;
        bool Varies(Annotation column) => Places.UpTo(taxa.Length).Select(column.TextOf).Distinct().Count() > 1;
        Annotation? ranks = Array.Find(layout.Annotations, column => ColumnNames.IsRank(column.Name) && Varies(column));
        if (ranks is not null && !taxa.Any(Lineage.IsOne))
        {
            string text =
                $"By {CellText.Quote(ranks.Name)} the taxa are of several ranks, so a read may count at each.";
            Suspect(TableCodes.MixedRanks, text, _ => "Keep the rows of one rank.");
        }
    }
}
