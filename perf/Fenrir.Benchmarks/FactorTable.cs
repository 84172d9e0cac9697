namespace Fenrir.Benchmarks;

/// <summary>One series that is shaped like a microbiome's, with its true shares.</summary>
internal sealed class FactorTable
{
    private const double AbundanceSd = 2;
    private const double NoiseSd = 0.3;
    private const double StepSd = 0.07;
    private const double LoadingSd = 0.3;
    private const double SpreadOfSds = 0.4;
    private const int DepthForEach = 50;

    private readonly double[][] loadings;
    private readonly double[] sizes;
    private RandomSource random;

    /// <param name="categories">D.</param>
    /// <param name="steps">The samples.</param>
    /// <param name="isHeavy">Whether samples and steps have Student's t with 4 degrees of freedom.</param>
    /// <param name="seed">Picks the table.</param>
    public FactorTable(int categories, int steps, bool isHeavy, int seed)
    {
        random = new RandomSource(seed);
        double[] Normals(double sd) =>
            [.. Enumerable.Range(0, categories).Select(_ => sd * NormalSampler.Next(ref random))];
        loadings = [.. Enumerable.Range(0, Defaults.Factors(categories, steps)).Select(_ => Normals(LoadingSd))];
        sizes = Array.ConvertAll(Normals(SpreadOfSds), Math.Exp);
        double[] levels = Normals(AbundanceSd);
        var rows = new List<CountRow>();
        Shares = new double[steps][];
        for (int step = 0; step < steps; step++)
        {
            Shake(levels, StepSd, isHeavy);
            Composition.Normalise(levels, Shares[step] = new double[categories]);
            double[] counts = [.. levels];
            Shake(counts, NoiseSd, isHeavy);
            Composition.Normalise(counts, counts);
            CountSampler.Multinomial(
                ref random,
                (long)(DepthForEach * categories * Math.Exp(0.5 * NormalSampler.Next(ref random))),
                counts
            );
            rows.Add(CountRow.Of(step + 1, counts));
        }

        Counts = CountTable.FromRows(Enumerable.Range(0, categories).Select(d => $"c{d}"), rows);
    }

    public CountTable Counts { get; }

    public double[][] Shares { get; }

    public CountTable UpTo(int steps) => CountTable.FromRows(Counts.Categories, Counts.Rows[..steps]);

    private void Shake(double[] logits, double sd, bool isHeavy)
    {
        double scale = sd * (isHeavy ? Math.Sqrt(FactorPlan.TailPrior.Draw(ref random)) : 1);
        double[] shocks = new double[logits.Length];
        Variates.Normal(ref random, shocks);
        foreach (double[] factor in loadings)
        {
            Elementwise.AddScaled(shocks, NormalSampler.Next(ref random), factor);
        }

        Elementwise.AddProduct(logits, scale, sizes, shocks);
    }
}
