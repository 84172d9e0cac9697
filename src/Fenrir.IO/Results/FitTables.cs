namespace Fenrir.IO;

/// <summary>A CSV file of a fit's folder.</summary>
/// <param name="Name">The file's name.</param>
/// <param name="Write">Writes it.</param>
/// <param name="Applies">Whether a fit has anything for it. By default all have.</param>
internal sealed record FitTable(string Name, Action<Stream, FitResults> Write, Func<FitResults, bool>? Applies = null);

/// <summary>
/// The tables of a fit's folder. A new one is an entry here and a row in docs/files.md: it is then written, replaced
/// and joined over groups like the others.
/// </summary>
internal static class FitTables
{
    /// <summary>The one table that even a chain for merging has.</summary>
    public static FitTable Parameters { get; } =
        new("parameters.csv", (stream, results) => ResultTables.WriteParameters(stream, results.Parameters));

    public static FitTable[] All { get; } =
    [
        new("states.csv", (stream, results) =>
            ResultTables.WriteByOccasion(stream, "state", [.. results.Fit.StateNames.Zip(results.Summaries.States)])
        ),
        new("composition.csv", (stream, results) =>
            ResultTables.WriteByOccasion(stream, null, [("", results.Summaries.Proportions)], withCovariates: true)
        ),
        new(
            "components.csv",
            (stream, results) =>
                ResultTables.WriteByOccasion(
                    stream,
                    "component",
                    [.. results.Fit.ComponentNames.Zip(results.Summaries.Contributions)],
                    withCovariates: true
                ),
            results => !results.Summaries.Contributions.IsEmpty
        ),
        new(
            "groups.csv",
            (stream, results) => GroupTables.WriteGroups(stream, results.Findings.Comparison!),
            results => results.Findings.Comparison is not null
        ),
        new(
            "differences.csv",
            (stream, results) => GroupTables.WriteDifferences(stream, results.Findings.Comparison!),
            results => results.Findings.Comparison is not null
        ),
        new(
            "effects.csv",
            (stream, results) => EffectTables.WriteEffects(stream, results.Findings.AllEffects),
            results => !results.Findings.AllEffects.IsEmpty
        ),
        new(
            "changes.csv",
            (stream, results) =>
                EffectTables.WriteChanges(stream, results.Findings.AllEffects, results.View.FalseSignRate),
            results => !results.Findings.AllEffects.IsEmpty
        ),
        new(
            "growth.csv",
            (stream, results) => EffectTables.WriteSigned(stream, results.Growth(), "per", $"{results.View.GrowthPer}"),
            results => results.View.GrowthPer is not null
        ),
        new("covariance.csv", (stream, results) =>
            ResultTables.WriteCovariance(stream, results.Summaries.Covariance, results.Summaries.Correlations)
        ),
        new(
            "residuals.csv",
            (stream, results) => ResultTables.WriteResiduals(stream, results.Fit.Residuals()),
            results => results.Fit.Model.HasFactors
        ),
        Parameters,
    ];
}
