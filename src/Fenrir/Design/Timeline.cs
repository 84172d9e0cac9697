namespace Fenrir;

/// <summary>
/// A schedule that passes through the samples and through other wanted times: between them, or after the last.
/// </summary>
internal sealed class Timeline
{
    /// <param name="design">The model and the table.</param>
    /// <param name="wanted">The occasions.</param>
    /// <param name="fromStudyStart">Whether one may precede its series, if not the table.</param>
    public Timeline(Design design, IReadOnlyList<Occasion> wanted, bool fromStudyStart = false)
    {
        Dictionary<string, SeriesClock> clocks = ClocksFor(design, wanted);
        bool mayPrecede = fromStudyStart && !design.Space.Model.Components.IsEmpty;
        foreach (Occasion at in wanted)
        {
            RequireBegun(at, mayPrecede ? design.CommonClock : clocks[at.Series]);
        }
        Wanted = [.. wanted.Select(design.Traits.Complete)];
        Stop[] wantedStops = StopsFor(design, wanted);
        ILookup<string, Stop> bySeries = design
            .Schedule.Stops.Concat(wantedStops.Where(stop => !stop.Observed))
            .ToLookup(stop => stop.Occasion.Series);
        Stop[] stops =
        [
            .. design
                .Counts.Series.Union(wanted.Select(at => at.Series))
                .SelectMany(name => bySeries[name].OrderBy(stop => stop.Occasion.Time.Value)),
        ];
        Schedule = new Schedule(design.Space, clocks, stops);

        var places = new Dictionary<Stop, (int Step, int Point)>(ReferenceEqualityComparer.Instance);
        foreach (SeriesRun series in Schedule.Series)
        {
            for (int step = series.FirstStep; step < series.EndStep; step++)
            {
                places[stops[step]] = (step, series.PointAfter(step));
            }
        }

        Steps = Array.ConvertAll(wantedStops, stop => places[stop].Step);
        Points = Array.ConvertAll(wantedStops, stop => places[stop].Point);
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
        static CountRow StandingFor(CountRow[] set) =>
            set.OrderBy(row => row.Total == 0).ThenBy(row => row, ReplicateOrder.Instance).First();

        return [.. counts.Replicates().Select(set => StandingFor(set).Occasion)];
    }

    /// <summary>The sample times and every whole step between them, where covariates keep their last values.</summary>
    public static List<Occasion> EveryStep(Design design)
    {
        double count = design.Counts.Series.Sum(series => Math.Floor(design.LastPosition(series)));
        if (count > Schedule.MostSteps)
        {
            throw new InputException(words =>
                $"Every step would be {Wording.Show(count, "N0")} steps, past the limit of "
                + $"{Wording.Show(Schedule.MostSteps, "N0")}. Leave out {words(Setting.EveryStep)}, or give "
                + "the model a longer step."
            );
        }

        var all = new List<Occasion>();
        Occasion? before = null;
        foreach (Occasion sample in SampleTimes(design.Counts))
        {
            if (before?.Series == sample.Series)
            {
                all.AddRange(WholeStepsBetween(before, sample, design.Clocks[sample.Series]));
            }

            all.Add(sample);
            before = sample;
        }

        return all;
    }

    /// <summary>Each series at each of some times from its first on, where covariates keep their last values.</summary>
    public static IEnumerable<Occasion> EverySeriesAt(Design design, TimePoint[] times) =>
        SeriesAt(design, design.Counts.Series, times).Where(at => at.Time >= design.Clocks[at.Series].First);

    /// <summary>
    /// Some series at each of some times, where covariates keep their last values, or have their first.
    /// </summary>
    public static IEnumerable<Occasion> SeriesAt(Design design, IEnumerable<string> names, TimePoint[] times) =>
        from series in SampleTimes(design.Counts).GroupBy(at => at.Series).IntersectBy(names, own => own.Key)
        from time in times.Distinct().OrderBy(design.CommonClock.Position)
        let last = series.LastOrDefault(at => at.Time <= time) ?? series.First()
        select last.Time == time ? last : new Occasion(time, series.Key, last.Covariates);

    private static void RequireBegun(Occasion at, SeriesClock clock)
    {
        if (clock.Position(at.Time) < 1)
        {
            throw new InputException(
                $"The time of {at} is before that series begins, at {clock.First}. Ask for that time or a later one."
            );
        }
    }

    private static IEnumerable<Occasion> WholeStepsBetween(Occasion before, Occasion after, SeriesClock clock)
    {
        double end = clock.Position(after.Time);
        for (double step = Math.Floor(clock.Position(before.Time)) + 1; step < end; step++)
        {
            yield return new Occasion(clock.TimeAt(step), before.Series, before.Covariates);
        }
    }

    /// <summary>
    /// Shared states say something of a series that the table lacks, which then starts with the table.
    /// </summary>
    private static Dictionary<string, SeriesClock> ClocksFor(Design design, IReadOnlyList<Occasion> wanted)
    {
        var clocks = new Dictionary<string, SeriesClock>(design.Clocks);
        foreach (string series in wanted.Select(at => at.Series))
        {
            if (clocks.TryAdd(series, design.CommonClock) && !design.KnowsNewSeries)
            {
                throw new InputException(Wording.Unknown(series, design.Counts.Series, "series"));
            }
        }

        return clocks;
    }

    /// <summary>For each occasion, the sample's own stop if it is that of a sample, and else a new one.</summary>
    private static Stop[] StopsFor(Design design, IReadOnlyList<Occasion> wanted)
    {
        ILookup<(string, TimePoint), Stop> sampled = design.Schedule.Stops.ToLookup(stop =>
            (stop.Occasion.Series, stop.Occasion.Time)
        );
        return [.. wanted.Select(StopFor)];

        Stop StopFor(Occasion at)
        {
            IEnumerable<Stop> samples = sampled[(at.Series, at.Time)];

            Stop? same = samples.FirstOrDefault(stop =>
                at.Covariates == stop.Occasion.Covariates || at.Covariates == Covariates.None
            );
            return same ?? new Stop(design.Traits.Complete(at), Observed: false);
        }
    }
}
