namespace Fenrir;

/// <summary>The occasions of a forecast.</summary>
internal static class Horizon
{
    public static IEnumerable<Occasion> Occasions(Problem problem, int steps, Covariates[] covariates)
    {
        IEnumerable<Occasion> times = Times(problem, steps);
        ImmutableArray<string> needed = problem.Space.Model.CovariateNames;
        if (covariates.Length < steps && (covariates.Length > 0 || !needed.IsEmpty))
        {
            throw new InputException(words =>
                $"A forecast of {Wording.Count(steps, "step")} needs covariates for each, but {covariates.Length} were given: "
                + $"{(needed.IsEmpty ? "they are" : Wording.List(needed) + (needed.Length == 1 ? " is" : " are"))} missing from step {covariates.Length + 1} on. Give a row for every step ({words(Setting.Covariates)}), or ask for fewer."
            );
        }

        return times.Select(
            (at, index) => new Occasion(at.Time, at.Series, covariates.ElementAtOrDefault(index % steps))
        );
    }

    /// <summary>The steps after each series' last time, series by series.</summary>
    public static IEnumerable<Occasion> Times(Problem problem, int steps)
    {
        Require.InRange(steps, 1, Schedule.MostSteps / problem.Counts.Series.Length, Setting.Steps);
        return problem
            .Counts.Rows.GroupBy(row => row.Occasion.Series)
            .SelectMany(series =>
            {
                SeriesClock clock = problem.Clocks[series.Key];
                double last = clock.Position(series.Last().Occasion.Time);
                return Enumerable
                    .Range(0, steps)
                    .Select(step => new Occasion(clock.TimeAt(last + step + 1), series.Key));
            });
    }
}
