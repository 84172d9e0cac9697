namespace Fenrir.IO;

/// <summary>What new rows are read against: a fit's names, its kind of time, and the covariates it needs.</summary>
internal sealed record FittedTable(
    IReadOnlyList<string> Categories,
    IReadOnlyList<string> Series,
    TimeKind Times,
    IReadOnlyList<string> Covariates,
    SourceColumns Columns
)
{
    private readonly ILookup<string, string> seriesAsSeen = Series.ToLookup(
        name => SeriesChecks.Seen(AsRead(name)),
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>A copy cannot have others, since they are indexed.</summary>
    public IReadOnlyList<string> Series { get; } = Series;

    /// <summary>The categories as cells spell them, in any letter case.</summary>
    public IReadOnlySet<string> Names { get; } = SetOf(Categories.Select(AsRead));

    /// <summary>The series of rows that name none, if the fit has just one.</summary>
    public string? OnlySeries => Series is [string only] ? only : null;

    /// <summary>Whether the last category pools the rare ones, so that unknown counts belong in it.</summary>
    public bool PoolsOther => Columns.Options.Top > 0 && Categories[^1] == CountTable.Other;

    public static FittedTable Of(Posterior fit, SourceColumns columns)
    {
        // Even the covariates that the model does not use are no counts.
        CountTable counts = fit.Counts;
        IEnumerable<string> covariates = counts.Rows.SelectMany(row => row.Occasion.Covariates.Names).Distinct();
        TableOptions options = columns.Options with { Ignore = [.. columns.Options.Ignore, .. covariates] };
        TimeKind times = counts.Rows[0].Occasion.Time.Kind;
        return new(counts.AllCategories, counts.Series, times, fit.Model.CovariateNames, columns.With(options));
    }

    /// <summary>A name of the fit as a file would give it, with its accents composed and no spaces around it.</summary>
    public static string AsRead(string name) => Accents.Compose(name.Trim());

    public Reading NewReading()
    {
        int top = PoolsOther ? Categories.Count : 0;
        TableOptions options = OptionCheck.Checked(Columns.Options with { Covariates = Covariates, Top = top });
        return new(options) { Precedent = new(Times, Names, Columns.With(options)) };
    }

    /// <summary>
    /// The options for rows with these columns. New rows may be laid out as the fitted table was, or as the product
    /// writes it: wide, with the columns "series" and "time", and with counts in place of shares.
    /// </summary>
    public TableOptions OptionsFor(string[] header, string[] others, TableOptions options)
    {
        bool Has(string? name) =>
            name is not null && header.Concat(others).Any(column => ColumnNames.Match(column, Accents.Compose(name)));
        bool isOwn = ColumnNames.IsOwnHeader(header);
        bool hasCounts = isOwn && !Has(options.Size);
        bool hasTime = Has(options.Time) || (options.Time is not null && options.TimeParts.All(Has));
        return options with
        {
            Time = hasTime || (options.Time is not null && !Has(ColumnNames.Time)) ? options.Time : ColumnNames.Time,
            Series =
                options.Series.Any() && options.Series.All(Has) ? options.Series
                : Has(ColumnNames.Series) && (isOwn || !Categories.Contains(ColumnNames.Series)) ? [ColumnNames.Series]
                : OnlySeries is not null && !options.Series.Any(Has) ? []
                : options.Series,
            Category = Has(options.Category) ? options.Category : null,
            Count = Has(options.Category) ? options.Count : null,
            Total = hasCounts ? null : options.Total,
            OutOf = hasCounts ? null : options.OutOf,
            Where = options.Where.Where(condition => Has(TableOptions.ColumnOf(condition))),
            SamplesIn = options.Samples is null && header.Intersect(Categories).Any() ? "rows" : options.SamplesIn,
        };
    }

    /// <summary>An occasion with its series as the fit spells it, which may be with its accents apart.</summary>
    public Occasion AsFitted(Occasion at, bool hasSeries)
    {
        string? series = hasSeries ? FittedName(at.Series) : OnlySeries;
        return series == at.GivenSeries ? at : new(at.Time, series, at.Covariates);
    }

    private string FittedName(string own)
    {
        IEnumerable<string> alike = seriesAsSeen[SeriesChecks.Seen(AsRead(own))];
        return alike.Contains(own) ? own : alike.FirstOrDefault(name => AsRead(name) == own) ?? New();

        string New() =>
            SeriesChecks.Twins([own, .. alike.Take(1)]) is { } pair && !Columns.Options.Accept.Contains(Lookalikes.Code)
                ? throw Lookalikes.At("", $"The series {pair}.", $"Spell it as the fit does, or give it another name.")
                : own;
    }
}
