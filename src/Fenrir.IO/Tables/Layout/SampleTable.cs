namespace Fenrir.IO;

/// <summary>A grid with a sample in each row, or set of rows, which its sheet or its own columns describe.</summary>
internal sealed class SampleTable(Grid grid, SampleSheet? sheet, Reading reading)
{
    private readonly TableOptions options = reading.Options;

    public Grid Grid => grid;

    public bool HasSheet => sheet is not null;

    public OccasionColumns Columns => field ??= OccasionColumns.Of(sheet?.Grid ?? grid, reading);

    /// <summary>The column that the sheet is joined by.</summary>
    public Column? Ids { get; } = sheet?.FindIds(grid, reading.Options).Column;

    /// <summary>Refuses a name to be ignored that nothing has. New rows need not have all that a fit ignored.</summary>
    public void RequireIgnored(IEnumerable<string> others)
    {
        string[] names = [.. grid.Names, .. others];
        bool IsKnown(string name) => grid.Has(name) || names.Contains(name) || Lineage.Nests(name, names);
        string? odd = options.Ignore.FirstOrDefault(name => sheet?.Grid.Has(name) != true && !IsKnown(name));
        if (reading.IsWhole && odd is not null)
        {
            throw BadOption.At(grid.Source.Name, NoSuch(odd, names, "column or category"), $"Check {Setting.Ignore}.");
        }
    }

    /// <summary>The names to leave out at once. An ignored taxon's reads must first leave those above.</summary>
    public HashSet<string> IgnoredAmong(string[] categories) =>
        [.. options.Ignore.Where(name => !Lineage.Nests(name, categories))];

    /// <summary>The rows that meet the conditions which are not the sheet's to answer.</summary>
    public IEnumerable<int> Rows() =>
        reading.Rows ?? RowFilter.Apply(grid, grid.Rows, options.Where.Filter(IsOfTable), reading);

    /// <summary>The samples of some rows, each of which may stand for so many rows of the file.</summary>
    public Sample[] Read(int[] rows, Func<int, int>? size = null)
    {
        Dictionary<int, int>? tableRowOf = sheet?.Join(grid, Ids!, rows, reading);
        Sample[] samples = tableRowOf is null ? Columns.Read(rows, size) : Columns.Read(RowsOfSheet(tableRowOf));
        for (int slot = 0; slot < samples.Length; slot++)
        {
            samples[slot].Slot = slot;
            samples[slot].Row = tableRowOf?[samples[slot].Described] ?? samples[slot].Described;
        }

        return options.Size is { } name ? WithTotals(samples, name) : samples;
    }

    public SampleCounts Counts(Sample[] samples, string[] categories, Func<Sample, List<Counted>> read) =>
        new(grid.Source, samples, categories, new(Columns.Options))
        {
            Read = read,
            Lines = grid.Store.Lines,
            Ids = grid.IsTurned ? grid.Rows.Map(grid.Columns[0].Text) : null,
        };

    /// <summary>The table's order numbers the samples, and orders replicates.</summary>
    private int[] RowsOfSheet(Dictionary<int, int> tableRowOf)
    {
        int[] rows = [.. tableRowOf.Keys];
        Array.Sort(tableRowOf.Values.ToArray(), rows);
        string[] conditions = options.Where.Filter(condition => !IsOfTable(condition));
        return sheet!.WithSeries([.. RowFilter.Apply(sheet.Grid, rows, conditions, reading)], Columns, reading);
    }

    private bool IsOfTable(string condition) =>
        TableOptions.ColumnOf(condition) is var name && (sheet is null || (grid.Has(name) && !sheet.Grid.Has(name)));

    /// <summary>With the totals, from the sheet or else from the table, or one number for all.</summary>
    private Sample[] WithTotals(Sample[] samples, string name)
    {
        Grid sizes = Columns.Grid.Has(name) ? Columns.Grid : grid;
        if (!sizes.Has(name) && Numeral.Of(name).ByPoint is > 0 and var size && Numbers.IsCount(size))
        {
            reading.Say(ReadAs, $"Took {Show(size, "N0")} as every sample's size, which sets its uncertainty.");
            Array.ForEach(samples, sample => sample.Total = size);
            return samples;
        }

        Column column = sizes.Require(name, options.Total is null ? Setting.OutOf : Setting.Total);
        (var numbers, var bad) = (new Numbers(sizes, reading), new BadRows(reading));
        int RowOf(Sample sample) => sizes == grid ? sample.Row : sample.Described;
        foreach (Sample sample in samples)
        {
            (int row, double total) = (RowOf(sample), numbers.Number(column, RowOf(sample), isCount: true));
            sample.Total = Numbers.IsCount(Math.Floor(total)) ? total : 0;
            if (sample.Total != total && !MeansNoAmount(column.Text(row)))
            {
                string text = $"{Quote(column.Text(row))} is not a total.";
                bad.Add(BadRows.Refusal(column.Place(row), text, $"Give how many were counted in the sample."));
            }
        }

        bad.Tell(samples.Length);
        if (samples.Map(RowOf).Filter(row => MeansNoAmount(column.Text(row))) is [int first, ..] missing)
        {
            string text = $"The total is missing in {Count(missing.Length, "sample")} from here on.";
            reading.Say(OpenReading, column.Place(first), text, $"Fill it in, or their values are not used.");
        }

        return samples;
    }
}
