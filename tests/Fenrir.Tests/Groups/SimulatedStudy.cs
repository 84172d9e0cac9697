using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

/// <summary>
/// A study of groups, made without the library's simulator. Each subject has an offset that wanders, and a response of
/// its own to the drug. All subjects follow one smooth curve, and each sample has noise.
/// </summary>
internal sealed record SimulatedStudy
{
    public const string Control = "control";
    public const string Drug = "drug";

    public int Subjects { get; init; } = 16;

    public int Visits { get; init; } = 8;

    public int Categories { get; init; } = 6;

    /// <summary>The label of a subject at a visit.</summary>
    public Func<int, int, string> Arm { get; init; } = (subject, _) => subject % 2 == 0 ? Control : Drug;

    /// <summary>What a label other than the control adds to a category's logit, at a time since it began.</summary>
    public Func<string, int, double, double> Effect { get; init; } = (_, _, _) => 0;

    /// <summary>For a category, the sd between subjects.</summary>
    public Func<int, double> SubjectSd { get; init; } = _ => 0.5;

    /// <summary>For a category, the sd of the subjects' responses to the drug.</summary>
    public Func<int, double> ResponseSd { get; init; } = _ => 0;

    public double WanderSd { get; init; } = 0.1;

    /// <summary>The share of a subject's wandering that lasts to its next visit.</summary>
    public double Persistence { get; init; } = 1;

    public double NoiseSd { get; init; } = 0.3;

    /// <summary>The sd of how far the common curve of a category rises or falls.</summary>
    public double CurveSd { get; init; } = 0.7;

    /// <summary>The chance that any one visit is missed.</summary>
    public double Missed { get; init; }

    /// <summary>
    /// The chance of leaving after a visit. It doubles where the first category was above its baseline, so those who
    /// stay are not typical.
    /// </summary>
    public double Dropout { get; init; }

    /// <summary>A visit is up to so much late.</summary>
    public double Delay { get; init; }

    /// <summary>Half of the subjects take the drug first, and all change over after so many visits.</summary>
    public static Func<int, int, string> CrossOver(int period) =>
        (subject, visit) => (subject + (visit / period)) % 2 == 0 ? Control : Drug;

    public static Func<int, int, string> From(int firstVisit) => (_, visit) => visit < firstVisit ? Control : Drug;

    public static ParallelQuery<int> Seeds(int tables) => Enumerable.Range(1, tables).AsParallel();

    /// <summary>One short chain, whose effects have an ESS of about 200.</summary>
    public static Posterior Fit(Model model, CountTable counts, int seed = 1) =>
        model.Sample(
            counts,
            new SampleOptions
            {
                Draws = 300,
                Warmup = 100,
                Chains = 1,
                Threads = 1,
                Seed = seed,
            }
        );

    /// <summary>A label's true difference from the control, in CLR.</summary>
    public double Difference(string label, int category, double time) =>
        Effect(label, category, time) - Enumerable.Range(0, Categories).Average(other => Effect(label, other, time));

    /// <summary>The table, and the true composition of a typical subject with a label at a time.</summary>
    public (CountTable Counts, Func<string, double, double[]> Typical) Run(int seed)
    {
        // Neighbouring seeds of System.Random give correlated streams.
        var random = new MathNet.Numerics.Random.MersenneTwister(seed);
        double[] Draw(Func<int, double> sd) =>
            [.. Enumerable.Range(0, Categories).Select(d => sd(d) * Normal.Sample(random, 0, 1))];

        double[] baseline = Draw(_ => 1);
        double[] rise = Draw(_ => CurveSd);
        double Common(string label, int d, double time, double since) =>
            baseline[d] + (rise[d] * Math.Sin(2 * time / Visits)) + (label == Control ? 0 : Effect(label, d, since));

        List<CountRow> rows = [];
        for (int subject = 0; subject < Subjects; subject++)
        {
            double[] offset = Draw(SubjectSd);
            double[] response = Draw(ResponseSd);
            double[] wander = Draw(_ => WanderSd / Math.Sqrt(Persistence < 1 ? 1 - (Persistence * Persistence) : 1));
            double began = 0;
            for (int visit = 0; visit < Visits; visit++)
            {
                string arm = Arm(subject, visit);
                double time = Math.Round(visit + (Delay * random.NextDouble()), 3);
                began = visit > 0 && arm != Arm(subject, visit - 1) ? time : began;
                wander = [.. wander.Zip(Draw(_ => WanderSd), (last, shock) => (Persistence * last) + shock)];
                double[] own =
                [
                    .. Draw(_ => NoiseSd)
                        .Select((noise, d) => noise + offset[d] + wander[d] + (arm == Control ? 0 : response[d])),
                ];
                double[] weights = [.. own.Select((logit, d) => Math.Exp(logit + Common(arm, d, time, time - began)))];
                if (random.NextDouble() < Missed)
                {
                    continue;
                }

                int[] counts = Multinomial.Sample(random, weights, 500 * Categories);
                rows.Add(CountRow.Of(time, counts, $"s{subject}", Covariates.None.With("arm", arm)));
                if (random.NextDouble() < (own[0] > 0 ? 2 : 1) * Dropout)
                {
                    break;
                }
            }
        }

        return (CountTable.FromRows(Enumerable.Range(0, Categories).Select(d => $"c{d}"), rows), Typical);

        double[] Typical(string label, double time)
        {
            double[] weights = [.. baseline.Select((_, d) => Math.Exp(Common(label, d, time, time)))];
            return Array.ConvertAll(weights, weight => weight / weights.Sum());
        }
    }
}
