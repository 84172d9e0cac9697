using System.Collections.Immutable;

namespace Fenrir.IO;

/// <summary>Reads a whole table: its format, its dialect, its layout, its counts, and the checks of each.</summary>
internal static class TableReader
{
    /// <summary>How many categories the note on what was read names.</summary>
    private const int MostNamed = 12;

    /// <summary>With so many samples, the peak of memory is a quarter lower if rows take the cells' place.</summary>
    private const int ManySamples = 200_000;

    /// <summary>The table, and what a fit of it must remember to read new rows in the same way.</summary>
    public static (CountTable Table, SourceColumns Columns) Read(string path, Reading reading) =>
        Read(() => Content.Of(path, "table"), reading);

    /// <summary>The same for any content, which is let go as soon as it has been read.</summary>
    public static (CountTable Table, SourceColumns Columns) Read(Func<Content> open, Reading reading) =>
        Read(() => TableFile.Read(open(), reading), reading);

    /// <summary>The same from a file's cells, which nothing here holds on to.</summary>
    public static (CountTable Table, SourceColumns Columns) Read(Func<TableFile> cells, Reading reading)
    {
        if (reading.Options.Revised is { } revised)
        {
            return Revision.Read(cells, revised, reading);
        }

        (SampleCounts counts, Message summary) = ReadCounts(cells, reading);
        if (counts.Samples.Length >= ManySamples)
        {
            GC.Collect();
        }

        counts = Counting.Top(counts, reading);
        string file = counts.Source.Name;
        ImmutableArray<string> names = [.. counts.Categories];
        TableLimits.CheckTable(file, counts.Samples.Length, names.Length);
        if (names.Length < 2)
        {
            string text = $"It has {CategoryCount(names.Length)}, and a composition needs at least 2.";
            Remedy remedy = $"If the table is long, give {Setting.Category} and {Setting.Count}.";
            throw BadLayout.At(file, text + Reasons(reading, SetAside), remedy);
        }

        try
        {
            CountRow[] rows = counts.Samples.Map(sample => counts.RowOf(sample, names));
            CountedTwice.Run(rows, reading, file);
            var table = new CountTable(names, rows, [summary, .. reading.Messages]) { FileName = counts.Source.File };
            return (table, counts.Columns.ForLaterRows());
        }
        catch (InputException refusal) when (refusal.Refusal.Place == "")
        {
            throw new InputException(refusal.Refusal with { Place = file }, refusal);
        }
    }

    private static string Reasons(Reading reading, MessageKind kind) =>
        string.Concat(reading.Messages.Map(note => " " + note.Text, note => note.Code == kind.Code));

    /// <summary>Apart from the rest, so that the cells of a long table are let go before its rows are made.</summary>
    private static (SampleCounts Counts, Message Summary) ReadCounts(Func<TableFile> cells, Reading reading)
    {
        var layout = TableLayout.Of(cells(), reading);
        string file = layout.Grid.Source.Name;
        if (layout.Samples is [])
        {
            string text = $"No sample is left.{Reasons(reading, LeftOut)}";
            throw BadLayout.At(file, text, $"Check what the options leave out.");
        }

        new LayoutChecks(layout, reading).Run();
        SampleCounts own = Counting.Of(layout, reading);
        SampleCounts counts = Counting.ByRank(own, reading);
        new CategoryChecks(own, layout, reading).Run(counts.Categories);

        OccasionColumns columns = layout.Table.Columns;
        string size = $"{Count(counts.Samples.Length, "sample")} of {CategoryCount(counts.Categories.Length)}";
        string origin = columns.Time is { } time ? $"times are from '{time.Name}'" : "samples are numbered in order";
        origin += columns.Series is [] ? "" : $", series from {Listed(columns.Series)}";
        origin +=
            layout.Table.HasSheet ? $", by {columns.Grid.Source.Name}"
            : layout.Long?.Ids is { } ids ? $", and {ids} tells samples apart"
            : "";
        string names = Listed(counts.Categories, MostNamed);
        return (counts, TableRead.Say($"Read {file} as {layout.Form}: {size} ({names}); {origin}."));
    }
}
