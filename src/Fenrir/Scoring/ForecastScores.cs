namespace Fenrir;

/// <summary>
/// How a model's forecasts did on samples that it had not seen, beside carrying the last sample forward.
/// </summary>
public sealed class ForecastScores
{
    internal ForecastScores(
        double interval,
        int horizon,
        IReadOnlyList<ScoredSample> samples,
        IEnumerable<Message> messages
    )
    {
        Samples = samples;
        Horizon = horizon;
        Interval = interval;
        LogScores = [.. samples.Select(sample => sample.Score)];
        Messages = Message.WorstFirst(messages);
        LogScore = LogScores.Average();
        Coverage = samples.Average(sample => sample.Coverage);
        BaselineLogScore = samples.Average(sample => sample.BaselineScore);
        BaselineCoverage = samples.Average(sample => sample.BaselineCoverage);
    }

    /// <summary>The mean log probability of a sample's counts given its total. Higher is better.</summary>
    public double LogScore { get; }

    /// <summary>
    /// The log probability of each scored sample, in the same order for any model, for paired comparisons.
    /// </summary>
    public ImmutableArray<double> LogScores { get; }

    /// <summary>The probability of the intervals.</summary>
    public double Interval { get; }

    /// <summary>
    /// The share of counts inside their interval. A count on its edge counts in part, so a true model gives <see
    /// cref="Interval"/>.
    /// </summary>
    public double Coverage { get; }

    /// <summary>
    /// The log score of a Dirichlet-multinomial about the last sample, with its concentration fitted to the training
    /// data.
    /// </summary>
    public double BaselineLogScore { get; }

    /// <summary>The coverage of that baseline.</summary>
    public double BaselineCoverage { get; }

    /// <summary>What there is to say of the table and of the fits behind the forecasts, worst first.</summary>
    public ImmutableArray<Message> Messages { get; }

    /// <summary>The text of each message that is more than a note.</summary>
    public ImmutableArray<string> Warnings => WarningsIn(ApiWords.For);

    internal IReadOnlyList<ScoredSample> Samples { get; }

    internal int Horizon { get; }

    /// <summary>The warnings, with settings named in a front end's own words.</summary>
    public ImmutableArray<string> WarningsIn(SettingWords words) => Message.Warnings(Messages, words);

    /// <summary>The scores of each series that has any.</summary>
    public IReadOnlyDictionary<string, ForecastScores> BySeries() =>
        Samples
            .GroupBy(sample => sample.At.Series)
            .ToImmutableSortedDictionary(
                own => own.Key,
                own => new ForecastScores(Interval, Horizon, [.. own], []),
                NaturalOrder.Instance
            );

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join('\n', Warnings.Select(warning => $"warning: {warning}").Prepend(Table()));

    /// <summary>The scores beside the baseline's, as lines of text.</summary>
    internal string Table() =>
        string.Join(
            '\n',
            Wording.Table([
                [Wording.Count(LogScores.Length, "forecast"), "log score", $"{Wording.Show(100 * Interval)}% coverage"],
                ["model", Wording.Show(LogScore, "F2"), Wording.Show(100 * Coverage, "F1") + "%"],
                ["last sample", Wording.Show(BaselineLogScore, "F2"), Wording.Show(100 * BaselineCoverage, "F1") + "%"],
            ])
        );
}
