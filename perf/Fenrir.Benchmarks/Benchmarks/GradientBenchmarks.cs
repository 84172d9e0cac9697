using System.Numerics.Tensors;
using PlainMatrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Fenrir.Benchmarks;

/// <summary>
/// The density and its gradient at 600 samples, beside the paper's filter and beside the least that the work could
/// cost.
/// </summary>
public class GradientBenchmarks
{
    private CountTable counts = null!;
    private Workbench bench = null!;
    private PlainMatrix eta = null!;
    private PlainMatrix gradient = null!;
    private Matrix errors = null!;
    private Matrix solved = null!;
    private Matrix scatter = null!;
    private Matrix logits = null!;
    private Matrix exponentials = null!;

    [Params(10, 30, 100, 300)]
    public int Categories { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        counts = Inputs.Simulated(Categories);
        errors = Inputs.Normals(Categories - 1, Inputs.Samples);
        logits = Inputs.Normals(Categories, Inputs.Samples);
        bench = new(counts);
        solved = new(Categories - 1, Inputs.Samples);
        scatter = new(Categories - 1, Categories - 1);
        exponentials = new(Categories, Inputs.Samples);
        eta = PlainMatrix.Build.Dense(Inputs.Samples, Categories - 1, (t, d) =>
            Math.Log((counts.Rows[t].Counts[d] + 0.5) / (counts.Rows[t].Counts[^1] + 0.5))
        );
        gradient = eta.Clone();
        MathNet.Numerics.Control.UseSingleThread();
        if (Math.Abs((Plain() / Fenrir()) - 1) > 1e-9)
        {
            throw new InvalidOperationException("The baseline computes another density.");
        }
    }

    [Benchmark]
    public double Fenrir() => bench.Gradient();

    [Benchmark]
    public double Plain() => PlainFilter.Evaluate(counts, eta, gradient);

    /// <summary>
    /// OpenBLAS for the rank update, the factor and two solves, and an exponential of every cell. The copy feeds the
    /// solves.
    /// </summary>
    [Benchmark(Baseline = true)]
    public void Floor()
    {
        errors.Flat.CopyTo(solved.Flat);
        scatter.SetIdentity();
        NativeCalls.OpenBlas.AddGram(solved, columns: false, scatter);
        NativeCalls.OpenBlas.Cholesky(scatter);
        NativeCalls.OpenBlas.Solve(scatter, transposed: true, solved);
        NativeCalls.OpenBlas.Solve(scatter, transposed: false, solved);
        TensorPrimitives.Exp<double>(logits.Flat, exponentials.Flat);
    }
}
