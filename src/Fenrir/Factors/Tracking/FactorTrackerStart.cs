namespace Fenrir;

/// <summary>What the trackers of a factor fit start from: its mean variances, and each series' last states.</summary>
internal sealed class FactorTrackerStart : ITrackerSource
{
    /// <summary>The fitted samples that show where ordinary scores lie.</summary>
    private const int RehearsedSamples = 400;

    private readonly FitRecord fit;
    private readonly UncountedStart all;
    private readonly TrackedSeriesModel model;
    private readonly ScoreCalibration calibration;

    public FactorTrackerStart(FitRecord fit, FactorPlan plan, CancellationToken cancellation)
    {
        this.fit = fit;
        all = UncountedStart.Of(fit.Design);
        model = new(FactorAverage.Of(fit, plan, all));

        Schedule schedule = new Timeline(fit.Design, Timeline.SampleTimes(fit.Design.Counts)).Schedule;
        SeriesRun[] rehearsed = [.. ToRehearse(schedule.Series)];
        IEnumerable<int> points = schedule
            .Series.Select(run => run.LastPoint)
            .Concat(rehearsed.Select(run => run.PointAfter(run.FirstStep)));
        var beliefs = new DrawnBeliefs(fit, model.Factors, all, schedule, points, cancellation);
        calibration = ScoreCalibration.Of([.. rehearsed.SelectMany(run => ScoresOf(run, beliefs, cancellation))]);
        Ends = Array.ConvertAll(schedule.Series, run => From(beliefs, TrackerOrigin.AtEnd(schedule, run)));
    }

    /// <summary>One for each of the fit's series.</summary>
    public FrozenFactorFilter[] Ends { get; }

    public IFrozenFilter Continue(int series) => Ends[series];

    public IFrozenFilter Begin(string series, Covariates covariates, CancellationToken cancellation)
    {
        (Schedule schedule, TrackerOrigin origin) = TrackerOrigin.OfNewSeries(fit.Design, series, covariates);
        return From(new DrawnBeliefs(fit, model.Factors, all, schedule, [origin.Point], cancellation), origin);
    }

    private static IEnumerable<SeriesRun> ToRehearse(SeriesRun[] series)
    {
        int scores = 0;
        foreach (SeriesRun run in series.Where(run => run.Samples > 1).TakeWhile(_ => scores < RehearsedSamples))
        {
            scores += run.Samples - 1;
            yield return run;
        }
    }

    private FrozenFactorFilter From(DrawnBeliefs beliefs, TrackerOrigin origin)
    {
        var state = new FactorFilterState(model) { Calibration = calibration };
        beliefs.Write(state.Belief, origin.Point, model.Places);
        all.Widen(state);
        origin.Place(state);
        return new(model, state);
    }

    /// <summary>
    /// Tracks a fitted series again from its start, and gives the score of each sample but the first.
    /// </summary>
    private IEnumerable<RawScore> ScoresOf(SeriesRun run, DrawnBeliefs beliefs, CancellationToken cancellation)
    {
        CountRow[] samples = fit.Design.Observed[run.FirstSample..(run.FirstSample + run.Samples)];
        var at = new Occasion(run.Clock.First, run.Name);
        FrozenFactorFilter start = From(beliefs, new(run, run.PointAfter(run.FirstStep), at, run.Clock));

        // The fit's start has seen the later samples, so the level must forget them.
        int level = model.Places[model.Factors.Level];
        Elementwise.Shift(1, start.State.Belief.Own(level, level), start.State.Belief.Own(level, level));
        var filter = new FactorFilter(start, adapts: true);
        foreach ((int index, CountRow sample) in samples.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            long[] counts = Array.ConvertAll(all.Places, place => place < 0 ? 0 : sample.Counts[place]);
            int[] unasked = [.. sample.Unasked.Select(place => Array.IndexOf(all.Places, place))];
            filter.WorkIn(sample.Occasion.Time, counts, sample.Total, sample.Occasion.Covariates, unasked);
            filter.Commit();
            if (index > 0)
            {
                yield return filter.LastScore;
            }
        }
    }
}
