namespace Fenrir;

/// <summary>
/// An effect between series, or between groups of them, is only as sure as the spread among those that are alike. So
/// the model must allow for that spread, and the table must show it.
/// </summary>
internal static class Replication
{
    public static void Require(Design design)
    {
        SharedEffect[] effects =
        [
            .. from part in design.Space.Parts
            where part.Component is RegressionComponent or Intervention && part.Component.Sharing is not null
            from state in Enumerable.Range(part.FirstState, part.States)
            where design.Estimability.ShowsAnywhere(state)
            select new SharedEffect(part.Component, state),
        ];
        Component[] levels = [.. design.Space.Model.Components.Where(part => part.IsLevel)];
        if (!Array.Exists(levels, level => level.Sharing is null))
        {
            RequireOneSampleEach(design, effects);
        }

        foreach (Sharing? unit in levels.Select(level => level.Sharing).Distinct().Where(unit => unit != Sharing.ByAll))
        {
            RequireSpareUnits(design, effects, unit);
        }
    }

    private static string LabelOf(Design design, Sharing? sharing, SeriesRun series) =>
        sharing?.LabelOf(design.Observed[series.FirstSample].Occasion) ?? series.Name;

    /// <summary>
    /// For series with no levels of their own, and effects that are constant in half of them or more.
    /// </summary>
    private static void RequireOneSampleEach(Design design, SharedEffect[] effects)
    {
        SeriesRun[] series = design.Schedule.Series;
        if (series.Any(run => run.Samples > 1) && Array.Find(effects, IsMostlyBetweenSeries) is { } effect)
        {
            throw Codes.SamplesAsSubjects.Refuse(
                "It compares series that have no levels of their own, so each sample would count as a new subject.",
                "Add a level that is not shared, with a variance of 0 if the series do not change over time.",
                effect.Component.Name
            );
        }

        bool IsMostlyBetweenSeries(SharedEffect effect)
        {
            double[][] weights = Array.ConvertAll(series, run => design.Schedule.WeightsOf([run], effect.State));
            return 2 * weights.Count(own => own.Length == 1) >= series.Length
                && weights.Any(own => !own.SequenceEqual(weights[0]));
        }
    }

    /// <summary>The intercepts and the effects between units must leave those a degree of freedom.</summary>
    /// <param name="design">The model and the table.</param>
    /// <param name="effects">The shared effects.</param>
    /// <param name="unit">The groups that have a level each, or null for the series themselves.</param>
    private static void RequireSpareUnits(Design design, SharedEffect[] effects, Sharing? unit)
    {
        SeriesRun[] series = design.Schedule.Series;
        IGrouping<string, SeriesRun>[] units = [.. series.GroupBy(run => LabelOf(design, unit, run))];
        SharedEffect[] between = Array.FindAll(effects, effect =>
            units.All(own => design.Schedule.WeightsOf(own, effect.State).Length == 1)
        );
        if (between.Length == 0 || units.Length > between.Max(Copies) + between.Sum(ShownCopies))
        {
            return;
        }

        string what = unit is null ? "series" : $"groups by '{unit.Covariate}'";
        throw Codes.ConfoundedEffects.Refuse(
            $"It differs only between {units.Length} {what} with levels of their own, and cannot be told from those.",
            unit is null
                ? "Leave it out, and compare the series themselves with a contrast."
                : "Leave out the effect, or the level of those groups.",
            between[0].Component.Name
        );

        // Each copy of an effect has an intercept beside it.
        int Copies(SharedEffect effect) =>
            series.DistinctBy(run => LabelOf(design, effect.Component.Sharing, run)).Count();

        int ShownCopies(SharedEffect effect) =>
            series
                .DistinctBy(run => LabelOf(design, effect.Component.Sharing, run))
                .Count(run =>
                    design.Estimability.Shows(effect.Component, effect.State, design.Observed[run.FirstSample].Occasion)
                );
    }

    private sealed record SharedEffect(Component Component, int State);
}
