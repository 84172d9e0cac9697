namespace Fenrir.Benchmarks;

/// <summary>A native library's routines on our matrices.</summary>
internal sealed unsafe class NativeCalls
{
    private readonly NativeAlgebra library;

    private NativeCalls(string setting)
    {
        library = LibrarySearch.Find(setting).Library!;
        Console.WriteLine($"// {library.Version}");
    }

    public static NativeCalls OpenBlas => field ??= new("openblas");

    public static NativeCalls Mkl => field ??= new("mkl");

    public void Multiply(Matrix a, Matrix b, Matrix c) =>
        Require(
            library.TryMultiply(
                a.Rows,
                b.Columns,
                a.Columns,
                alpha: 1,
                At(a),
                a.Stride,
                At(b),
                b.Stride,
                add: false,
                At(c),
                c.Stride
            )
        );

    public void AddGram(Matrix a, bool columns, Matrix c) =>
        Require(library.TryGram(columns, c.Rows, columns ? a.Rows : a.Columns, At(a), a.Stride, At(c), c.Stride));

    public void Cholesky(Matrix a) => Require(library.TryCholesky(a.Rows, At(a), a.Stride) == true);

    public void Solve(Matrix upper, bool transposed, Matrix b) =>
        Require(library.TrySolve(transposed, upper.Rows, b.Columns, At(upper), upper.Stride, At(b), b.Stride));

    /// <summary>Our matrices are pinned.</summary>
    private static double* At(Matrix matrix) =>
        (double*)System.Runtime.CompilerServices.Unsafe.AsPointer(ref matrix[0, 0]);

    private static void Require(bool done)
    {
        if (!done)
        {
            throw new NotSupportedException("The library lacks the routine, or the call failed.");
        }
    }
}
