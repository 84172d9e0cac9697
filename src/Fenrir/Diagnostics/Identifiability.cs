namespace Fenrir;

/// <summary>Finds components about which the samples say nothing, since their results would be the prior in disguise.</summary>
internal static class Identifiability
{
    public static IEnumerable<string> Warnings(Problem problem)
    {
        StateSpace space = problem.Space;
        bool hasLevel = space.Parts.Any(part => part.Component is LevelComponent or TrendComponent);
        foreach (StateSpace.Part part in space.Parts)
        {
            if (
                part.Component is SeasonComponent season
                && 2 * season.Harmonics > season.Period
                && problem.Observed.All(row =>
                    double.IsInteger(problem.Clocks[row.Occasion.Series].Position(row.Occasion.Time))
                )
            )
            {
                yield return $"'{season.Name}' has {Wording.Count(season.Harmonics, "harmonic")}, but at whole steps those past half its period of {Wording.Show(season.Period)} repeat slower ones. Use fewer harmonics, or check that the period is in steps.";
            }

            for (
                int state = part.FirstState;
                part.Component is RegressionComponent or Intervention && state < part.FirstState + part.States;
                state++
            )
            {
                double[][] values = Array.ConvertAll(problem.Schedule.Series, series =>
                    Enumerable
                        .Range(series.FirstStep, series.Steps)
                        .Select(step => problem.Schedule.Observations[(step * space.States) + state])
                        .Distinct()
                        .ToArray()
                );
                if (Array.TrueForAll(values, series => series is [0] || (hasLevel && series.Length == 1)))
                {
                    yield return $"'{space.StateNames[state]}' never changes within a series, so the samples cannot show its effect{(hasLevel ? " apart from the level" : "")}, and its results come from the prior. "
                        + (
                            part.Component is Intervention
                                ? "Check that its time lies among the samples."
                                : "Drop it, and compare the series' levels instead."
                        );
                }
            }
        }
    }
}
