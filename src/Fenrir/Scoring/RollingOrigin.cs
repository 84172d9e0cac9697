namespace Fenrir;

/// <summary>Scores each later sample against a forecast made from earlier times of its series alone.</summary>
internal sealed class RollingOrigin
{
    private const int Simulations = 300;

    private readonly ScoringOptions options;
    private readonly List<(double Score, double Coverage)> model = [];
    private readonly List<(double Score, double Coverage)> baseline = [];
    private RandomSource random;

    private RollingOrigin(ScoringOptions options)
    {
        this.options = options;
        random = new RandomSource(options.Fit.Seed).Split(-1);
    }

    private delegate void ShareSource(Span<double> shares);

    public static ForecastScores Score(
        Problem problem,
        ScoringOptions options,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        Require.That(
            options.TrainingShare is > 0 and < 1,
            options.TrainingShare,
            Setting.TrainingShare,
            "between 0 and 1"
        );
        Require.That(options.Interval is > 0 and < 1, options.Interval, nameof(options.Interval), "between 0 and 1");
        Require.InRange(options.Fits, 1, 10_000, Setting.Fits);
        int horizon = Require.InRange(options.Horizon, 1, 1_000_000, Setting.Horizon);

        // For each series, its sets of replicates in order of time.
        CountRow[][][] series =
        [
            .. problem
                .Observed.GroupBy(row => row.Occasion.Series)
                .Select(rows => rows.GroupBy(row => row.Occasion.Time).Select(set => set.ToArray()).ToArray()),
        ];
        int Cut(CountRow[][] times, int fit) =>
            Math.Min(
                times.Length,
                (int)
                    Math.Ceiling(
                        times.Length * (options.TrainingShare + ((1 - options.TrainingShare) * fit / options.Fits))
                    )
            );
        if (!series.Any(times => Cut(times, 0) + horizon <= times.Length))
        {
            throw new InputException(
                $"No series has a sample {Wording.Count(horizon, "time")} after its training share. Lower the training share or the horizon."
            );
        }

        var scorer = new RollingOrigin(options);
        var warnings = new List<string>();
        for (int fit = 0; fit < options.Fits; fit++)
        {
            var training = CountTable.FromRows(
                problem.Counts.Categories,
                series.SelectMany(times => times[..Cut(times, fit)].SelectMany(set => set))
            );
            var posterior = new Posterior(
                Fitter.Run(new Problem(problem.Space.Model, training), options.Fit, progress, cancellation)
            );
            warnings.AddRange(
                posterior
                    .Diagnose(cancellation)
                    .SamplingWarnings.Select(warning => $"Fit {fit + 1} of {options.Fits}: {warning}")
            );
            var carry = new CarryForward([
                .. series.SelectMany(times =>
                    times[..Cut(times, fit)]
                        .Zip(times[..Cut(times, fit)].Skip(horizon), (before, after) => (before[^1], after[0]))
                ),
            ]);
            foreach (CountRow[][] times in series)
            {
                Tracker tracker = posterior.Track(times[0][0].Occasion.Series);
                for (int next = Cut(times, fit); next < Cut(times, fit + 1) && next + horizon <= times.Length; next++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Array.ForEach(times[next + horizon - 1], sample =>
                        scorer.Add(tracker, carry, times[next - 1][^1], sample)
                    );
                    Array.ForEach(times[next], sample =>
                        tracker.Update(sample.Occasion.Time, sample.Counts.AsSpan(), sample.Occasion.Covariates)
                    );
                }
            }
        }

        return new ForecastScores(options.Interval, scorer.model, scorer.baseline, warnings);
    }

    private void Add(Tracker tracker, CarryForward carry, CountRow last, CountRow sample)
    {
        (SampleScore score, StateForecast forecast) = tracker.Assess(sample);
        int ratios = sample.Counts.Length - 1;
        double[] white = new double[ratios];
        model.Add((score.LogProbability, Coverage(sample, shares =>
                {
                    double freedom = tracker.Sigma.Freedom;
                    Variates.Normal(ref random, white);
                    forecast.Signal.CopyTo(shares);
                    shares[^1] = 0;
                    double scale = Math.Sqrt(
                        forecast.ForecastVariance
                            * (freedom - 2)
                            / (2 * LogGammaSampler.NextGamma(ref random, freedom / 2))
                    );
                    Dense.Multiply(
                        new MatrixSpan(white, 1, ratios),
                        tracker.Sigma.Root,
                        new MatrixSpan(shares, 1, ratios),
                        scale,
                        add: true
                    );
                    Composition.Normalise(shares, shares);
                })));
        baseline.Add(
            (carry.LogProbability(last, sample), Coverage(sample, shares => carry.DrawShares(ref random, last, shares)))
        );
    }

    /// <summary>Each count's rank among simulated ones spans a range of levels; the part of it inside the interval counts.</summary>
    private double Coverage(CountRow sample, ShareSource draw)
    {
        int width = sample.Counts.Length;
        double[] counts = new double[width];
        double[] below = new double[width];
        double[] atMost = new double[width];
        for (int i = 0; i < Simulations; i++)
        {
            draw(counts);
            CountSampler.Multinomial(ref random, sample.Total, counts);
            for (int d = 0; d < width; d++)
            {
                below[d] += counts[d] < sample.Counts[d] ? 1 : 0;
                atMost[d] += counts[d] <= sample.Counts[d] ? 1 : 0;
            }
        }

        double tail = (1 - options.Interval) / 2 * (Simulations + 1);
        return below
            .Zip(atMost, (low, high) =>
                Math.Max(0, Math.Min(high + 1, Simulations + 1 - tail) - Math.Max(low, tail)) / (high + 1 - low)
            )
            .Average();
    }
}
