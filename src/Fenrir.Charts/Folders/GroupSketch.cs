using System.Text.Json;

namespace Fenrir.Charts;

/// <summary>What the report of many groups shows of one, taken while its fit is in memory.</summary>
/// <param name="Headlines">What its own report would lead with.</param>
/// <param name="Series">The series whose composition is drawn, or null if it has only one.</param>
/// <param name="Times">The times of that composition.</param>
/// <param name="Shares">The mean shares of its commonest categories at those times.</param>
internal sealed record GroupSketch(
    string[] Headlines,
    string? Series,
    TimePoint[] Times,
    Dictionary<string, double[]> Shares
)
{
    /// <summary>As many as a small panel can show.</summary>
    private const int MostTimes = 100;

    /// <summary>More than are drawn, since the layers are those that are commonest over all groups.</summary>
    private const int MostCategories = 30;

    private const int Decimals = 5;

    public static GroupSketch Of(Posterior posterior, ResultView view, CancellationToken cancellation)
    {
        var fit = new FitView(posterior, cancellation, view.Coordinates);
        string series = fit.Findings.LeadingSeries;
        ArraySegment<int>[] runs = [.. Thinning.Runs(fit.Rows(series), MostTimes)];
        return new(
            [.. FindingsSection.Parts(fit, ReportOptions.Of(view)).SelectMany(part => part.Headlines())],
            fit.HasOneSeries ? null : series,
            CompositionFigure.Times(fit, runs),
            Ranking
                .ByShare(fit.Shares)
                .Take(MostCategories)
                .ToDictionary(name => name, name => CompositionFigure.Means(fit, runs, name))
        );
    }

    public static GroupSketch Read(JsonPlace at) =>
        new(
            at["headlines"].Texts(),
            at.Find("series")?.Text(),
            Array.ConvertAll(at["times"].Texts(), TimePoint.Parse),
            at["shares"].Keys().ToDictionary(name => name, name => at["shares"][name].Numbers())
        );

    /// <summary>Writes the keys of its object.</summary>
    public void Write(Utf8JsonWriter json)
    {
        json.Texts("headlines", Headlines);
        json.Optional("series", Series);
        json.Texts("times", Times.Select(time => time.ToString()));
        json.Object("shares", () =>
        {
            foreach ((string name, double[] means) in Shares)
            {
                json.Numbers(name, means.Select(mean => Math.Round(mean, Decimals)));
            }
        });
    }
}
