namespace Fenrir.IO;

/// <summary>Suspicions that a table's columns were given the wrong roles.</summary>
internal static class LayoutChecks
{
    /// <summary>Counts that reach this share of a total leave out only what was not typed.</summary>
    private const double NearlyAll = 0.95;

    public static void Run(TableLayout layout, Reading reading)
    {
        Header(layout, reading);
        UnnamedCount(layout, reading);
        ShortOfTotal(layout, reading);
        MixedRanks(layout, reading);
        TimeChecks.Run(layout.Samples, reading);
        Repeats.Run(layout, reading);
        SeriesChecks.Run(layout, reading);
    }

    private static void Header(TableLayout layout, Reading reading)
    {
        Grid grid = layout.Grid;
        Grid file = grid.IsTurned ? grid.Turn() : grid;
        if (layout.CountColumns.Length == 0 || reading.Options.Samples is not null)
        {
            return;
        }

        if (reading.Options.Time is null && Orientation.HasTimesInHeader(file))
        {
            string text =
                $"The header holds times, such as {CellText.Quote(file.Columns[^1])}, which would be taken for names.";
            reading.Suspect(
                TableCodes.TimesInHeader,
                text,
                words => Orientation.NameTheHeader(file, words),
                grid.Source.Name
            );
        }

        if (
            CellText.List(layout.Counts.Ids?.Where(name => name == "" || ColumnNames.IsNoSample(name)) ?? [])
            is [_, ..] odd
        )
        {
            string text = $"The columns {odd} would be samples, though they are not named as samples are.";
            reading.Suspect(
                TableCodes.OddSample,
                text,
                words => $"If they are none, name them with {words(Setting.Ignore)}.",
                grid.Source.Name
            );
        }
    }

    /// <summary>
    /// Observations repeat a sample and category. Where none does, or a column says so, the rows have counts.
    /// </summary>
    private static void UnnamedCount(TableLayout layout, Reading reading)
    {
        if (layout.Long is not { } rows || reading.Options.Count is not null)
        {
            return;
        }

        Grid grid = layout.Grid;

        bool MayBeCounts(int column) =>
            (
                ColumnNames.IsAmount(grid.Columns[column])
                || (!ColumnNames.IsId(grid.Columns[column]) && !layout.Counts.HasRepeats())
            ) && rows.Rows.Any(row => grid.Numeral(row, column) is { IsAmount: true, ByPoint: not 1 });
        if (CellText.List(layout.Unused.Where(MayBeCounts).Select(column => grid.Columns[column])) is [_, ..] columns)
        {
            reading.Suspect(
                TableCodes.UnnamedCount,
                $"Each row would count as 1, though {columns} may hold its count.",
                words => $"Name that column with {words(Setting.Count)}, or else with {words(Setting.Ignore)}.",
                grid.Source.Name
            );
        }
    }

    /// <summary>A long table may list only the categories of interest, beside the size of each sample.</summary>
    private static void ShortOfTotal(TableLayout layout, Reading reading)
    {
        Grid grid = layout.Grid;
        if (
            layout.Long is not { } rows
            || reading.Options.Count is null
            || layout.Samples.Totals is not null
            || layout.Counts.Categories.Any(name =>
                name.StartsWith(ColumnNames.Other, StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            return;
        }

        int[] sizes =
        [
            .. layout.Unused.Where(column =>
                ColumnNames.IsSize(grid.Columns[column]) && rows.FirstToDiffer(grid, column) < 0
            ),
        ];
        double counted = sizes.Length == 0 ? 0 : layout.Counts.Sums().OfSamples.Sum();
        double Total(int column) =>
            layout.Samples.Rows.Sum(row =>
                grid.Numeral(row, column) is var size && size.IsNumber
                    ? double.MaxNumber(size.ByPoint, size.ByComma)
                    : 0
            );
        if (
            sizes.Where(column => Total(column) >= NearlyAll * counted).OrderBy(Total).FirstOrDefault(-1)
                is >= 0
                    and int least
            && counted < NearlyAll * Total(least)
        )
        {
            reading.Suspect(
                TableCodes.ShortOfTotal,
                $"The counts add up to {Wording.Percent(counted / Total(least))} of "
                    + $"{CellText.Quote(grid.Columns[least])}, so the shares would be of the listed categories alone.",
                words => $"To count the rest as 'other', give {words(Setting.OutOf, grid.Columns[least])}.",
                grid.Source.Name
            );
        }
    }

    private static void MixedRanks(TableLayout layout, Reading reading)
    {
        string[] taxa = layout.Counts.Categories;
        foreach (
            (string name, Func<int, string> rankOf) in layout.Annotations.Where(column =>
                ColumnNames.IsRank(column.Name)
            )
        )
        {
            if (Enumerable.Range(0, taxa.Length).Select(rankOf).Distinct().Count() > 1 && !taxa.Any(Lineage.IsOne))
            {
                string text =
                    $"By {CellText.Quote(name)} the taxa are of several ranks, so a read may be counted at each.";
                reading.Suspect(
                    TableCodes.MixedRanks,
                    text,
                    _ => "Keep the rows of one rank.",
                    layout.Grid.Source.Name
                );
            }
        }
    }
}
