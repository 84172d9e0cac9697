using FsCheck;

namespace Fenrir.Kernels.Tests;

public class DenseTests
{
    [Fact]
    public void Every_small_shape_equals_the_definition()
    {
        var random = new Random(1);
        for (int size = 0; size <= 40; size++)
        {
            for (int other = 0; other <= 40; other++)
            {
                CheckAll(random, size, other, (size + other) % 7);
            }
        }
    }

    [SeededProperty(MaxTest = 25)]
    public void Random_shapes_equal_the_definition(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        CheckAll(random, random.Next(1, 135), random.Next(1, 135), random.Next(1, 135));
    }

    [Theory]
    [InlineData(331, 35, 250)]
    [InlineData(20, 700, 5)]
    [InlineData(490, 9, 3)]
    public void Shapes_past_each_block_size_equal_the_definition(int size, int other, int third) =>
        CheckAll(new Random(2), size, other, third);

    [Theory]
    [InlineData(-1.0)]
    [InlineData(0.0)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Cholesky_reports_a_bad_pivot(double pivot)
    {
        Guarded a = new(20, 20, (i, j) => i == j ? 1 : 0);
        a.Span[13, 13] = pivot;
        Assert.False(Dense.TryCholesky(a.Span));
    }

    [Fact]
    public void The_log_determinant_does_not_overflow() =>
        Expect.Close(
            600 * Math.Log(1e6),
            Dense.LogDeterminant(new Guarded(300, 300, (i, j) => i == j ? 1e6 : 0).Span),
            1e-14
        );

    [Fact]
    public void Wrong_shapes_are_refused()
    {
        Guarded wide = new(2, 3, (_, _) => 1);
        Guarded square = new(2, 2, (_, _) => 1);
        Assert.Throws<ArgumentException>(() => Dense.Multiply(wide.Span, wide.Span, square.Span));
        Assert.Throws<ArgumentException>(() => Dense.TryCholesky(wide.Span));
        Assert.Throws<ArgumentException>(() => Dense.SolveUpper(wide.Span, square.Span));
        Assert.Throws<ArgumentException>(() => new MatrixSpan(new double[5], 2, 3).Rows);
    }

    [Fact]
    public void Nothing_is_allocated()
    {
        Guarded a = Guarded.Random(new Random(3), 50, 70);
        double[] square = new double[50 * 50];
        Guarded d = a.Copy();
        Expect.NoAllocation(() =>
        {
            Array.Clear(square);
            var c = new MatrixSpan(square, 50, 50);
            Dense.AddRowGram(a.Span, c);
            Assert.True(Dense.TryCholesky(c));
            Dense.Multiply(c, a.Span, d.Span);
            Dense.SolveUpper(c, d.Span);
        });
    }

    private static void CheckAll(Random random, int size, int other, int third)
    {
        Guarded a = Guarded.Random(random, size, other);
        CheckProducts(random, a, third);
        Guarded gram = CheckGrams(a);
        CheckTriangles(a, gram);
    }

    private static void CheckProducts(Random random, Guarded a, int columns)
    {
        int depth = a.Columns;
        Guarded b = Guarded.Random(random, depth, columns);
        Guarded before = Guarded.Random(random, a.Rows, columns);
        Guarded c = before.Copy();
        Dense.Multiply(a.Span, b.Span, c.Span, -2, add: true);
        c.Matches((i, j) => before[i, j] - (2 * Guarded.Sum(depth, k => a[i, k] * b[k, j])));
        Dense.Multiply(a.Span, b.Span, c.Span);
        c.Matches((i, j) => Guarded.Sum(depth, k => a[i, k] * b[k, j]));
    }

    /// <summary>Returns I + A A', on and above the diagonal.</summary>
    private static Guarded CheckGrams(Guarded a)
    {
        Guarded gram = new(a.Rows, a.Rows, (i, j) => i == j ? 1 : 0);
        Guarded viaColumns = gram.Copy();
        Dense.AddRowGram(a.Span, gram.Span);
        gram.Matches((i, j) => (i == j ? 1 : 0) + Guarded.Sum(a.Columns, k => a[i, k] * a[j, k]), upperOnly: true);
        Dense.AddColumnGram(a.Transposed().Span, viaColumns.Span);
        viaColumns.Matches((i, j) => gram[i, j], upperOnly: true);
        return gram;
    }

    private static void CheckTriangles(Guarded a, Guarded gram)
    {
        int size = a.Rows;
        Guarded u = gram.Copy();
        Assert.True(Dense.TryCholesky(u.Span));
        u.Matches((i, j) => j < i ? 0 : (gram[i, j] - Guarded.Sum(i, k => u[k, i] * u[k, j])) / u[i, i]);

        Guarded x = a.Copy();
        Guarded y = a.Copy();
        Guarded transposed = a.Transposed();
        Guarded coloured = transposed.Copy();
        Dense.SolveUpper(u.Span, x.Span);
        x.Matches((i, j) => (a[i, j] - Guarded.Sum(size, k => k > i ? u[i, k] * x[k, j] : 0)) / u[i, i]);
        Dense.SolveUpperTransposed(u.Span, y.Span);
        y.Matches((i, j) => (a[i, j] - Guarded.Sum(i, k => u[k, i] * y[k, j])) / u[i, i]);
        Dense.MultiplyByUpper(transposed.Span, u.Span, coloured.Span);
        coloured.Matches((i, j) => Guarded.Sum(size, k => transposed[i, k] * u[k, j]));
    }
}
