namespace Fenrir.IO;

/// <summary>A table of future times and their covariates, spelled as the fit's table was.</summary>
internal sealed class OccasionFile
{
    private readonly FittedTable fit;
    private readonly Reading reading;
    private readonly Grid grid;

    /// <param name="path">The file.</param>
    /// <param name="fit">The fit, with the covariates that the file must have.</param>
    /// <param name="optional">Further covariates, which are read if it has them.</param>
    public OccasionFile(string path, FittedTable fit, IEnumerable<string>? optional = null)
    {
        // Of the names that help to find the header, only the covariates are always there.
        this.fit = fit;
        Reading first = fit.NewReading();
        grid = Framing.Descriptions(
            Content.Of(path, "table"),
            fit.Covariates.Count > 0 ? [.. fit.Covariates] : first.Options.TimeParts,
            first
        );
        TableOptions options = fit.OptionsFor(grid.Columns, [], first.Options);
        reading = first with
        {
            Options = options with { Covariates = [.. fit.Covariates, .. optional?.Where(grid.Has) ?? []] },
        };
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
        TableOptions options = reading.Options with
        {
            Time = byTime ? reading.Options.Time : null,
            Series = bySeries ? reading.Options.Series : [],
        };
        IEnumerable<Occasion> read = OccasionColumns
            .Named(grid, options)
            .Read([.. grid.AllRows], reading)
            .Occasions.Select(at => fit.AsFitted(at, options.Series.Any()));
        Occasion[] occasions = [.. options.Category is null ? read : read.Distinct()];
        return occasions.Length > 0
            ? occasions
            : throw TableCodes.BadLayout.Refuse(
                "No row has a time.",
                $"Fill in the column '{options.Time}'.",
                grid.Source.Name
            );
    }
}
