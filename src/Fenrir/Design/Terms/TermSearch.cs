namespace Fenrir;

/// <summary>
/// Finds a season or a slope that a table clearly shows, from its commonest categories alone and before any fit:
/// docs/designs.md, "The search for a season and a slope".
/// </summary>
/// <param name="Season">Null if it shows none.</param>
/// <param name="Trend">Null unless it shows a slope, beyond that season.</param>
internal sealed record TermSearch(Component? Season, Component? Trend)
{
    public static TermSearch In(Design design)
    {
        double[] positions = Array.ConvertAll(design.Observed, row => design.CommonClock.Position(row.Occasion.Time));

        // A covariate that comes and goes is no season, and one that rises no slope.
        CommonOdds odds = CommonOdds.Of(design, positions).Without([.. CovariateColumns(design)]);
        (Component? season, odds) = SeasonSearch.In(odds, positions, design.Space.Model.Step!);
        double[] EvidencesOf(int damping) => Array.ConvertAll(odds.Paths, path => path.EvidenceOfSlope(damping));
        int best = Enumerable
            .Range(0, OddsPath.Dampings.Length)
            .MaxBy(damping => CommonOdds.Together(EvidencesOf(damping)));
        bool hasSlope = odds.ClearlyShow(EvidencesOf(best), OddsPath.Dampings.Length);
        return new(season, hasSlope ? Component.Trend(OddsPath.Dampings[best]) : null);
    }

    /// <summary>Without any term whose name a covariate has taken.</summary>
    public TermSearch Beside(ImmutableArray<string> covariates)
    {
        Component? IfFree(Component? term) =>
            term?.StateNames.Append(term.Name).Intersect(covariates).Any() == false ? term : null;
        return new(IfFree(Season), IfFree(Trend));
    }

    private static IEnumerable<double[]> CovariateColumns(Design design) =>
        from part in design.Space.Parts
        where part.Component.IsEffect
        from state in Enumerable.Range(part.FirstState, part.States)
        select Enumerable.Range(0, design.Samples).Select(t => design.Schedule.ObservationAt(t)[state]).ToArray();
}
