namespace Fenrir.IO;

/// <summary>A table of future times and their covariates, spelled as the fit's table was.</summary>
internal sealed class OccasionFile
{
    private readonly FittedTable fit;
    private readonly Reading reading;
    private readonly Grid grid;

    /// <summary>The file must have the fit's covariates, and may have some further ones.</summary>
    public OccasionFile(string path, FittedTable fit, IEnumerable<string>? optional = null)
    {
        // Of the names that help to find the header, only the covariates are always there.
        this.fit = fit;
        Reading first = fit.NewReading();
        string[] wanted = fit.Covariates.Count > 0 ? [.. fit.Covariates] : first.Options.TimeParts;
        grid = Framing.Descriptions(Content.Of(path, "table"), wanted, first);
        string[] covariates = [.. fit.Covariates, .. optional?.Where(grid.Has) ?? []];
        TableOptions options = fit.OptionsFor(grid.Names, [], first.Options) with { Covariates = covariates };
        reading = first with { Options = options };
    }

    public IReadOnlyList<Message> Notes => reading.Messages;

    /// <summary>Whether it has a column of times, under the fit's name or the usual one.</summary>
    public bool HasTime => grid.Has(reading.Options.Time!) || reading.Options.TimeParts.All(grid.Has);

    public bool HasSeries => reading.Options.Series.Any(grid.Has);

    /// <summary>The occasions in file order. A long table, with a row for each category, gives each once.</summary>
    /// <param name="byTime">Whether to read times. Otherwise each series counts from 1.</param>
    /// <param name="bySeries">Whether to read series. Otherwise all rows are of one.</param>
    public Occasion[] Read(bool byTime, bool bySeries)
    {
        TableOptions options = reading.Options;
        options = options with { Time = byTime ? options.Time : null, Series = bySeries ? options.Series : [] };
        Sample[] samples = new OccasionColumns(grid, options, reading).Read([.. grid.Rows]);
        Occasion[] read = samples.Map(sample => fit.AsFitted(sample.At, options.Series.Any()));
        return read is []
                ? throw BadLayout.At(grid.Source.Name, "No row has a time.", $"Fill in the column '{options.Time!}'.")
            : options.Category is null ? read
            : [.. read.Distinct()];
    }
}
