using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

/// <summary>
/// Trials with a fixed effect of the arm, made without the library's simulator: each subject has its own offset, which
/// wanders, and each sample its own noise.
/// </summary>
internal static class Trial
{
    public const int Subjects = 12;

    private const int Visits = 5;
    private const double BaselineSd = 1;
    private const double SubjectSd = 0.5;
    private const double WanderSd = 0.1;
    private const double NoiseSd = 0.2;

    public static Model Model { get; } = IO.ModelFile.Read(Repository.File("samples/models/trial.json"));

    /// <param name="effects">What the drug adds to each category's logit.</param>
    /// <param name="depth">The total of each sample.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="extra">What to add to the first category's logit, for a subject and a visit.</param>
    public static CountTable Simulate(double[] effects, int depth, int seed, Func<int, int, double>? extra = null)
    {
        var random = new Random(seed);
        double[] Jittered(double[] logits, double sd) =>
            Array.ConvertAll(logits, logit => Normal.Sample(random, logit, sd));

        double[] baseline = Jittered(new double[effects.Length], BaselineSd);
        var rows = new List<CountRow>();
        for (int subject = 0; subject < Subjects; subject++)
        {
            bool treated = subject % 2 == 1;
            Covariates arm = Covariates.None.With("arm", treated ? "drug" : "control");
            double[] level = Jittered(
                [.. baseline.Zip(effects, (logit, effect) => treated ? logit + effect : logit)],
                SubjectSd
            );
            for (int visit = 0; visit < Visits; visit++)
            {
                level = Jittered(level, WanderSd);
                double[] weights = Array.ConvertAll(Jittered(level, NoiseSd), Math.Exp);
                weights[0] *= Math.Exp(extra?.Invoke(subject, visit) ?? 0);
                rows.Add(CountRow.Of(visit, Multinomial.Sample(random, weights, depth), $"s{subject}", arm));
            }
        }

        return CountTable.FromRows(Data.Names(effects.Length), rows);
    }
}
