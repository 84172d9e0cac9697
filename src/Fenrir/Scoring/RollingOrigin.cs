namespace Fenrir;

/// <summary>
/// Scores each later sample against a forecast made from earlier times: of its own series alone, or where states are
/// shared, of all series.
/// </summary>
internal sealed class RollingOrigin
{
    private readonly Problem problem;
    private readonly ScoringOptions options;
    private readonly Scorecard scorecard;

    /// <summary>For each series, its sets of replicates in order of time.</summary>
    private readonly CountRow[][][] series;

    private RollingOrigin(Problem problem, ScoringOptions options)
    {
        this.problem = problem;
        this.options = options;
        scorecard = new Scorecard(options.Interval, new RandomSource(options.Fit.Seed).Split(-1));
        series = [.. problem.Observed.GroupBy(row => row.Occasion.Series).Select(SetsOfReplicates)];
        if (!series.Any(times => TrainingTimes(times, 0) + options.Horizon <= times.Length))
        {
            throw new InputException(
                $"No series has a sample {Wording.Count(options.Horizon, "time")} after its training share. "
                    + "Lower the training share or the horizon."
            );
        }
    }

    /// <summary>Fits at each origin, and tracks from there to the next.</summary>
    public static ForecastScores Score(
        Problem problem,
        ScoringOptions options,
        Func<FitRecord, IEnumerable<Finding>> findingsOf,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        options.Check();
        var rolling = new RollingOrigin(problem, options);
        var warnings = new List<Phrase>();
        var scores = new List<ScoredSample>();
        for (int origin = 0; origin < options.Fits; origin++)
        {
            if (problem.Space.Model.SharesStates && rolling.FirstUnseenTime(origin) is null)
            {
                continue;
            }

            var training = CountTable.FromRows(problem.Counts.Categories, rolling.TrainingRows(origin));
            FitRecord fit = Fitter.Run(new Problem(problem.Space.Model, training), options.Fit, progress, cancellation);
            using RatioDraws draws = fit.Ratios;
            string place = $"Fit {origin + 1} of {options.Fits}";
            foreach (Finding finding in findingsOf(fit))
            {
                warnings.Add(words => $"{place}: {FindingWords.Of(finding, words)}");
            }

            scores.AddRange(
                problem.Space.Model.SharesStates
                    ? rolling.ScorePooled(origin, fit, cancellation)
                    : rolling.ScoreApart(origin, fit, cancellation)
            );
        }

        return new ForecastScores(options.Interval, scores, warnings);
    }

    private static CountRow[][] SetsOfReplicates(IEnumerable<CountRow> rows) =>
        [.. rows.GroupBy(row => row.Occasion.Time).Select(set => set.ToArray())];

    /// <summary>How many of a series' times lie before an origin.</summary>
    private int TrainingTimes(CountRow[][] times, int origin)
    {
        double share = options.TrainingShare + ((1 - options.TrainingShare) * origin / options.Fits);
        return Math.Min(times.Length, (int)Math.Ceiling(times.Length * share));
    }

    /// <summary>
    /// The places among a series' times of those that are the first unseen one for a forecast from an origin.
    /// </summary>
    private IEnumerable<int> NextTimes(CountRow[][] times, int origin)
    {
        int first = TrainingTimes(times, origin);
        int end = Math.Min(TrainingTimes(times, origin + 1), times.Length - options.Horizon + 1);
        return Enumerable.Range(first, Math.Max(0, end - first));
    }

    /// <summary>The earliest of those times in any series, or null if the origin has no forecast.</summary>
    private double? FirstUnseenTime(int origin) =>
        series
            .SelectMany(times => NextTimes(times, origin).Select(next => (double?)times[next][0].Occasion.Time.Value))
            .Min();

    /// <summary>
    /// Shared states would carry one series' later samples to another's forecasts, so all are cut at one time.
    /// </summary>
    private IEnumerable<CountRow> TrainingRows(int origin)
    {
        if (!problem.Space.Model.SharesStates)
        {
            return series.SelectMany(times => times[..TrainingTimes(times, origin)]).SelectMany(set => set);
        }

        double cut = FirstUnseenTime(origin)!.Value;
        return problem.Counts.Rows.Where(row => row.Occasion.Time.Value < cut);
    }

    /// <summary>The baseline, fitted to the training samples that lie a horizon apart.</summary>
    private CarryForward FitBaseline(int origin)
    {
        var pairs = new List<(CountRow Before, CountRow After)>();
        foreach (CountRow[][] times in series)
        {
            for (int later = options.Horizon; later < TrainingTimes(times, origin); later++)
            {
                pairs.Add((times[later - options.Horizon][^1], times[later][0]));
            }
        }

        return new CarryForward(pairs);
    }

    private List<ScoredSample> ScoreApart(int origin, FitRecord fit, CancellationToken cancellation)
    {
        CarryForward baseline = FitBaseline(origin);
        var start = new TrackerStart(fit, cancellation);
        var scores = new List<ScoredSample>();
        foreach (CountRow[][] times in series)
        {
            int index = fit.Problem.Counts.Series.IndexOf(times[0][0].Occasion.Series);
            var tracker = Tracker.ForScoring(start.Continue(index));
            foreach (int next in NextTimes(times, origin))
            {
                cancellation.ThrowIfCancellationRequested();
                scores.AddRange(ScoreAhead(times, next, tracker, baseline));
                Array.ForEach(times[next], tracker.Take);
            }
        }

        return scores;
    }

    /// <summary>
    /// Forecasts are made in order of time, and listed by series as <see cref="ScoreApart"/> lists them.
    /// </summary>
    private IEnumerable<ScoredSample> ScorePooled(int origin, FitRecord fit, CancellationToken cancellation)
    {
        CarryForward baseline = FitBaseline(origin);
        var filter = new PooledFilter(problem, fit, cancellation);
        double TimeOf(int sample) => problem.Observed[sample].Occasion.Time.Value;
        double cut = FirstUnseenTime(origin)!.Value;
        var unseen = new Queue<(int Series, int Step)>(
            problem.Schedule.StepsInOrderOfTime().Where(at => TimeOf(at.Step) >= cut)
        );
        var forecasts =
            from own in series.Index()
            from next in NextTimes(own.Item, origin)
            let time = own.Item[next][0].Occasion.Time
            orderby time.Value
            select (own.Index, next, time);

        List<ScoredSample>[] scores = [.. series.Select(_ => new List<ScoredSample>())];
        foreach ((int index, int next, TimePoint time) in forecasts)
        {
            cancellation.ThrowIfCancellationRequested();
            while (TimeOf(unseen.Peek().Step) < time.Value)
            {
                (int owner, int sample) = unseen.Dequeue();
                filter.Take(owner, sample);
            }

            scores[index].AddRange(ScoreAhead(series[index], next, filter.TrackerAt(index, time), baseline));
        }

        return scores.SelectMany(own => own);
    }

    /// <summary>Scores the samples a horizon on, with a tracker that has seen all before a series' next time.</summary>
    private IEnumerable<ScoredSample> ScoreAhead(
        CountRow[][] times,
        int next,
        Tracker tracker,
        CarryForward baseline
    ) =>
        times[next + options.Horizon - 1]
            .Select(sample => scorecard.Score(sample, tracker, baseline, times[next - 1][^1]));
}
