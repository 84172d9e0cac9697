namespace Fenrir;

/// <summary>
/// Finds components about which the samples say nothing, since their results would be the prior in disguise.
/// </summary>
internal static class Identifiability
{
    public static IEnumerable<Finding> Check(Problem problem) =>
        [.. OddPeriods(problem), .. AliasedHarmonics(problem), .. UnseenEffects(problem)];

    /// <summary>
    /// Where the step is not the one that a user would assume, a period in steps is trusted only if it comes to a
    /// natural cycle.
    /// </summary>
    private static IEnumerable<Finding> OddPeriods(Problem problem)
    {
        Model model = problem.Space.Model;
        TimeStep step = model.Step!;
        bool plain = step.IsOneUnit && (!step.IsCalendar || IsRegular(problem));
        return from season in model.Components.OfType<SeasonComponent>()
            where model.StepIsDefault && !plain && season.Duration is null && !IsNaturalCycle(season.Period, step)
            select new Finding.OddPeriod(season, step);
    }

    /// <summary>Whether nearly every step has a sample, which working days alone, at five in seven, do not.</summary>
    private static bool IsRegular(Problem problem) =>
        problem.Counts.Replicates().Count() > 0.8 * problem.Counts.Series.Sum(problem.LastPosition);

    /// <summary>A day, a week or a year, as nearly as 52 weeks are a year.</summary>
    private static bool IsNaturalCycle(double period, TimeStep step)
    {
        TimeStep[] cycles = ["1d", "1w", "1y"];
        return step.IsCalendar && cycles.Any(cycle => Math.Abs((period / cycle.InSteps(step)) - 1) < 0.01);
    }

    private static IEnumerable<Finding> AliasedHarmonics(Problem problem) =>
        from season in problem.Space.Model.Components.OfType<SeasonComponent>()
        where
            2 * season.Harmonics > season.Period && problem.FallsOnWholeSteps(onCommonClock: season.Sharing is not null)
        select new Finding.AliasedHarmonics(season);

    private static IEnumerable<Finding> UnseenEffects(Problem problem) =>
        from part in problem.Space.Parts
        where part.Component is RegressionComponent or Intervention
        from state in Enumerable.Range(part.FirstState, part.States)
        from finding in CheckEffect(problem, part.Component, state)
        select finding;

    private static IEnumerable<Finding> CheckEffect(Problem problem, Component component, int state)
    {
        // A shift that names its series is meant to have no effect in the others, though a shared one is measured
        // against them.
        SeriesRun[] touched =
        [
            .. problem.Schedule.Series.Where(series =>
                component is not Intervention { Sharing: null } shift || shift.Touches(series.Name)
            ),
        ];
        string CopyOf(SeriesRun series) =>
            component.Sharing?.LabelOf(problem.Observed[series.FirstSample].Occasion) ?? series.Name;

        string name = problem.Space.StateNames[state];
        string[] blind =
        [
            .. touched
                .GroupBy(CopyOf)
                .Where(copy => IsBlind(problem, copy, state))
                .SelectMany(copy => copy)
                .Select(series => series.Name),
        ];
        if (blind.Length > 0 || touched.Length == 0)
        {
            return
            [
                new Finding.UnseenEffect(
                    name,
                    component,
                    problem.Space.HasLevel,
                    blind,
                    InAll: blind.Length == touched.Length
                ),
            ];
        }

        bool differsOnlyBetween =
            component.Sharing is not null
            && touched.All(series => problem.Schedule.WeightsOf([series], state).Length == 1);
        return differsOnlyBetween && FaultBetweenSeries(problem, state) is { } fault
            ? [new Finding.EffectBetweenSeries(name, fault)]
            : [];
    }

    /// <summary>
    /// What the levels lack, or have too much of, for an effect of something that is constant within each series.
    /// </summary>
    private static LevelFault? FaultBetweenSeries(Problem problem, int state)
    {
        SeriesRun[] series = problem.Schedule.Series;
        Sharing?[] levels =
        [
            .. problem.Space.Model.Components.Where(part => part.IsLevel).Select(part => part.Sharing),
        ];
        bool Absorbs(Sharing level) =>
            series
                .GroupBy(run => level.LabelOf(problem.Observed[run.FirstSample].Occasion))
                .All(group => problem.Schedule.WeightsOf(group, state).Length == 1);

        if (levels.OfType<Sharing>().Any(Absorbs))
        {
            return LevelFault.SameGroups;
        }

        if (!levels.Contains(null) && series.Any(run => run.Samples > 1))
        {
            return LevelFault.NoneOfTheirOwn;
        }

        return levels.OfType<Sharing>().Any() ? null : LevelFault.NoneShared;
    }

    /// <summary>
    /// Whether a state's weight in F is always zero in some series, or is a constant that a level would absorb.
    /// </summary>
    private static bool IsBlind(Problem problem, IEnumerable<SeriesRun> series, int state) =>
        problem.Schedule.WeightsOf(series, state) is [double only] && (only == 0 || problem.Space.HasLevel);
}
