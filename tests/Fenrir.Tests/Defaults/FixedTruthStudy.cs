using System.Globalization;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>
/// Calibration draws its truth from the prior, so it cannot see a prior that fights the data. This fits the defaults to
/// fixed truths. FENRIR_STUDY_RUNS runs every design on that many tables of one series, and a fifth as many of twenty.
/// </summary>
public class FixedTruthStudy(ITestOutputHelper output)
{
    /// <summary>On each side of a 90% interval.</summary>
    private const double Tail = 0.05;

    private const double LeastCoverage = 0.85;
    private const double MostCoverage = 0.97;

    /// <summary>
    /// A category counts as identified where the design expects this many of it in a table. To go by a series' own
    /// counts would pick those that were lucky, whose intervals rightly lean the other way.
    /// </summary>
    private const int EnoughCounts = 20;

    private static readonly string? WholeStudy = Environment.GetEnvironmentVariable("FENRIR_STUDY_RUNS");

    private static readonly Model Defaults = Model.Of(Component.Level(), Component.Regression("x"));

    public static TheoryData<double, double, long, int, double, Family, bool> Cells()
    {
        FixedTruth.Design[] corners =
        [
            new(1e-5, 10_000, 1_000_000, 1, 1000),
            new(1e-5, 1, 1000, 1, 0),
            new(0.1, 10_000, 1000, 20, 1000),
            new(10, 1, 10, 1, 1000),
            new(1e-3, 1, 1_000_000, 20, 0),
        ];
        IEnumerable<FixedTruth.Design> all =
            from variance in new[] { 1e-5, 1e-3, 0.1, 10 }
            from skew in new double[] { 1, 10_000 }
            from depth in new long[] { 10, 1000, 1_000_000 }
            from series in new[] { 1, 20 }
            from offset in new double[] { 0, 1000 }
            select new FixedTruth.Design(variance, skew, depth, series, offset);
        TheoryData<double, double, long, int, double, Family, bool> cells = [];
        foreach (FixedTruth.Design cell in WholeStudy is null ? corners : all)
        {
            cells.Add(cell.Variance, cell.Skew, cell.Depth, cell.Series, cell.Offset, Family.Default, false);
            cells.Add(cell.Variance, cell.Skew, cell.Depth, cell.Series, cell.Offset, Family.Default, true);
            cells.Add(cell.Variance, cell.Skew, cell.Depth, cell.Series, cell.Offset, Family.Papers, false);
        }

        return cells;
    }

    [SkippableTheory]
    [MemberData(nameof(Cells))]
    public void Ninety_percent_intervals_cover(
        double variance,
        double skew,
        long depth,
        int series,
        double offset,
        Family family,
        bool hasHeavyTails
    )
    {
        bool isQuick = series == 1 && family == Family.Default && (!hasHeavyTails || depth == 1_000_000);
        LongStudy.SkipUnlessWanted(isLong: WholeStudy is null && !isQuick);
        var design = new FixedTruth.Design(variance, skew, depth, series, offset) { HasHeavyTails = hasHeavyTails };
        Skip.IfNot(Identified(design).Any(), "The design identifies nothing.");
        Outcome outcome = Measure(Defaults.In(family), design);
        output.WriteLine($"| {variance} | {skew} | {depth} | {series} | {offset} | {outcome} |");
        Assert.True(outcome.Covers, outcome.ToString());
    }

    [Fact]
    public void Many_short_series_whose_starts_outweigh_their_samples_cover()
    {
        var design = new FixedTruth.Design(Variance: 0.01, Skew: 100, Depth: 10_000, Series: 30, Offset: 0)
        {
            Steps = 3,
            SeriesSpread = 2,
        };
        Outcome outcome = Measure(Defaults, design);
        output.WriteLine(outcome.ToString());
        Assert.True(outcome.Covers, outcome.ToString());
    }

    [Fact]
    public void A_fixed_initial_variance_fails_and_is_warned_of()
    {
        var design = new FixedTruth.Design(Variance: 1e-5, Skew: 10_000, Depth: 1_000_000, Series: 1, Offset: 0);
        Outcome outcome = Measure(Defaults.WithInitialVariance(100), design);
        Assert.False(outcome.Covers);
        Assert.Equal(1, outcome.Warned);
    }

