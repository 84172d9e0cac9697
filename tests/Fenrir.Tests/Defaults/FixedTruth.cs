using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

/// <summary>
/// A table made without the library from a truth that is chosen, not drawn from a prior: a level that drifts, the
/// effect of a covariate, and noise. Each series has one more sample than is fitted.
/// </summary>
internal sealed class FixedTruth
{
    private const double LevelVariance = 0.1;

    // Each run of four categories repeats these.
    private static readonly double[] FourEffects = [0.5, 0, -0.3, -0.2];
    private static readonly double[] NoiseSds = [1.3, 0.7, 1, 1];

    private readonly Random random;
    private readonly List<CountRow> rows = [];

    public FixedTruth(Design design, int seed)
    {
        random = new Random(seed);
        Steps = design.Steps;
        Categories = design.Categories;
        Effects = [.. Enumerable.Range(0, Categories).Select(d => FourEffects[d % 4])];
        for (int series = 0; series < design.Series; series++)
        {
            AddSeries(design, $"s{series}");
        }
    }

    /// <summary>On each logit. They add up to 0, so they are the centred log-ratios too.</summary>
    public double[] Effects { get; }

    public int Categories { get; }

    public int Steps { get; }

    /// <summary>The underlying composition of each row of <see cref="Fitted"/>.</summary>
    public List<double[]> Shares { get; } = [];

    public CountTable Fitted =>
        CountTable.FromRows(Data.Names(Categories), rows.Where(row => row.Occasion.Time <= Steps));

    public CountRow[] Next => [.. rows.Where(row => row.Occasion.Time > Steps)];

    private static double[] Softmax(IEnumerable<double> logits)
    {
        double[] weights = [.. logits.Select(Math.Exp)];
        return [.. weights.Select(weight => weight / weights.Sum())];
    }

    private void AddSeries(Design design, string name)
    {
        double[] level = [.. design.Logits.Select(logit => logit + Normal.Sample(random, 0, design.SeriesSpread))];
        for (int time = 1; time <= Steps + 1; time++)
        {
            level = Disturbed(level, LevelVariance * design.Variance * Tail(design));
            double x = Normal.Sample(random, 0, 1);
            double[] signal = [.. level.Zip(Effects, (logit, effect) => logit + (effect * x))];
            double[] noisy = Disturbed(signal, design.Variance * Tail(design));
            long[] counts = Counts(design.Depth, Softmax(noisy));
            rows.Add(CountRow.Of(time, counts, name, Covariates.None.With("x", x + design.Offset)));
            if (time <= Steps)
            {
                Shares.Add(Softmax(signal));
            }
        }
    }

    /// <summary>A factor on a variance, which gives Student's t with 3 degrees of freedom.</summary>
    private double Tail(Design design) => design.HasHeavyTails ? InverseGamma.Sample(random, 1.5, 1.5) : 1;

    /// <summary>Halved, so that a log-ratio has about the variance given.</summary>
    private double[] Disturbed(double[] logits, double variance) =>
        [.. logits.Select((logit, d) => Normal.Sample(random, logit, NoiseSds[d % 4] * Math.Sqrt(variance / 2)))];

    /// <summary>
    /// Splits the depth at the median of its uniforms until few are left, so that a million costs little.
    /// </summary>
    private long Successes(long trials, double chance)
    {
        if (trials < 20)
        {
            return Enumerable.Range(0, (int)trials).Count(_ => random.NextDouble() < chance);
        }

        long below = trials / 2;
        double median = Beta.Sample(random, below, trials + 1 - below);
        return median >= chance
            ? Successes(below - 1, chance / median)
            : below + Successes(trials - below, (chance - median) / (1 - median));
    }

    private long[] Counts(long depth, double[] shares)
    {
        long[] counts = new long[Categories];
        for (int d = 0; d < Categories; d++)
        {
            long left = depth - counts.Sum();
            double shareOfRest = shares[d] / shares[d..].Sum();
            counts[d] = Successes(left, shareOfRest);
        }

        return counts;
    }

    /// <param name="Variance">The size of Σ.</param>
    /// <param name="Skew">The largest share over the smallest.</param>
    /// <param name="Depth">The total of a sample.</param>
    /// <param name="Series">How many series.</param>
    /// <param name="Offset">The covariate's mean. Its sd is 1.</param>
    public sealed record Design(double Variance, double Skew, long Depth, int Series, double Offset)
    {
        /// <summary>Where the series start, on average.</summary>
        public double[] Logits =>
            [.. Enumerable.Range(0, Categories).Select(d => -Math.Log(Skew) * d / (Categories - 1))];

        /// <summary>What a table of this design is expected to hold of each category.</summary>
        public double[] ExpectedTotals => Array.ConvertAll(Softmax(Logits), share => share * Depth * Steps * Series);

        /// <summary>Whether its steps and its samples have them.</summary>
        public bool HasHeavyTails { get; init; }

        /// <summary>A multiple of four.</summary>
        public int Categories { get; init; } = 4;

        public int Steps { get; init; } = Series == 1 ? 30 : 10;

        /// <summary>The sd between the series' starting logits.</summary>
        public double SeriesSpread { get; init; } = Series == 1 ? 0 : 0.5;
    }
}
