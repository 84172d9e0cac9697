namespace Fenrir;

/// <summary>Scores each later sample against a forecast made from earlier times of its series alone.</summary>
internal sealed class RollingOrigin
{
    private readonly ScoringOptions options;
    private readonly Scorecard scorecard;

    /// <summary>For each series, its sets of replicates in order of time.</summary>
    private readonly CountRow[][][] series;

    private RollingOrigin(Problem problem, ScoringOptions options)
    {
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
        for (int origin = 0; origin < options.Fits; origin++)
        {
            var training = CountTable.FromRows(problem.Counts.Categories, rolling.TrainingRows(origin));
            FitRecord fit = Fitter.Run(new Problem(problem.Space.Model, training), options.Fit, progress, cancellation);
            using RatioDraws draws = fit.Ratios;
            string place = $"Fit {origin + 1} of {options.Fits}";
            foreach (Finding finding in findingsOf(fit))
            {
                warnings.Add(words => $"{place}: {FindingWords.Of(finding, words)}");
            }

            rolling.ScoreFrom(origin, fit, cancellation);
        }

        return rolling.scorecard.Total(warnings);
    }

    private static CountRow[][] SetsOfReplicates(IEnumerable<CountRow> rows) =>
        [.. rows.GroupBy(row => row.Occasion.Time).Select(set => set.ToArray())];

    /// <summary>How many of a series' times lie before an origin.</summary>
    private int TrainingTimes(CountRow[][] times, int origin)
    {
        double share = options.TrainingShare + ((1 - options.TrainingShare) * origin / options.Fits);
        return Math.Min(times.Length, (int)Math.Ceiling(times.Length * share));
    }

    private IEnumerable<CountRow> TrainingRows(int origin) =>
        series.SelectMany(times => times[..TrainingTimes(times, origin)]).SelectMany(set => set);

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

    private void ScoreFrom(int origin, FitRecord fit, CancellationToken cancellation)
    {
        CarryForward baseline = FitBaseline(origin);
        var start = new TrackerStart(fit);
        foreach (CountRow[][] times in series)
        {
            int index = fit.Problem.Counts.Series.IndexOf(times[0][0].Occasion.Series);
            var tracker = Tracker.ForScoring(start.Continue(index));
            int end = Math.Min(TrainingTimes(times, origin + 1), times.Length - options.Horizon + 1);
            for (int next = TrainingTimes(times, origin); next < end; next++)
            {
                cancellation.ThrowIfCancellationRequested();
                CountRow lastSeen = times[next - 1][^1];
                foreach (CountRow sample in times[next + options.Horizon - 1])
                {
                    scorecard.AddModel(tracker, sample);
                    scorecard.AddBaseline(baseline, lastSeen, sample);
                }

                foreach (CountRow sample in times[next])
                {
                    tracker.Update(sample.Occasion.Time, sample.Counts.AsSpan(), sample.Occasion.Covariates);
                }
            }
        }
    }
}
