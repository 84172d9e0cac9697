namespace Fenrir.IO;

/// <summary>Reads a table plainly, and then puts its samples into the categories of their fit.</summary>
internal static class FittedRows
{
    /// <summary>The samples, by line or else by time, and the options that their reading has settled.</summary>
    public static (StreamedRow[], TableOptions) Of(TableFile file, FittedTable fit, Reading reading, bool areLines)
    {
        Grid grid = file.Grid;
        string[] others = file.Sheet?.Grid.Names
            ?? (areLines || grid.Has(reading.Options.Category) ? [] : grid.Turn().Names);
        reading = reading with { Options = fit.OptionsFor(grid.Names, others, reading.Options) };
        var layout = TableLayout.Of(file, reading);
        new Repeats(layout, reading).Run();
        if (layout.Samples is [])
        {
            return ([], reading.Options);
        }

        SampleCounts counts = Counting.ByRank(Counting.Of(layout, reading), reading);
        string?[] names = Match(counts, fit, reading);
        SampleCounts matched = counts.Rename(names, [.. fit.Categories]);
        bool IsUnasked(int own) => counts.Columns.UnlistedIsUnasked && !names.Contains(fit.Categories[own]);
        int[] unlisted = Places.UpTo(fit.Categories.Count).Filter(IsUnasked);
        int[] unknown = Places.UpTo(names.Length).Filter(category => names[category] is null);
        StreamedRow[] rows = matched.Samples.Map(RowOf);
        return (areLines ? rows : [.. rows.OrderBy(row => row.Row!.Occasion.Time.Value)], counts.Columns.Options);

        StreamedRow RowOf(Sample sample)
        {
            Occasion at = fit.AsFitted(sample.At, hasSeries: layout.Table.Columns.Series is not []);
            CountRow row = matched.RowOf(sample with { At = at });
            var dropped = unknown is [] ? [] : DroppedFrom(counts.Sums(sample));
            int line = areLines ? counts.Line(sample) : StreamedRow.Together;
            return new(line, unlisted is [] ? row : row.WithUnasked(unlisted), null) { Dropped = dropped };
        }

        (string, long)[] DroppedFrom(double[] own) =>
            unknown.Map(d => (counts.Categories[d], (long)own[d]), d => own[d] > 0);
    }

    /// <summary>The fit's category for each of the table's, or null.</summary>
    private static string?[] Match(SampleCounts table, FittedTable fit, Reading reading)
    {
        // Letter case counts only in the names of a long table.
        StringComparer alike = table.HasFixedColumns ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;
        ILookup<string, string> own = fit.Categories.ToLookup(FittedTable.AsRead, alike);
        HashSet<string> exact = [.. table.Categories.Intersect(fit.Categories)];
        string? Nearest(string name) =>
            Spellings(name).SelectMany(other => own[other]).FirstOrDefault(found => !exact.Contains(found));
        string?[] names = table.Categories.Map(name => exact.Contains(name) ? name : Nearest(name));

        bool makesOther =
            ColumnNames.IsOther(fit.Categories[^1]) && (fit.PoolsOther || reading.Options.Size is not null);
        string[] absent = [.. fit.Categories.SkipLast(makesOther ? 1 : 0).Except(names.OfType<string>())];
        if (absent.Length > 0 && table.HasFixedColumns)
        {
            throw BadLayout.Refuse($"The header lacks {Listed(absent)}.", "Give a column for every category.");
        }

        reading.List(NotInFit, "Not counted, since the input does not list them", absent);
        string fate = fit.PoolsOther ? "Summed into 'other'" : "Set aside, since the fit has no such categories";
        reading.List(NotInFit, fate, table.Categories.Where((_, category) => names[category] is null));
        return fit.PoolsOther ? names.Map(name => name ?? CountTable.Other) : names;
    }

    /// <summary>A taxon with nothing listed below it is all unassigned.</summary>
    private static string[] Spellings(string name)
    {
        IEnumerable<string> whole = Lineage.Ancestors(name).Take(Ends(name, Lineage.Unassigned) ? 1 : 0);
        return [name, Lineage.RestOf(name, '|'), Lineage.RestOf(name, ';'), .. whole];
    }
}
