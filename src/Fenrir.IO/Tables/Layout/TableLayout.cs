namespace Fenrir.IO;

/// <summary>A column that stands beside the categories' names, as their ranks or lineages do.</summary>
internal sealed record Annotation(string Name, string[] Texts);

/// <summary>A table whose columns have become samples and categories, or were left unused.</summary>
internal sealed record TableLayout(string Form, SampleTable Table, SampleCounts Counts, Column[] Unused)
{
    public Annotation[] Annotations { get; init; } = [];

    /// <summary>The columns of values, if the table is wide.</summary>
    public Column[] CountColumns { get; init; } = [];

    /// <summary>The rows of values, if it is long.</summary>
    public LongRows? Long { get; init; }

    public Grid Grid => Table.Grid;

    public Sample[] Samples => Counts.Samples;

    public static TableLayout Of(TableFile file, Reading reading)
    {
        TableOptions options = reading.Options;
        reading = reading with { Options = options with { Ignore = options.Ignore.Except(file.Dropped) } };
        var table = new SampleTable(GridOf(file, options), file.Sheet, reading);
        return IsWide(file, options) ? new WideForm(table, reading).Read()
            : file.Biom is { } biom ? BiomForm.Read(biom, table, reading.Options)
            : new LongForm(table, reading).Read();
    }

    /// <summary>The file's grid, turned if its samples are its columns.</summary>
    public static Grid GridOf(TableFile file, TableOptions options) =>
        IsWide(file, options) ? Orientation.SamplesInRows(file.Grid, file.Sheet, options) : file.Grid;

    /// <summary>The sets of samples that share a series and a time.</summary>
    public Sample[][] SharedTimes() => Samples.GroupBy(When).Map(same => same.ToArray(), same => same.Count() > 1);

    private static bool IsWide(TableFile file, TableOptions options) => file.Biom is null && options.Category is null;

    private static Occasion When(Sample sample) => new(sample.At.Time, sample.At.Series);
}
