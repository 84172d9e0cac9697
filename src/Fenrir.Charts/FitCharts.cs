using Plotly.NET;

namespace Fenrir.Charts;

/// <summary>Plotly.NET charts of a fit. Each says under its title what it leaves out or thins.</summary>
public static class FitCharts
{
    /// <summary>
    /// Proportions over time, with 95% credible bands over the observed points: a panel for each category, a colour for
    /// each series.
    /// </summary>
    /// <param name="posterior">The fit.</param>
    /// <param name="categories">
    /// At most 48, in the order of the panels. By default the 12 that changed most against their uncertainty.
    /// </param>
    /// <param name="series">At most 7. By default the 4 with the most counts.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static GenericChart Trajectories(
        Posterior posterior,
        IEnumerable<string>? categories = null,
        IEnumerable<string>? series = null,
        CancellationToken cancellation = default
    ) => TrajectoryFigure.Of(new FitView(posterior, cancellation), categories, series).Captioned();

    /// <summary>
    /// Any summary over time, such as a diversity, a contrast or a forecast: means in 95% credible bands, with a panel
    /// for each column and a colour for each series.
    /// </summary>
    /// <param name="summary">One whose rows are occasions.</param>
    /// <param name="columns">At most 48, in the order of the panels. By default the first 12.</param>
    /// <param name="series">At most 7. By default the first 7.</param>
    /// <param name="title">The chart's heading.</param>
    public static GenericChart Bands(
        Summary summary,
        IEnumerable<string>? columns = null,
        IEnumerable<string>? series = null,
        string? title = null
    ) => BandFigure.Of(summary, columns, series, title).Captioned();

    /// <summary>Effects as 95% credible intervals: a panel for each effect, a row for each category.</summary>
    /// <param name="posterior">A fit of a model with a regression, a level shift or a drift.</param>
    /// <param name="effects">
    /// The names of those to draw, as in <see cref="Effect.Name"/>. Of more than 8, counting each series' own, the
    /// clearest are drawn.
    /// </param>
    /// <param name="categories">At most 48, in the order of the rows. By default each effect's 12 clearest.</param>
    /// <param name="coordinates">CLR by default.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static GenericChart Effects(
        Posterior posterior,
        IEnumerable<string>? effects = null,
        IEnumerable<string>? categories = null,
        Coordinates? coordinates = null,
        CancellationToken cancellation = default
    ) => IntervalFigure.OfEffects(new FitView(posterior, cancellation, coordinates), effects, categories).Captioned();

    /// <summary>The shares in a typical subject of each group over time: a panel for each category.</summary>
    /// <param name="posterior">A fit of a model that is <see cref="Model.Comparing"/> groups.</param>
    /// <param name="categories">At most 48. By default the 6 that most surely differ.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static GenericChart Groups(
        Posterior posterior,
        IEnumerable<string>? categories = null,
        CancellationToken cancellation = default
    ) => GroupFigure.OfShares(new FitView(posterior, cancellation), categories).Captioned();

    /// <summary>Mean proportions, stacked to 100%: a panel for each series.</summary>
    /// <param name="posterior">The fit.</param>
    /// <param name="categories">
    /// At most 10, from the bottom up; the rest are pooled. By default the 10 commonest.
    /// </param>
    /// <param name="series">At most 48. By default the 48 with the most counts.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static GenericChart Composition(
        Posterior posterior,
        IEnumerable<string>? categories = null,
        IEnumerable<string>? series = null,
        CancellationToken cancellation = default
    ) => CompositionFigure.Of(new FitView(posterior, cancellation), categories, series).Captioned();

    /// <summary>
    /// The signal split by component, in centred log-ratios: a row for each component, a column for each category.
    /// </summary>
    /// <param name="posterior">A fit of a model that is made of components.</param>
    /// <param name="categories">At most 6. By default the 3 that changed most.</param>
    /// <param name="series">At most 7. By default the 4 with the most counts.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static GenericChart Components(
        Posterior posterior,
        IEnumerable<string>? categories = null,
        IEnumerable<string>? series = null,
        CancellationToken cancellation = default
    ) => ComponentFigure.Of(new FitView(posterior, cancellation), categories, series).Captioned();

    /// <summary>Predicted proportions after the recent history, with 95% credible bands.</summary>
    /// <param name="posterior">The fit.</param>
    /// <param name="forecast">A prediction from that fit.</param>
    /// <param name="categories">At most 48. By default the 6 that changed most.</param>
    /// <param name="series">At most 7 of the prediction's series. By default the 4 with the most counts.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static GenericChart Forecast(
        Posterior posterior,
        Prediction forecast,
        IEnumerable<string>? categories = null,
        IEnumerable<string>? series = null,
        CancellationToken cancellation = default
    ) => ForecastFigure.Of(new FitView(posterior, cancellation), forecast, categories, series).Captioned();

    /// <summary>A heat map of the correlations of Σ, in centred log-ratios.</summary>
    /// <param name="posterior">The fit.</param>
    /// <param name="categories">
    /// At most 40, in the order of the rows. By default the 30 that changed most, with like ones together.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    public static GenericChart Correlations(
        Posterior posterior,
        IEnumerable<string>? categories = null,
        CancellationToken cancellation = default
    ) => CorrelationFigure.Of(new FitView(posterior, cancellation), categories).Captioned();

    /// <summary>The draws of the learned parameters and of the slowest quantities, chain by chain.</summary>
    /// <param name="posterior">The fit.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static GenericChart Traces(Posterior posterior, CancellationToken cancellation = default) =>
        TraceFigure.Of(new FitView(posterior, cancellation)).Captioned();

    /// <summary>
    /// Writes a chart as one HTML page that needs no network. The file is replaced whole or not at all.
    /// </summary>
    /// <param name="chart">Any Plotly.NET chart.</param>
    /// <param name="path">The file to write.</param>
    public static void Save(GenericChart chart, string path)
    {
        ArgumentNullException.ThrowIfNull(chart);
        var page = new Page(path, Path.GetFileNameWithoutExtension(path));
        page.Chart("chart", chart);
        page.Save();
    }
}
