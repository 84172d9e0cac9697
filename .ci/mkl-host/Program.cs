// A program that uses MKL itself, beside the kernels. With MKL_VERBOSE=1, MKL prints the threads of each call.
using System.Runtime.InteropServices;
using Fenrir.Kernels;

const int Size = 400;
Console.WriteLine(AlgebraBackend.Describe());
Parallel.For(0, 2, SolveAndCheck);
SolveAndCheck(2);
if (args is [string library])
{
    // The size of this product tells it from ours.
    int n = Size + 1;
    double[] square = new double[n * n];
    var multiply = Marshal.GetDelegateForFunctionPointer<Gemm>(
        NativeLibrary.GetExport(NativeLibrary.Load(library), "cblas_dgemm")
    );
    const int RowMajor = 101;
    const int Plain = 111;
    multiply(RowMajor, Plain, Plain, n, n, n, 1, square, n, square, n, 0, new double[n * n], n);
}

// Forms A = I + B B', and checks that solving by its factor undoes a product with A.
static void SolveAndCheck(int seed)
{
    var random = new RandomSource(seed);
    double[] b = new double[Size * Size];
    double[] a = new double[b.Length];
    double[] solved = new double[b.Length];
    Variates.Normal(ref random, b);
    MatrixSpan gram = Square(a);
    Dense.AddRowGram(Square(b), gram);
    for (int i = 0; i < Size; i++)
    {
        gram[i, i] += 1;
        for (int j = 0; j < i; j++)
        {
            gram[i, j] = gram[j, i];
        }
    }

    Dense.Multiply(gram, Square(b), Square(solved));
    bool isFactored = Dense.TryCholesky(gram);
    Dense.SolveUpperTransposed(gram, Square(solved));
    Dense.SolveUpper(gram, Square(solved));
    double error = b.Zip(solved, (right, own) => Math.Abs(right - own)).Max();
    Console.WriteLine(isFactored && error < 1e-9 ? "solved" : throw new ArithmeticException($"The error is {error}."));
}

static MatrixSpan Square(double[] values) => new(values, Size, Size);

internal delegate void Gemm(
    int order,
    int transposeA,
    int transposeB,
    int m,
    int n,
    int k,
    double alpha,
    double[] a,
    int aStride,
    double[] b,
    int bStride,
    double beta,
    [In, Out] double[] c,
    int cStride
);
