using System.Numerics.Tensors;

namespace Fenrir.Benchmarks;

/// <summary>One bootstrap draw with its uncollapse, at 600 samples.</summary>
public class DrawBenchmarks
{
    private Workbench bench = null!;
    private Matrix errors = null!;
    private Matrix scatter = null!;
    private Matrix root = null!;
    private Matrix noise = null!;
    private double[] positive = [];
    private double[] logs = [];

    [Params(10, 30, 100, 300)]
    public int Categories { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        bench = new(Inputs.Simulated(Categories));
        errors = Inputs.Normals(Inputs.Samples, Categories - 1);
        noise = new(Inputs.Samples, Categories - 1);
        scatter = new(Categories - 1, Categories - 1);
        root = new(Categories - 1, Categories - 1);
        positive = [.. Enumerable.Range(1, Inputs.Samples * Categories).Select(i => 0.1 * i)];
        logs = new double[Inputs.Samples * Categories];
    }

    [Benchmark]
    public void Fenrir() => bench.Draw();

    /// <summary>
    /// OpenBLAS for the rank update, the factor, Bartlett's solve and the product, and two logarithms of every cell.
    /// </summary>
    [Benchmark(Baseline = true)]
    public void Floor()
    {
        scatter.SetIdentity();
        NativeCalls.OpenBlas.AddGram(errors, columns: true, scatter);
        NativeCalls.OpenBlas.Cholesky(scatter);
        scatter.Flat.CopyTo(root.Flat);
        NativeCalls.OpenBlas.Solve(scatter, transposed: false, root);
        NativeCalls.OpenBlas.Multiply(errors, root, noise);
        TensorPrimitives.Log<double>(positive, logs);
        TensorPrimitives.Log<double>(positive, logs);
    }
}
