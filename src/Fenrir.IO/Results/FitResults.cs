namespace Fenrir.IO;

/// <summary>What the tables of a fit's folder are written from. Each part is worked out on first use.</summary>
/// <param name="fit">The fit, at the occasions that the tables are to have.</param>
/// <param name="view">How its results are given.</param>
/// <param name="progress">Hears how far the drawing of the states has come.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class FitResults(
    Posterior fit,
    ResultView view,
    IProgress<FitProgress>? progress,
    CancellationToken cancellation
)
{
    /// <summary>Past this many coordinates Σ has more entries than anyone reads.</summary>
    private const int MostInCovariance = 300;

    public Posterior Fit => fit;

    /// <summary>It has no growth unless the fit has a slope, which the table may have left it without.</summary>
    public ResultView View { get; } = fit.Model.HasSlope ? view : view with { GrowthPer = null };

    /// <summary>What the working out had to say.</summary>
    public List<Message> Messages { get; } = [];

    public Summary Parameters => fit.Parameters().Summarize(cancellation);

    public FitFindings Findings => field ??= new(fit, View.Coordinates, cancellation);

    public FitSummaries Summaries =>
        field ??= fit.Summarize(View.Coordinates, CommonestIfTooMany(), progress, cancellation);

    /// <summary>Where nothing does, the summaries may stream.</summary>
    public bool NeedsEveryDraw => fit.Method == FitMethod.Exact || View.GrowthPer is not null || !fit.Effects().IsEmpty;

    public Draws Growth()
    {
        Draws growth = fit.Growth(View.GrowthPer!, View.Coordinates);
        growth.Summarize(cancellation);
        return growth;
    }

    /// <summary>The categories that covariance.csv is cut to, or null for all.</summary>
    private IEnumerable<string>? CommonestIfTooMany()
    {
        var all = View.Coordinates.NamesFor(fit.CountedCategories);
        if (all.Length <= MostInCovariance)
        {
            return null;
        }

        Messages.Add(
            StorageCodes.CovarianceCut.Say(
                $"covariance.csv holds the {FitFindings.KeptInCovariance} commonest of {all.Length} categories.",
                "The library's Posterior.Covariance gives any others."
            )
        );
        return Findings.CommonestFirst().Take(FitFindings.KeptInCovariance);
    }
}
