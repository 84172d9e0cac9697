namespace Fenrir;

/// <summary>
/// Scores each later sample against a forecast whose states have seen only earlier times: of its own series alone, or
/// where states are shared, of all series.
/// </summary>
internal sealed class RollingOrigin
{
    private readonly Problem problem;
    private readonly ScoringOptions options;
    private readonly Func<FitRecord, IEnumerable<Message>> judge;
    private readonly IProgress<FitProgress>? progress;
    private readonly CancellationToken cancellation;
    private readonly ScoringPlan plan;
    private readonly Scorecard scorecard;
    private readonly List<Message> messages = [];
    private readonly Dictionary<PlannedForecast, ScoredSample[]> scores = [];

    public RollingOrigin(
        Problem problem,
        ScoringOptions options,
        Func<FitRecord, IEnumerable<Message>> judge,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        options.Check();
        this.problem = problem;
        this.options = options;
        this.judge = judge;
        this.progress = progress;
        this.cancellation = cancellation;
        plan = new ScoringPlan(problem, options);
        scorecard = new Scorecard(options.Interval, new RandomSource(options.Fit.Seed).Split(-1));
    }

    /// <summary>Fits at each origin, and tracks from there to the next.</summary>
    public ForecastScores Score()
    {
        if (problem.Space.Model.SharesMoreThanBaseline)
        {
            PlannedForecast[][] groups = plan.InOrderOfTime();
            WarnIfStartsEarly(groups[0]);
            foreach ((int index, PlannedForecast[] group) in groups.Index())
            {
                ScorePooled(group, $"Fit {index + 1} of {groups.Length}");
            }
        }
        else
        {
            for (int origin = 0; origin < options.Fits; origin++)
            {
                ScoreApart(origin);
            }
        }

        return new ForecastScores(
            options.Interval,
            [.. plan.Forecasts.SelectMany(forecast => scores[forecast])],
            [.. problem.Counts.Messages, .. messages]
        );
    }

    private void ScoreApart(int origin)
    {
        FitRecord fit = Fit(plan.TrainingRows(origin), $"Fit {origin + 1} of {options.Fits}");
        using RatioDraws draws = fit.Ratios;
        var start = new TrackerStart(fit, cancellation);
        IEnumerable<PlannedForecast> forecasts = plan.Forecasts.Where(forecast => forecast.Origin == origin);
        foreach (
            IGrouping<string, PlannedForecast> own in forecasts.GroupBy(forecast => forecast.Next[0].Occasion.Series)
        )
        {
            var tracker = Tracker.ForScoring(start.Continue(fit.Problem.Counts.Series.IndexOf(own.Key)));
            foreach (PlannedForecast forecast in own)
            {
                Record(forecast, tracker);
                Array.ForEach(forecast.Next, tracker.Take);
            }
        }
    }

    /// <summary>
    /// Shared states would carry one series' later samples to another's forecasts, so all are cut at one time.
    /// </summary>
    private void ScorePooled(PlannedForecast[] forecasts, string place)
    {
        TimePoint cut = forecasts[0].Time;
        FitRecord fit = Fit(problem.Counts.Rows.Where(row => row.Occasion.Time < cut), place);
        using RatioDraws draws = fit.Ratios;
        var filter = new PooledFilter(problem, fit, cancellation);

        TimePoint TimeOf(int sample) => problem.Observed[sample].Occasion.Time;
        var unseen = new Queue<(int Series, int Step)>(
            problem.Schedule.StepsInOrderOfTime().Where(at => TimeOf(at.Step) >= cut)
        );
        foreach (PlannedForecast forecast in forecasts)
        {
            while (TimeOf(unseen.Peek().Step) < forecast.Time)
            {
                (int series, int sample) = unseen.Dequeue();
                filter.Take(series, sample);
            }

            Record(forecast, filter.MoveOnAndTrack(forecast.Series, forecast.Time));
        }
    }

    private FitRecord Fit(IEnumerable<CountRow> rows, string place)
    {
        var training = CountTable.FromRows(problem.Counts.Categories, rows);
        FitRecord fit = Fitter.Run(new Problem(problem.Space.Model, training), options.Fit, progress, cancellation);
        messages.AddRange(judge(fit).Select(message => message with { Place = place }));

        return fit;
    }

    private void Record(PlannedForecast forecast, Tracker tracker)
    {
        cancellation.ThrowIfCancellationRequested();
        CarryForward baseline = plan.Baselines[forecast.Origin];
        scores[forecast] = Array.ConvertAll(forecast.Scored, sample =>
            scorecard.Score(sample, tracker, baseline, forecast.LastSeen)
        );
    }

    private void WarnIfStartsEarly(PlannedForecast[] first)
    {
        if (plan.IsEarly(first[0].Time))
        {
            messages.Add(
                Codes.EarlyFirstFit.Say(
                    $"Some series end early, so {Wording.Count(first.Length, "forecast")} of "
                        + $"{Wording.Show(plan.Forecasts.Length, "N0")} rest on a fit of the samples "
                        + $"before {first[0].Time}.",
                    "Leave those series out to compare this model with one that shares nothing."
                )
            );
        }
    }
}