    [Fact]
    public void Wide_series_that_start_alike_are_not_taken_for_noise()
    {
        var design = new FixedTruth.Design(Variance: 0.1, Skew: 10_000, Depth: 1_000_000, Series: 4, Offset: 0)
        {
            Categories = 80,
        };
        CountTable counts = new FixedTruth(design, seed: 1).Fitted;
        var options = new SampleOptions
        {
            Draws = 200,
            Warmup = 100,
            Chains = 2,
        };
        Model level = Model.Of(Component.Level()).WithFullCovariance();
        using Posterior fit = level.Sample(counts, options);
        using Posterior withoutBaseline = ResultJudge.Run(
            Families.EngineFor(Design.Of(level, counts)),
            options,
            ResultView.Usual,
            new Workers(options.Threads)
        );

        Assert.Empty(fit.Diagnose().Saying(Codes.InitialVariance));
        Assert.Single(withoutBaseline.Diagnose().Saying(Codes.InitialVariance));
    }

    private static Outcome Measure(Model model, FixedTruth.Design design)
    {
        int runsOfOneSeries = int.Parse(WholeStudy ?? "100", CultureInfo.InvariantCulture);
        int runs = design.Series == 1 ? runsOfOneSeries : runsOfOneSeries / 5;
        int firstSeed = design.Offset == 0 ? 0 : runs;
        Hits[] hits = [.. Enumerable.Range(firstSeed, runs).AsParallel().Select(seed => Fit(model, design, seed))];
        double Coverage(Func<Hits, List<double>> of) => hits.SelectMany(of).DefaultIfEmpty(double.NaN).Average();

        return new Outcome(
            Coverage(run => run.Shares),
            Coverage(run => run.Effects),
            Coverage(run => run.Counts),
            hits.ShareWhere(run => run.Warned)
        );
    }

    private static Hits Fit(Model model, FixedTruth.Design design, int seed)
    {
        var truth = new FixedTruth(design, seed);
        CountTable table = truth.Fitted;
        var options = new SampleOptions
        {
            Draws = 300,
            Warmup = 150,
            Chains = 1,
            Threads = 1,
            Seed = seed,
        };
        using Posterior fit = model.Sample(table, options);
        using Prediction next = fit.Predict(truth.Next.Select(row => row.Occasion));

        var hits = new Hits(fit.Diagnose().Saying(Codes.InitialVariance).Length > 0);
        int[] identified = [.. Identified(design)];
        for (int series = 0; series < design.Series; series++)
        {
            int first = series * truth.Steps;
            double[,] effects = fit.States("x").Row(first);
            double[,] counts = next.Counts(design.Depth).Row(series);
            double[][,] shares = [.. Enumerable.Range(first, truth.Steps).Select(fit.Proportions().Row)];
            foreach (int d in identified)
            {
                hits.Shares.AddRange(shares.Select((draws, t) => Covered(truth.Shares[first + t][d], draws.Column(d))));
                hits.Counts.Add(Covered(truth.Next[series].Counts[d], counts.Column(d)));

                // A centred log-ratio involves every category.
                if (identified.Length == design.Categories)
                {
                    // A category that was never counted has no effect, which is a miss.
                    int column = fit.CountedCategories.IndexOf(table.Categories[d]);
                    hits.Effects.Add(column < 0 ? 0 : Covered(truth.Effects[d], effects.Column(column)));
                }
            }
        }

        return hits;
    }

    private static IEnumerable<int> Identified(FixedTruth.Design design)
    {
        double[] totals = design.ExpectedTotals;
        return Enumerable
            .Range(0, totals.Length)
            .Where(d => Math.Min(totals[d], totals.Sum() - totals[d]) >= EnoughCounts);
    }

    /// <summary>
    /// The truth's rank spans a range of levels where it ties; the part of it inside the interval counts.
    /// </summary>
    private static double Covered(double truth, double[] draws)
    {
        double low = draws.Count(draw => draw < truth) / (draws.Length + 1.0);
        double high = (draws.Count(draw => draw <= truth) + 1) / (draws.Length + 1.0);
        double overlap = Math.Min(high, 1 - Tail) - Math.Max(low, Tail);
        return Math.Max(0, overlap) / (high - low);
    }

    private sealed record Hits(bool Warned)
    {
        public List<double> Shares { get; } = [];

        public List<double> Effects { get; } = [];

        public List<double> Counts { get; } = [];
    }

    /// <summary>
    /// Coverages, NaN for effects unless every category is identified, and the share of fits that warned of the model.
    /// </summary>
    private sealed record Outcome(double Shares, double Effects, double Counts, double Warned)
    {
        public bool Covers =>
            IsAcceptable(Shares) && (double.IsNaN(Effects) || IsAcceptable(Effects)) && IsAcceptable(Counts);

        public override string ToString() =>
            $"{100 * Shares:F1} | {100 * Effects:F1} | {100 * Counts:F1} | {100 * Warned:F0}";

        private static bool IsAcceptable(double coverage) => coverage is >= LeastCoverage and <= MostCoverage;
    }
}
