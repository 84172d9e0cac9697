using System.Globalization;
using System.Numerics.Tensors;
using BenchmarkDotNet.Configs;
using Fenrir.IO;
using MathNet.Numerics.Distributions;

namespace Fenrir.Benchmarks;

/// <summary>What is written by hand, for 4,096 numbers, beside the library routine that it replaces.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
[CategoriesColumn]
public class ElementBenchmarks
{
    private const int Length = 4096;

    private readonly double[] shapes = [.. Enumerable.Range(0, Length).Select(i => 0.5 + (i * 37 % 101))];
    private readonly double[] normals = Inputs.Normals(1, Length).Flat.ToArray();
    private readonly double[] target = new double[Length];
    private readonly MathNet.Numerics.Random.Xoshiro256StarStar theirs = new(1, threadSafe: false);
    private readonly QuantileSelector selector = new(Length);
    private readonly byte[] text = new byte[32];
    private RandomSource ours = new(1);

    [Benchmark(Baseline = true), BenchmarkCategory("normal")]
    public void NormalOurs() => Variates.Normal(ref ours, target);

    [Benchmark, BenchmarkCategory("normal")]
    public void NormalMathNet() => Normal.Samples(theirs, target, 0, 1);

    [Benchmark(Baseline = true), BenchmarkCategory("log-gamma")]
    public void LogGammaOurs() => Variates.LogGamma(ref ours, shapes, target);

    [Benchmark, BenchmarkCategory("log-gamma")]
    public void LogGammaMathNet()
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = Math.Log(Gamma.Sample(theirs, shapes[i], 1));
        }
    }

    [Benchmark(Baseline = true), BenchmarkCategory("exp")]
    public void ExpOurs() => Elementwise.Exp(0, normals, target);

    [Benchmark, BenchmarkCategory("exp")]
    public void ExpTensors() => TensorPrimitives.Exp<double>(normals, target);

    [Benchmark(Baseline = true), BenchmarkCategory("log")]
    public void LogOurs() => Elementwise.Log(shapes, target);

    [Benchmark, BenchmarkCategory("log")]
    public void LogTensors() => TensorPrimitives.Log<double>(shapes, target);

    [Benchmark(Baseline = true), BenchmarkCategory("quantiles")]
    public double QuantilesOurs()
    {
        (double mean, double sd, double least, _) = Moments.Of(normals);
        return selector.Select(normals, mean, sd, least).Median;
    }

    [Benchmark, BenchmarkCategory("quantiles")]
    public void QuantilesBySort()
    {
        normals.CopyTo(target, 0);
        Array.Sort(target);
    }

    [Benchmark(Baseline = true), BenchmarkCategory("format")]
    public int FormatOurs() => normals.Sum(value => CsvWriter.Format(value, text));

    [Benchmark, BenchmarkCategory("format")]
    public int FormatRuntime() =>
        normals.Sum(value => value.TryFormat(text, out int written, "G7", CultureInfo.InvariantCulture) ? written : 0);
}
