using Fenrir.IO;

namespace Fenrir.Benchmarks;

/// <summary>The tables and models that are measured.</summary>
internal static class Inputs
{
    public const double StateVariance = 0.45;

    /// <summary>The size at which the documented figures are measured, unless they name another.</summary>
    public const int Samples = 600;

    public const int SeriesLength = 100;

    public static Model Level { get; } =
        Model
            .Of(Component.Level(StateVariance))
            .WithInitialVariance(1)
            .WithCovariancePrior(CovariancePrior.Identity(1));

    /// <summary>
    /// Series of 100 steps at a depth of 5,000, after the paper's simulation, with a Σ mild enough that few counts are
    /// zero.
    /// </summary>
    public static CountTable Simulated(int categories, int samples = Samples)
    {
        CovariancePrior mild = CovariancePrior.Identity(0.02 * categories).WithDegreesOfFreedom((2 * categories) + 2);
        var options = new SimulationOptions
        {
            Categories = categories,
            Series = Math.Max(1, samples / SeriesLength),
            Steps = Math.Min(samples, SeriesLength),
        };
        return Level.WithCovariancePrior(mild).Simulate(options).Counts;
    }

    /// <summary>A file of the reference data, which FENRIR_SHARED locates.</summary>
    public static string Shared(string path) =>
        Path.Combine(Environment.GetEnvironmentVariable("FENRIR_SHARED") ?? "../shared", path);

    public static CountTable Gut() => CountFile.Read(Shared("data/artificial-gut/counts.csv"), "time", "vessel");

    public static CountTable Stool(int top) =>
        CountFile.Read(Shared("data/stool/counts.csv"), "day", "subject", new TableOptions { Top = top });

    public static Matrix Normals(int rows, int columns)
    {
        var matrix = new Matrix(rows, columns);
        var random = new RandomSource(1);
        Variates.Normal(ref random, matrix.Flat);
        return matrix;
    }
}
