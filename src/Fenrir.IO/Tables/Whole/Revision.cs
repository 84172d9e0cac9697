using System.Collections.Immutable;

namespace Fenrir.IO;

/// <summary>Reads a second file as its table was read, and puts its samples in place of the older ones.</summary>
internal static class Revision
{
    /// <summary>Categories are cut last, since the revision may change which are kept.</summary>
    public static (CountTable Table, SourceColumns Columns) Read(Func<TableFile> cells, string revised, Reading reading)
    {
        TableOptions options = reading.Options;
        (CountTable older, SourceColumns columns) = TableReader.Read(
            cells,
            reading with
            {
                Options = options with { Revised = null, Top = 0 },
            }
        );
        if (columns.Options.Time is null || options.Cumulative)
        {
            string text = options.Cumulative
                ? "Running totals cannot be revised apart from their table."
                : "Without times, revised samples cannot be matched to the older ones.";
            throw BadOption.At(revised, text, $"Give {Setting.Time} and plain counts, or correct the table itself.");
        }

        TableOptions settled = columns.Options with { Samples = options.Samples, Taxonomy = options.Taxonomy };
        Reading later = reading with
        {
            Options = settled with { Where = options.Where, SkipBadRows = options.SkipBadRows },
            Precedent = new(older.Rows[0].Occasion.Time.Kind, SetOf(older.Categories), columns)
            {
                TakesNewCategories = true,
            },
            Messages = [],
            Rows = null,
        };
        CountRow[] newer = RowsOf(revised, older.Categories, later);
        Suspect(older, newer, revised, later);

        CountTable whole = older.Revise(newer);
        CountTable kept = options.Top > 0 ? whole.Top(options.Top) : whole;
        later.List(Pooled, "Summed into 'other'", whole.Categories.Except(kept.Categories));
        var table = new CountTable(kept.Categories, kept.Rows, [.. whole.Messages, .. later.Messages])
        {
            FileName = older.FileName,
        };
        return (table, columns.With(columns.Options with { Top = options.Top }));
    }

    private static CountRow[] RowsOf(string path, ImmutableArray<string> known, Reading reading)
    {
        var layout = TableLayout.Of(TableFile.Read(Content.Of(path, "revised table"), reading), reading);
        new Repeats(layout, reading).Run();
        if (layout.Samples is [])
        {
            return [];
        }

        SampleCounts own = Counting.Of(layout, reading);
        SampleCounts counts = Counting.ByRank(own, reading);

        // The names of columns match in any letter case, unless case tells two apart.
        ILookup<string, string> unmatched = known
            .Except(counts.Categories)
            .ToLookup(name => name, StringComparer.OrdinalIgnoreCase);
        string AsKnown(string name) =>
            counts.HasFixedColumns && !known.Contains(name) ? unmatched[name].FirstOrDefault(name) : name;
        ImmutableArray<string> names = [.. counts.Categories.Map(AsKnown)];
        if (names.Except(known).Any())
        {
            new CategoryChecks(own, layout, reading).Run(counts.Categories);
        }
        TableLimits.CheckTable(path, counts.Samples.Length, names.Length);
        return counts.Samples.Map(sample => counts.RowOf(sample, names));
    }

    private static void Suspect(CountTable older, CountRow[] newer, string file, Reading reading)
    {
        IEnumerable<string> series = newer.Select(row => row.Occasion.Series);
        ImmutableArray<string> categories = newer.FirstOrDefault()?.Categories ?? [];
        if (
            (
                SeriesChecks.Twins(older.Series.Union(series)) ?? SeriesChecks.Twins(older.Categories.Union(categories))
            ) is
            { } pair
        )
        {
            reading.Suspect(Lookalikes, file, $"The names {pair}, and would be kept apart.", SeriesChecks.SpellAlike);
        }

        // A long table that lists only the counts that changed would empty the others.
        ILookup<(string, TimePoint), string> listed = newer
            .Where(row => row.OmitsZeros)
            .SelectMany(row => categories.Where((_, d) => row.Counts[d] > 0), (row, name) => (row.Occasion, name))
            .ToLookup(cell => (cell.Occasion.Series, cell.Occasion.Time), cell => cell.name);
        foreach (CountRow row in older.Rows.Where(row => listed.Contains((row.Occasion.Series, row.Occasion.Time))))
        {
            IEnumerable<string> counted = older.Categories.Where((_, d) => row.Counts[d] > 0);
            if (counted.Except(listed[(row.Occasion.Series, row.Occasion.Time)]).ToArray() is [_, ..] lost)
            {
                string text =
                    $"The revised sample of {row.Occasion} has no count of {Listed(lost)}, as the older one has.";
                reading.Suspect(
                    PartialRevision,
                    file,
                    text,
                    $"A revision replaces whole samples, so list all their counts."
                );
                return;
            }
        }
    }
}
