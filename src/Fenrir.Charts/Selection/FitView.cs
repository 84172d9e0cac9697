namespace Fenrir.Charts;

/// <summary>
/// A fit as charts need it: rows by series, and what to show first. The figures of a report share one.
/// </summary>
internal sealed class FitView
{
    /// <summary>More bands than this in one panel hide each other.</summary>
    private const int OverlaidSeries = 4;

    private readonly ILookup<string, CountRow> samples;
    private readonly Dictionary<string, int[]> rows;
    private string[]? byChange;

    public FitView(Posterior posterior, CancellationToken cancellation, Coordinates? coordinates = null)
    {
        ArgumentNullException.ThrowIfNull(posterior);
        cancellation.ThrowIfCancellationRequested();
        Posterior = posterior;
        Cancellation = cancellation;
        Coordinates = coordinates ?? Coordinates.Clr;
        CoordinateNames = Coordinates.NamesFor(posterior.CountedCategories);
        Findings = new FitFindings(posterior, Coordinates, cancellation);
        samples = posterior.Counts.Rows.Where(row => row.Total > 0).ToLookup(row => row.Occasion.Series);
        rows = Fenrir.Rows.BySeries(posterior.Occasions);
        Parameters = Quantity.Parameters(posterior, cancellation);
    }

    public Posterior Posterior { get; }

    public CancellationToken Cancellation { get; }

    public Coordinates Coordinates { get; }

    public ImmutableArray<string> CoordinateNames { get; }

    /// <summary>What each log-ratio is measured against.</summary>
    public string Against => Findings.Against(Words.Quote);

    public FitFindings Findings { get; }

    /// <summary>All categories, from the one that changed most.</summary>
    public string[] ByChange => byChange ??= Ranking.ByChange(this);

    public bool HasOneSeries => rows.Count == 1;

    public Quantity[] Parameters { get; }

    public Summary Shares => Posterior.CountedProportions().Summarize(Cancellation);

    public bool IsCalendar => Posterior.Occasions[0].Time.IsCalendar;

    /// <summary>A bootstrap with nothing to learn runs no Markov chain.</summary>
    public bool HasIndependentDraws => Posterior.Fit.IsIndependent;

    public int[] Rows(string series) => rows[series];

    /// <summary>The samples that have counts.</summary>
    public CountRow[] Samples(string series) => [.. samples[series]];

    public Pen Pen(string category, string series, int colour) => new(category, HasOneSeries ? null : series, colour);

    /// <summary>The categories that were asked for, or else those that changed most.</summary>
    public Choice Categories(IEnumerable<string>? asked, int usual, int most, string file) =>
        Among(Posterior.CountedCategories, asked, usual, most, file);

    /// <summary>As <see cref="Categories"/>, less the one that the coordinates have no log-ratio for.</summary>
    public Choice LogRatios(IEnumerable<string>? asked, int usual, int most, string file) =>
        Among(CoordinateNames, asked, usual, most, file);

    /// <summary>Series to draw in one panel, each in its own colour.</summary>
    public Choice Overlaid(IEnumerable<string>? asked, string file, IReadOnlyList<string>? among = null) =>
        Series(asked, OverlaidSeries, Palette.Lines.Length, file, among);

    /// <summary>The series that were asked for, or else those with the most counts, in the table's order.</summary>
    public Choice Series(
        IEnumerable<string>? asked,
        int usual,
        int most,
        string file,
        IReadOnlyList<string>? among = null
    )
    {
        among ??= Posterior.Counts.Series;
        if (asked is not null)
        {
            return Choice.Given(asked, among, most, "series");
        }

        string[] byDepth = [.. Findings.SeriesByDepth.Intersect(among).Union(among)];
        Choice deepest = Choice.Leading(byDepth, usual, "series with the most counts", file);
        return deepest with { Names = [.. among.Intersect(deepest.Names)] };
    }

    private Choice Among(ImmutableArray<string> known, IEnumerable<string>? asked, int usual, int most, string file)
    {
        const string Which = "categories that changed most against their uncertainty";
        return asked is null
            ? Choice.Leading([.. ByChange.Intersect(known)], usual, Which, file)
            : Choice.Given(asked, known, most, "categories");
    }
}
