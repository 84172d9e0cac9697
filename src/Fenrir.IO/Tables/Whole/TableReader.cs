using System.Collections.Immutable;

namespace Fenrir.IO;

/// <summary>Reads a whole table: its format, its dialect, its layout, its counts, and the checks of each.</summary>
internal static class TableReader
{
    /// <summary>How many categories the note on what was read names.</summary>
    private const int MostNamed = 12;

    /// <summary>
    /// With so many samples, the peak of memory is a quarter lower if their rows take the cells' place.
    /// </summary>
    private const int ManySamples = 200_000;

    /// <summary>The table, and what a fit of it must remember to read new rows in the same way.</summary>
    public static (CountTable Table, SourceColumns Columns) Read(string path, Reading reading)
    {
        (SampleCounts counts, Message summary) = ReadCounts(path, reading);
        if (counts.Height >= ManySamples)
        {
            GC.Collect();
        }
        SampleCounts kept = Counting.Top(counts, reading);
        string file = counts.Source.Name;
        TableLimits.CheckTable(file, kept.Height, kept.Categories.Length);
        if (kept.Categories.Length < 2)
        {
            IEnumerable<string> reasons = reading
                .Messages.Where(note => note.Code == TableCodes.SetAside.Code)
                .Select(note => " " + note.Text);
            throw TableCodes.BadLayout.Refuse(
                $"It has {Wording.Count(kept.Categories.Length, "category", "categories")}, "
                    + $"and a composition needs at least 2.{string.Concat(reasons)}",
                words => $"If the table is long, give {words(Setting.Category)} and {words(Setting.Count)}.",
                file
            );
        }

        try
        {
            ImmutableArray<string> names = [.. kept.Categories];
            CountRow[] rows = [.. kept.Rows(names)];
            CountedTwice.Run(rows, reading, file);
            return (
                new CountTable(names, rows, [summary, .. reading.Messages]) { FileName = counts.Source.File },
                kept.Columns.ForLaterRows()
            );
        }
        catch (InputException refusal) when (refusal.Refusal.Place == "")
        {
            throw new InputException(refusal.Refusal with { Place = file }, refusal);
        }
    }

    /// <summary>Apart from the rest, so that the cells of a long table are let go before its rows are made.</summary>
    private static (SampleCounts Counts, Message Summary) ReadCounts(string path, Reading reading)
    {
        var layout = TableLayout.Of(TableFile.Read(Content.Of(path, "table"), reading), reading);
        if (layout.Counts.Height == 0)
        {
            throw TableCodes.BadLayout.Refuse(
                "No sample is left.",
                "Check what the options leave out.",
                layout.Grid.Source.Name
            );
        }

        new LayoutChecks(layout, reading).Run();
        SampleCounts counts = Counting.Of(layout, reading);
        CategoryChecks.Run(counts, layout, reading);
        counts = Counting.ByRank(counts, reading);

        OccasionColumns columns = layout.Samples.Columns;
        string size =
            $"{Wording.Count(counts.Height, "sample")} of "
            + $"{Wording.Count(counts.Categories.Length, "category", "categories")}";
        string origin =
            columns.Describe()
            + (
                layout.Long?.Ids >= 0 && columns.Grid == layout.Grid
                    ? $", and '{layout.Grid.Columns[layout.Long.Ids]}' tells samples apart"
                    : ""
            )
            + (columns.Grid == layout.Grid ? "" : $", by {columns.Grid.Source.Name}");
        return (
            counts,
            TableCodes.TableRead.Say(
                $"Read {counts.Source.Name} as {layout.Form}: {size} ({CellText.List(counts.Categories, MostNamed)}); "
                    + $"{origin}."
            )
        );
    }
}
