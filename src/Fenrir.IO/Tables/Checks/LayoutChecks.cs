namespace Fenrir.IO;

/// <summary>Suspicions that a table's columns were given the wrong roles.</summary>
internal sealed class LayoutChecks(TableLayout layout, Reading reading)
{
    /// <summary>Counts that reach this share of a total leave out only what was not typed.</summary>
    private const double NearlyAll = 0.95;

    private readonly SampleCounts counts = layout.Counts;
    private readonly string file = layout.Grid.Source.Name;

    public void Run()
    {
        if (layout.Long is { } rows)
        {
            Action<LongRows> check = reading.Options.IsList ? UnusedAmounts : UnusedSizes;
            check(rows);
        }
        else if (layout.CountColumns.Length > 0 && !layout.Table.HasSheet)
        {
            Header(layout.Grid.IsTurned ? layout.Grid.Turn() : layout.Grid);
        }

        bool IsOfRanks(Annotation column) => ColumnNames.IsRank(column.Name) && column.Texts.Distinct().Count() > 1;
        if (Array.Find(layout.Annotations, IsOfRanks) is { } ranks && !counts.Categories.Any(Lineage.IsOne))
        {
            string text = $"By {Quote(ranks.Name)} the taxa are of several ranks, so a read may count at each.";
            reading.Suspect(MixedRanks, file, text, $"Keep the rows of one rank.");
        }

        TimeChecks.Run(layout, reading);
        new Repeats(layout, reading).Run();
        new SeriesChecks(layout, reading).Run();
    }

    private void Header(Grid grid)
    {
        if (reading.Options.Time is null && Orientation.HasTimesInHeader(grid))
        {
            string text = $"The header's times, such as {grid.Columns[^1]}, would be taken for names.";
            reading.Suspect(TimesInHeader, file, text, Orientation.NameTheHeader(grid));
        }

        string[] ids = counts.Ids is { } all ? counts.Samples.Map(sample => all[sample.Row]) : [];
        if (ids.Filter(name => name == "" || ColumnNames.IsNoSample(name)) is [_, ..] odd)
        {
            string text = $"The columns {Listed(odd)} would be samples, though they are not named as such.";
            reading.Suspect(OddSample, file, text, $"If they are none, name them with {Setting.Ignore}.");
        }
    }

    /// <summary>Observations repeat a sample and category. Where none does, the rows may have counts.</summary>
    private void UnusedAmounts(LongRows rows)
    {
        bool MayBeAmount(string name) =>
            ColumnNames.IsAmount(name) || (!ColumnNames.IsId(name) && !counts.HasRepeats());
        bool HasAmounts(Column column) =>
            rows.Rows.Any(row => column.Numeral(row) is { IsAmount: true, ByPoint: not 1 });
        if (layout.Unused.Filter(column => MayBeAmount(column.Name) && HasAmounts(column)) is [_, ..] columns)
        {
            string text = $"Each row would count as 1, though {Listed(columns)} may hold its count.";
            Remedy remedy = $"Name that with {Setting.Count}, or else with {Setting.Ignore}.";
            reading.Suspect(UnnamedCount, file, text, remedy);
        }
    }

    /// <summary>A long table may list only the categories of interest, beside the size of each sample.</summary>
    private void UnusedSizes(LongRows rows)
    {
        bool hasRest = counts.Categories.Any(name => Starts(name, CountTable.Other));
        bool IsSize(Column column) => ColumnNames.IsSize(column.Name) && rows.FirstToDiffer(column) is null;
        Column[] sizes = hasRest || reading.Options.Size is not null ? [] : layout.Unused.Filter(IsSize);

        // Of several totals that could hold the counts, the least is theirs.
        double counted = sizes is [] ? 0 : counts.Samples.Sum(counts.Depth);
        double Share(Column column) => counted / counts.Samples.Sum(sample => column.Numeral(sample.Row).AsCount);
        if (sizes.Where(column => NearlyAll * Share(column) <= 1).MaxBy(Share) is { } least && Share(least) < NearlyAll)
        {
            string text = $"The counts add up to {Percent(Share(least))} of {least}, so proportions would be of the ";
            Remedy remedy = $"To count the rest as 'other', give {(Setting.OutOf, least.Name)}.";
            reading.Suspect(ShortOfTotal, file, text + "listed categories alone.", remedy);
        }
    }
}
