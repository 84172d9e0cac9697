using MathNet.Numerics.Distributions;

namespace Fenrir;

/// <summary>Several models' forecasts of the same samples, each beside the best.</summary>
public sealed class ScoreComparison
{
    private const double Level = 0.05;

    /// <summary>
    /// Fewer series say nothing of how series differ, so the comparison is then of these series alone.
    /// </summary>
    private const int FewestSeries = 5;

    private ScoreComparison(ImmutableArray<ComparedModel> models) => Models = models;

    /// <summary>The best first.</summary>
    public ImmutableArray<ComparedModel> Models { get; }

    /// <summary>Compares two or more models that were scored on one table with the same options.</summary>
    public static ScoreComparison Of(IEnumerable<(string Name, ForecastScores Scores)> models)
    {
        ArgumentNullException.ThrowIfNull(models);
        (string Name, ForecastScores Scores)[] ranked = [.. models.OrderByDescending(model => model.Scores.LogScore)];
        Require.That(ranked.Length > 1, ranked.Length, "The number of models to compare", "2 or more");
        (string bestName, ForecastScores best) = ranked[0];
        return new([
            new(bestName, best, 0, 0, IsWorse: false),
            .. ranked.Skip(1).Select(model => BesideBest(model.Name, model.Scores)),
        ]);

        ComparedModel BesideBest(string name, ForecastScores own)
        {
            if (
                own.Horizon != best.Horizon
                || !own.Samples.Select(Identity).SequenceEqual(best.Samples.Select(Identity))
            )
            {
                throw new InputException(
                    $"'{name}' and '{bestName}' were scored on different forecasts. "
                        + "Score them on one table, with the same options."
                );
            }

            double difference = own.LogScore - best.LogScore;
            (double error, int freedom) = ErrorOf(
                [.. own.LogScores.Zip(best.LogScores, (one, other) => one - other - difference)],
                best
            );
            bool isWorse =
                freedom > 0
                && -difference > error * StudentT.InvCDF(0, 1, freedom, 1 - (Level / 2 / (ranked.Length - 1)));
            return new(name, own, difference, error, isWorse);
        }
    }

    /// <summary>A table of the models, and a line that says which can be told from the best.</summary>
    public override string ToString()
    {
        ForecastScores best = Models[0].Scores;
        string[] heads =
        [
            Wording.Count(best.LogScores.Length, "forecast"),
            "log score",
            "from the best",
            "standard error",
            $"{Wording.Show(100 * best.Interval)}% coverage",
        ];
        IEnumerable<string[]> rows = Models.Select(model =>
            Row(
                model.Name,
                model.Scores.LogScore,
                model.Scores.Coverage,
                ReferenceEquals(model, Models[0]) ? null : model
            )
        );
        string[] alike = [.. Models.Skip(1).Where(model => !model.IsWorse).Select(model => model.Name)];
        string verdict =
            alike.Length == 0
                ? $"'{Models[0].Name}' clearly forecasts best."
                : $"These forecasts cannot tell {Wording.List(alike)} from '{Models[0].Name}', "
                    + "at 5% over all the comparisons.";
        return string.Join(
            '\n',
            [
                .. Wording.Table([
                    heads,
                    .. rows,
                    Row("last sample", best.BaselineLogScore, best.BaselineCoverage, null),
                ]),
                "",
                verdict,
            ]
        );

        static string[] Row(string name, double score, double coverage, ComparedModel? other) =>
            [
                name,
                Wording.Show(score, "F2"),
                other is null ? "" : Wording.Show(other.Difference, "F2"),
                other is null ? "" : Wording.Show(other.StandardError, "F2"),
                Wording.Percent(coverage, "F1"),
            ];
    }

    private static ((string, TimePoint), double) Identity(ScoredSample sample) => (sample.At, sample.SquaredCounts);

    /// <summary>
    /// The standard error of a mean, and its degrees of freedom, with the samples clustered by stretches of time and by
    /// series (Cameron, Gelbach and Miller, 2011). It is never less than under either clustering alone.
    /// </summary>
    private static (double Error, int Freedom) ErrorOf(double[] departures, ForecastScores scores)
    {
        TimePoint[] times = [.. scores.Samples.Select(sample => sample.At.Time).Distinct().Order()];

        // Forecasts overlap for as long as their horizon.
        int count = (int)Math.Max(2, Math.Min(Math.Sqrt(times.Length), times.Length / (2.0 * scores.Horizon)));
        Dictionary<TimePoint, long> stretches = times
            .Index()
            .ToDictionary(time => time.Item, time => (long)time.Index * count / times.Length);
        (double Variance, int Freedom) byTime = Clustered(at => stretches[at.Time]);
        (double Variance, int Freedom) bySeries = Clustered(at => at.Series);
        if (bySeries.Freedom + 1 < FewestSeries)
        {
            return (Math.Sqrt(byTime.Variance), byTime.Freedom);
        }

        if (byTime.Freedom == 0)
        {
            return (Math.Sqrt(bySeries.Variance), bySeries.Freedom);
        }

        double both = byTime.Variance + bySeries.Variance - Clustered(at => (at.Series, stretches[at.Time])).Variance;
        double variance = Math.Max(both, Math.Max(byTime.Variance, bySeries.Variance));

        // Satterthwaite's rule, for the two parts in proportion.
        double share = byTime.Variance / (byTime.Variance + bySeries.Variance);
        return (
            Math.Sqrt(variance),
            variance == 0
                ? bySeries.Freedom
                : (int)(1 / ((share * share / byTime.Freedom) + ((1 - share) * (1 - share) / bySeries.Freedom)))
        );

        (double Variance, int Freedom) Clustered<TKey>(Func<(string Series, TimePoint Time), TKey> keyOf)
        {
            double[] sums =
            [
                .. scores
                    .Samples.Zip(departures)
                    .GroupBy(pair => keyOf(pair.First.At), pair => pair.Second)
                    .Select(cluster => cluster.Sum()),
            ];
            double squares = sums.Sum(sum => sum * sum) / departures.Length / departures.Length;
            return (sums.Length > 1 ? squares * sums.Length / (sums.Length - 1) : double.NaN, sums.Length - 1);
        }
    }
}
