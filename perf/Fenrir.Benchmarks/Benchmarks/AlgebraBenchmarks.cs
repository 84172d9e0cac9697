namespace Fenrir.Benchmarks;

/// <summary>
/// The dense kernels at size P, against 600 samples. The factor and the solve include a copy of their input.
/// </summary>
public class AlgebraBenchmarks
{
    private Matrix square = null!;
    private Matrix factor = null!;
    private Matrix samples = null!;
    private Matrix result = null!;
    private Matrix work = null!;

    public enum Routine
    {
        Product,
        RankUpdate,
        Cholesky,
        Solve,
    }

    [ParamsAllValues]
    public Routine Work { get; set; }

    [Params(8, 32, 100, 300, 500, 1000)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        samples = Inputs.Normals(Size, Inputs.Samples);
        result = new(Size, Inputs.Samples);
        square = new(Size, Size);
        factor = new(Size, Size);
        work = new(Size, Size);
        square.SetIdentity(Inputs.Samples);
        Dense.AddRowGram(samples.Span, square.Span);
        square.Mirror();
        square.Flat.CopyTo(factor.Flat);
        Dense.TryCholesky(factor.Span);
    }

    [Benchmark]
    public void Managed()
    {
        switch (Prepare())
        {
            case Routine.Product:
                Dense.Multiply(square.Span, samples.Span, result.Span);
                break;
            case Routine.RankUpdate:
                Dense.AddRowGram(samples.Span, work.Span);
                break;
            case Routine.Cholesky:
                Dense.TryCholesky(work.Span);
                break;
            default:
                Dense.SolveUpper(factor.Span, result.Span);
                break;
        }
    }

    [Benchmark(Baseline = true)]
    public void OpenBlas() => Native(NativeCalls.OpenBlas);

    [Benchmark]
    public void Mkl() => Native(NativeCalls.Mkl);

    /// <summary>Restores the input of a routine that overwrites it.</summary>
    private Routine Prepare()
    {
        if (Work == Routine.Cholesky)
        {
            square.Flat.CopyTo(work.Flat);
        }
        else if (Work == Routine.Solve)
        {
            samples.Flat.CopyTo(result.Flat);
        }

        return Work;
    }

    private void Native(NativeCalls library)
    {
        switch (Prepare())
        {
            case Routine.Product:
                library.Multiply(square, samples, result);
                break;
            case Routine.RankUpdate:
                library.AddGram(samples, columns: false, work);
                break;
            case Routine.Cholesky:
                library.Cholesky(work);
                break;
            default:
                library.Solve(factor, transposed: false, result);
                break;
        }
    }
}
