namespace Fenrir;

/// <summary>A schedule that passes through the samples and through other wanted times: between them, or after the last.</summary>
internal sealed class Timeline
{
    public Timeline(Problem problem, IReadOnlyList<Occasion> wanted)
    {
        var bySeries = problem.Counts.Series.ToDictionary(name => name, _ => new List<Stop>());
        var sampled = new Dictionary<(string, double), Stop>();
        foreach (Stop stop in problem.Schedule.Stops)
        {
            bySeries[stop.Occasion.Series].Add(stop);
            sampled.TryAdd((stop.Occasion.Series, stop.Occasion.Time.Value), stop);
        }

        var stopOf = new Stop[wanted.Count];
        for (int i = 0; i < stopOf.Length; i++)
        {
            Occasion at = wanted[i];
            List<Stop> stops = bySeries.GetValueOrDefault(at.Series)
                ?? throw new InputException(Wording.Unknown(at.Series, problem.Counts.Series, "series"));
            if (
                sampled.TryGetValue((at.Series, at.Time.Value), out Stop? sample)
                && at.Time == sample.Occasion.Time
                && (at.Covariates == sample.Occasion.Covariates || at.Covariates == Covariates.None)
            )
            {
                stopOf[i] = sample;
            }
            else
            {
                stops.Add(stopOf[i] = new Stop(at, false));
            }
        }

        Schedule = new Schedule(
            problem.Space,
            problem.Clocks,
            [.. problem.Counts.Series.SelectMany(name => bySeries[name].OrderBy(stop => stop.Occasion.Time.Value))]
        );
        var places = new Dictionary<Stop, (int Step, int Point)>(ReferenceEqualityComparer.Instance);
        for (int k = 0; k < Schedule.Series.Length; k++)
        {
            for (int step = Schedule.Series[k].FirstStep, end = step + Schedule.Series[k].Steps; step < end; step++)
            {
                places[Schedule.Stops[step]] = (step, Schedule.Series[k].PointAfter(step));
            }
        }

        Wanted = [.. wanted];
        Steps = Array.ConvertAll(stopOf, stop => places[stop].Step);
        Points = Array.ConvertAll(stopOf, stop => places[stop].Point);
    }

    public Schedule Schedule { get; }

    public ImmutableArray<Occasion> Wanted { get; }

    /// <summary>The schedule's step for each wanted occasion.</summary>
    public int[] Steps { get; }

    /// <summary>The schedule's point, which counts initial states too, for each wanted occasion.</summary>
    public int[] Points { get; }

    /// <summary>The table's occasions, with one for each set of replicates.</summary>
    public static List<Occasion> SampleTimes(CountTable counts)
    {
        var times = new List<Occasion>();
        bool lastHadCounts = false;
        foreach (CountRow row in counts.Rows)
        {
            if (times.Count == 0 || times[^1].Series != row.Occasion.Series || times[^1].Time != row.Occasion.Time)
            {
                times.Add(row.Occasion);
                lastHadCounts = row.Total > 0;
            }
            else if (!lastHadCounts && row.Total > 0)
            {
                times[^1] = row.Occasion;
                lastHadCounts = true;
            }
        }

        return times;
    }

    /// <summary>The sample times and every whole step between them, where covariates keep their last values.</summary>
    public static List<Occasion> EveryStep(Problem problem)
    {
        double count = problem
            .Counts.Rows.GroupBy(row => row.Occasion.Series)
            .Sum(series => Math.Floor(problem.Clocks[series.Key].Position(series.Last().Occasion.Time)));
        if (count > Schedule.MostSteps)
        {
            throw new InputException(words =>
                $"Every step would be {Wording.Show(count, "N0")} steps, past the limit of {Wording.Show(Schedule.MostSteps, "N0")}. Leave out {words(Setting.EveryStep)}, or give the model a longer step."
            );
        }

        var all = new List<Occasion>();
        foreach (Occasion sample in SampleTimes(problem.Counts))
        {
            if (all.Count > 0 && all[^1] is var before && before.Series == sample.Series)
            {
                SeriesClock clock = problem.Clocks[sample.Series];
                for (
                    double step = Math.Floor(clock.Position(before.Time)) + 1, end = clock.Position(sample.Time);
                    step < end;
                    step++
                )
                {
                    all.Add(new Occasion(clock.TimeAt(step), sample.Series, before.Covariates));
                }
            }

            all.Add(sample);
        }

        return all;
    }
}
