using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>
/// Tables made without the library's models. Shares start at 1 / rank, and each log abundance is a random walk with
/// noise, plus any <see cref="Signal"/>. Times count from 1.
/// </summary>
internal sealed record Walks(int Categories, int Steps, long Depth)
{
    private const int TailFreedom = 3;
    private const double JumpSd = 1.5;

    public int Series { get; init; } = 1;

    public double StepSd { get; init; } = 0.05;

    public double NoiseSd { get; init; } = 0.1;

    /// <summary>Whether each step and each sample's noise is a multivariate t.</summary>
    public bool HasHeavyTails { get; init; }

    /// <summary>The chance that a category jumps in a step.</summary>
    public double JumpChance { get; init; }

    /// <summary>The weight of a shock that all categories feel, with alternating signs.</summary>
    public double Loading { get; init; }

    /// <summary>Whether all series follow one walk, each with noise of its own.</summary>
    public bool SeriesMoveTogether { get; init; }

    /// <summary>What is added to the first category at a time.</summary>
    public Func<int, double> Signal { get; init; } = _ => 0;

    public Func<int, TimePoint> TimeAt { get; init; } = time => time;

    public Func<int, Covariates> CovariatesAt { get; init; } = _ => Covariates.None;

    public CountTable Counts(int seed) => Draw(seed).Counts;

    /// <summary>A table, and the shares that each of its rows would have without noise.</summary>
    public (CountTable Counts, List<double[]> Shares) Draw(int seed)
    {
        var random = new RandomSource(seed);
        List<CountRow> rows = [];
        List<double[]> shares = [];
        double[][] walk = null;
        for (int series = 0; series < Series; series++)
        {
            walk = SeriesMoveTogether && series > 0 ? walk : Walk(ref random);
            for (int time = 1; time <= Steps; time++)
            {
                double[] logits = [.. walk[time - 1]];
                logits[0] += Signal(time);
                shares.Add(SharesOf(logits));

                // The sampler overwrites shares with counts.
                double[] counts = SharesOf(Disturbed(ref random, logits, NoiseSd));
                CountSampler.Multinomial(ref random, Depth, counts);
                rows.Add(CountRow.Of(TimeAt(time), counts, $"s{series}", CovariatesAt(time)));
            }
        }

        return (CountTable.FromRows(Data.Names(Categories), rows), shares);
    }

    private static double[] SharesOf(double[] logits)
    {
        double[] shares = new double[logits.Length];
        Composition.Normalise(logits, shares);
        return shares;
    }

    private double[][] Walk(ref RandomSource random)
    {
        double[] level = [.. Enumerable.Range(1, Categories).Select(rank => -Math.Log(rank))];
        double[][] walk = new double[Steps][];
        for (int step = 0; step < Steps; step++)
        {
            level = walk[step] = Disturbed(ref random, level, StepSd);
            for (int d = 0; d < Categories; d++)
            {
                level[d] += random.NextUniform() < JumpChance ? JumpSd * NormalSampler.Next(ref random) : 0;
            }
        }

        return walk;
    }

    private double[] Disturbed(ref RandomSource random, double[] logits, double sd)
    {
        sd *= HasHeavyTails ? Math.Sqrt(Prior.InverseGamma(TailFreedom / 2.0, TailFreedom / 2.0).Draw(ref random)) : 1;
        double common = Loading * NormalSampler.Next(ref random);
        double[] moved = new double[logits.Length];
        for (int d = 0; d < moved.Length; d++)
        {
            moved[d] = logits[d] + (sd * (NormalSampler.Next(ref random) + (d % 2 == 0 ? common : -common)));
        }

        return moved;
    }
}
