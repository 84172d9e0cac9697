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
        where 2 * season.Harmonics > season.Period && problem.FallsOnWholeSteps()
        select new Finding.AliasedHarmonics(season);

    private static IEnumerable<Finding> UnseenEffects(Problem problem)
    {
        StateSpace space = problem.Space;
        foreach (
            StateSpace.Part part in space.Parts.Where(part => part.Component is RegressionComponent or Intervention)
        )
        {
            // A shift that names its series is meant to have no effect in the others.
            SeriesRun[] touched =
            [
                .. problem.Schedule.Series.Where(series =>
                    part.Component is not Intervention shift || shift.Touches(series.Name)
                ),
            ];
            for (int state = part.FirstState; state < part.FirstState + part.States; state++)
            {
                string[] blind =
                [
                    .. touched.Where(series => IsBlind(problem, series, state)).Select(series => series.Name),
                ];
                if (blind.Length > 0 || touched.Length == 0)
                {
                    yield return new Finding.UnseenEffect(
                        space.StateNames[state],
                        part.Component,
                        space.HasLevel,
                        blind,
                        InAll: blind.Length == touched.Length
                    );
                }
            }
        }
    }

    /// <summary>
    /// Whether a state's weight in F is always zero in a series, or is a constant that a level would absorb.
    /// </summary>
    private static bool IsBlind(Problem problem, SeriesRun series, int state)
    {
        double[] weights =
        [
            .. Enumerable
                .Range(series.FirstStep, series.Steps)
                .Select(step => problem.Schedule.ObservationAt(step)[state])
                .Distinct(),
        ];
        return weights.Length == 1 && (weights[0] == 0 || problem.Space.HasLevel);
    }
}
