namespace Fenrir;

/// <summary>
/// Scores each later sample against a forecast whose states have seen only earlier times: of its own series alone, or
/// where states are shared, of all series.
/// </summary>
internal sealed class RollingOrigin
{
    private readonly IEngine engine;
    private readonly Design design;
    private readonly ScoringOptions options;
    private readonly Func<Design, (FitRecord Fit, IEnumerable<Message> Messages)> fitter;
    private readonly CancellationToken cancellation;
    private readonly ScoringPlan plan;
    private readonly CarryForward?[] baselines;
    private readonly Scorecard scorecard;
    private readonly List<Message> messages = [];
    private readonly Dictionary<PlannedForecast, ScoredSample[]> scores = [];

    /// <param name="engine">The model on the whole table.</param>
    /// <param name="options">Which forecasts to score.</param>
    /// <param name="fitter">Fits the model to a part of the table, and says what is wrong with that fit.</param>
    /// <param name="cancellation">Stops the work.</param>
    public RollingOrigin(
        IEngine engine,
        ScoringOptions options,
        Func<Design, (FitRecord, IEnumerable<Message>)> fitter,
        CancellationToken cancellation
    )
    {
        this.engine = engine;
        design = engine.Design;
        this.options = options;
        this.fitter = fitter;
        this.cancellation = cancellation;
        plan = new ScoringPlan(design, options);
        baselines = new CarryForward?[options.Fits];
        scorecard = new Scorecard(options.Interval, new RandomSource(options.Fit.Seed).Split(-1));
    }

    /// <summary>Fits at each origin, and tracks from there to the next.</summary>
    public ForecastScores Score()
    {
        if (design.Space.Model.SharesMoreThanBaseline)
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
            options.Horizon,
            [.. plan.Forecasts.SelectMany(forecast => scores[forecast])],
            [.. design.Counts.Messages, .. messages]
        );
    }

    private void ScoreApart(int origin)
    {
        FitRecord fit = Fit(plan.TrainingRows(origin), $"Fit {origin + 1} of {options.Fits}");
        using KeptDraws draws = fit.Kept;
        IForecaster forecaster = engine.ForecasterFrom(fit, together: false, cancellation);
        foreach (
            PlannedForecast forecast in plan
                .Forecasts.Where(forecast => forecast.Origin == origin)
                .OrderBy(forecast => forecast.Series)
        )
        {
            Record(forecast, forecaster);
            Array.ForEach(forecast.Next, forecaster.Take);
        }
    }

    /// <summary>
    /// Shared states would carry one series' later samples to another's forecasts, so all are cut at one time.
    /// </summary>
    private void ScorePooled(PlannedForecast[] forecasts, string place)
    {
        TimePoint cut = forecasts[0].Time;
        FitRecord fit = Fit(design.Counts.Rows.Where(row => row.Occasion.Time < cut), place);
        using KeptDraws draws = fit.Kept;
        IForecaster forecaster = engine.ForecasterFrom(fit, together: true, cancellation);
        var unseen = new Queue<CountRow>(
            design.Observed.Where(row => row.Occasion.Time >= cut).OrderBy(row => row.Occasion.Time.Value)
        );
        foreach (PlannedForecast forecast in forecasts)
        {
            while (unseen.Peek().Occasion.Time < forecast.Time)
            {
                forecaster.Take(unseen.Dequeue());
            }

            Record(forecast, forecaster);
        }
    }

    private FitRecord Fit(IEnumerable<CountRow> rows, string place)
    {
        var training = CountTable.FromRows(design.Counts.Categories, rows);
        (FitRecord fit, IEnumerable<Message> ofFit) = fitter(new Design(design.Space.Model, training));
        messages.AddRange(ofFit.Select(message => message with { Place = place }));

        return fit;
    }

    private void Record(PlannedForecast forecast, IForecaster forecaster)
    {
        IForecast known = forecaster.Of(forecast.Next[0].Occasion.Series, forecast.Time);
        cancellation.ThrowIfCancellationRequested();
        CarryForward baseline = baselines[forecast.Origin] ??= plan.FitBaseline(forecast.Origin, cancellation);
        scores[forecast] = Array.ConvertAll(forecast.Scored, sample =>
            scorecard.Score(sample, known, baseline, forecast.LastSeen)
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
