namespace Fenrir.IO;

/// <summary>
/// Reads a table plainly, and then puts its samples into the categories of the fit that it continues.
/// </summary>
internal static class FittedRows
{
    /// <summary>The samples, and the options that their reading has settled.</summary>
    /// <param name="file">The cells.</param>
    /// <param name="fit">The fit.</param>
    /// <param name="reading">The options, and where notes go.</param>
    /// <param name="areLines">Whether each sample is a line, so that they keep their order. Others go by time.</param>
    public static (StreamedRow[] Rows, TableOptions Settled) Of(
        TableFile file,
        FittedTable fit,
        Reading reading,
        bool areLines
    )
    {
        Grid grid = file.Grid;
        string[] others = file.Sheet?.Grid.Columns
            ?? (areLines || grid.Has(reading.Options.Category ?? "\0") ? [] : grid.Turn().Columns);
        reading = reading with { Options = fit.OptionsFor(grid.Columns, others, reading.Options) };
        var layout = TableLayout.Of(file, reading);
        Repeats.Run(layout, reading);
        if (layout.Counts.Height == 0)
        {
            return ([], reading.Options);
        }

        SampleCounts counts = Counting.ByRank(Counting.Of(layout, reading), reading);
        counts = counts with
        {
            Occasions = Array.ConvertAll(counts.Occasions, at =>
                fit.AsFitted(at, layout.Samples.Columns.Series.Length > 0)
            ),
        };
        string?[] names = Match(counts, fit, reading);
        int[] unlisted = layout.Counts.Columns.UnlistedIsUnasked
            ? [.. fit.Categories.Index().Where(own => !names.Contains(own.Item)).Select(own => own.Index)]
            : [];
        IEnumerable<StreamedRow> rows = counts
            .Rename(names, [.. fit.Categories])
            .Rows()
            .Zip(counts.EachSample(), counts.Lines)
            .Select(sample => new StreamedRow(
                areLines ? sample.Third : StreamedRow.Together,
                unlisted.Length > 0 ? sample.First.WithUnasked(unlisted) : sample.First,
                null
            )
            {
                Dropped =
                [
                    .. sample
                        .Second.Where(cell => names[cell.Category] is null && cell.Value > 0)
                        .GroupBy(cell => cell.Category, cell => cell.Value)
                        .Select(cells => (counts.Categories[cells.Key], (long)cells.Sum())),
                ],
            });
        return ([.. areLines ? rows : rows.OrderBy(row => row.Row!.Occasion.Time)], counts.Columns.Options);
    }

    /// <summary>The fit's category for each of the table's, or null.</summary>
    private static string?[] Match(SampleCounts table, FittedTable fit, Reading reading)
    {
        // A taxon with nothing listed below it is all unassigned. Letter case counts only in the names of a long table.
        ILookup<string, string> own = fit.Categories.ToLookup(
            Accents.Compose,
            table.HasFixedColumns ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal
        );
        HashSet<string> exact = [.. table.Categories.Intersect(fit.Categories)];
        IEnumerable<string> Spellings(string name) =>
            [
                name,
                Lineage.RestOf(name, '|'),
                Lineage.RestOf(name, ';'),
                .. Lineage.Ancestors(name).Take(name.EndsWith(Lineage.Unassigned, StringComparison.Ordinal) ? 1 : 0),
            ];
        string?[] names = Array.ConvertAll(table.Categories, name =>
            exact.Contains(name)
                ? name
                : Spellings(name).SelectMany(spelling => own[spelling]).FirstOrDefault(found => !exact.Contains(found))
        );

        string[] absent =
        [
            .. fit
                .Categories.Except(names.OfType<string>())
                .Where(name =>
                    !(
                        name == fit.Categories[^1]
                        && CellText.Same(name, ColumnNames.Other)
                        && (fit.PoolsOther || table.Totals is not null)
                    )
                ),
        ];
        if (absent.Length > 0 && table.HasFixedColumns)
        {
            throw TableCodes.BadLayout.Refuse(
                $"The header lacks {CellText.List(absent)}.",
                "Give a column for every category of the fit."
            );
        }

        reading.List(TableCodes.NotInFit, "Not counted, since the input does not list them", absent);
        reading.List(
            TableCodes.NotInFit,
            fit.PoolsOther ? "Summed into 'other'" : "Set aside, since the fit has no such categories",
            table.Categories.Where((_, category) => names[category] is null)
        );
        return fit.PoolsOther ? Array.ConvertAll(names, name => name ?? ColumnNames.Other) : names;
    }
}
