namespace Fenrir.IO;

/// <summary>A column that stands beside the categories' names, as their ranks or lineages do.</summary>
internal sealed record Annotation(string Name, Func<int, string> TextOf);

/// <summary>A table whose columns have become samples and categories, with the cells that they came from.</summary>
/// <param name="Form">The kind of table, for the note on what was read.</param>
/// <param name="Grid">The cells, with the samples along its rows.</param>
/// <param name="Samples">The samples, before any were left out for bad values.</param>
/// <param name="Counts">The values.</param>
/// <param name="Unused">The columns that are neither values nor named by an option.</param>
internal sealed record TableLayout(string Form, Grid Grid, Samples Samples, SampleCounts Counts, int[] Unused)
{
    /// <summary>The columns of values, if the table is wide.</summary>
    public int[] CountColumns { get; init; } = [];

    /// <summary>The rows of values, if it is long.</summary>
    public LongRows? Long { get; init; }

    public Annotation[] Annotations { get; init; } = [];

    public static TableLayout Of(TableFile file, Reading reading)
    {
        reading = reading with
        {
            Options = reading.Options with { Ignore = reading.Options.Ignore.Except(file.Dropped) },
        };
        return file.Biom is { } biom ? BiomForm.Read(biom, file.Grid, file.Sheet, reading)
            : reading.Options.Category is null ? WideForm.Read(file.Grid, file.Sheet, reading)
            : new LongForm(file.Grid, reading).Read(file.Sheet);
    }

    /// <summary>
    /// Refuses a name to be ignored that nothing has. New rows need not have all that their fit ignored.
    /// </summary>
    public static void RequireIgnored(Grid grid, SampleSheet? sheet, IEnumerable<string> others, Reading reading)
    {
        foreach (
            string name in reading.Options.Ignore.Where(name =>
                reading.Precedent is null && !grid.Has(name) && sheet?.Grid.Has(name) != true
            )
        )
        {
            string[] names = [.. grid.Columns, .. others];
            if (!names.Contains(name) && !Lineage.Nests(name, names))
            {
                string text = Wording.Unknown(
                    name,
                    [.. names.Select(other => CellText.Shorten(other))],
                    "column or category"
                );
                throw TableCodes.BadOption.Refuse(text, OptionCheck.Check(Setting.Ignore), grid.Source.Name);
            }
        }
    }

    /// <summary>
    /// Whether a category is left out at once. An ignored taxon's reads must first leave the taxa above it.
    /// </summary>
    public static HashSet<string> IgnoredAmong(string[] categories, TableOptions options) =>
        [.. options.Ignore.Where(name => !Lineage.Nests(name, categories))];
}
