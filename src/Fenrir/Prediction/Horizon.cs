namespace Fenrir;

/// <summary>The occasions of a forecast.</summary>
internal static class Horizon
{
    /// <summary>The steps after each series' last time, each with its covariates.</summary>
    public static IEnumerable<Occasion> Occasions(Design design, int steps, Covariates[] covariates)
    {
        IEnumerable<Occasion> times = Times(design, steps);
        ImmutableArray<string> needed = design.Space.Model.CovariateNames.RemoveRange(design.Traits.Names);
        if (covariates.Length < steps && (covariates.Length > 0 || !needed.IsEmpty))
        {
            string missing = needed.Length switch
            {
                0 => "they are",
                1 => $"{Wording.List(needed)} is",
                _ => $"{Wording.List(needed)} are",
            };
            throw new InputException(words =>
                $"A forecast of {Wording.Count(steps, "step")} needs covariates for each, but {covariates.Length} "
                + $"were given: {missing} missing from step {covariates.Length + 1} on. "
                + $"Give a row for every step ({words(Setting.Covariates)}), or ask for fewer."
            );
        }

        return times.Select(
            (at, index) => new Occasion(at.Time, at.Series, covariates.ElementAtOrDefault(index % steps))
        );
    }

    /// <summary>The steps after each series' last time, series by series.</summary>
    public static IEnumerable<Occasion> Times(Design design, int steps)
    {
        Require.InRange(steps, 1, Schedule.MostSteps / design.Counts.Series.Length, Setting.Steps);
        return from series in design.Counts.Series
            from step in Enumerable.Range(0, steps)
            select new Occasion(design.Clocks[series].TimeAt(design.LastPosition(series) + step + 1), series);
    }
}
