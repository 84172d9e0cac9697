namespace Fenrir.Kernels.Tests;

public class SingleDenseTests
{
    /// <summary>Some units in the last place of a float, for sums of up to 700 terms.</summary>
    private const double Tolerance = 1e-5;

    [Fact]
    public void Every_small_shape_equals_the_definition()
    {
        var random = new Random(1);
        for (int size = 1; size <= 36; size++)
        {
            for (int other = 1; other <= 70; other++)
            {
                CheckAll(random, size, other);
            }
        }
    }

    [Theory]
    [InlineData(87, 129)]
    [InlineData(89, 63)]
    [InlineData(131, 145)]
    [InlineData(20, 700)]
    [InlineData(490, 9)]
    public void Shapes_past_each_block_size_equal_the_definition(int size, int other) =>
        CheckAll(new Random(2), size, other);

    [Fact]
    public void Rounding_and_widening_equal_their_definitions_at_every_size()
    {
        var random = new Random(3);
        for (int size = 1; size <= 40; size++)
        {
            Guarded source = Guarded.Random(random, size, size);
            Guarded sum = source.Copy();
            Rounded(source).AddUpperTo(sum.Span);
            sum.Matches((i, j) => source[i, j] + (j >= i ? (float)source[i, j] : 0), tolerance: 0);
        }
    }

    [Fact]
    public void Wrong_shapes_are_refused()
    {
        var wide = new SingleMatrix(2, 3);
        var square = new SingleMatrix(2, 2);
        Assert.Throws<ArgumentException>(() => SingleDense.Multiply(wide, wide, square));
        Assert.Throws<ArgumentException>(() => SingleDense.RowGram(square, wide));
        Assert.Throws<ArgumentException>(() => SingleDense.ColumnGram(wide, square));
        Assert.Throws<ArgumentException>(() => SingleDense.SolveFactored(wide, square));
    }

    private static void CheckAll(Random random, int size, int other)
    {
        Guarded a = Guarded.Random(random, size, other);
        Guarded square = Guarded.Random(random, size, size);
        SingleMatrix product = Rounded(a);
        SingleDense.Multiply(Rounded(square), Rounded(a), product);
        Widened(product).Matches((i, j) => Guarded.Sum(size, k => square[i, k] * a[k, j]), tolerance: Tolerance);

        double Gram(int i, int j) => Guarded.Sum(other, k => a[i, k] * a[j, k]);
        SingleMatrix gram = Rounded(square);
        SingleDense.RowGram(Rounded(a), gram);
        UpperOf(gram).Matches(Gram, upperOnly: true, Tolerance);
        gram = Rounded(square);
        SingleDense.ColumnGram(Rounded(a.Transposed()), gram);
        Widened(gram).Matches(Gram, upperOnly: true, Tolerance);

        // Solving U'U X = U'U A must give A back.
        Guarded u = new(size, size, (i, j) => i == j ? 1.5 + square[i, i] : square[i, j] / Math.Sqrt(size));
        Guarded once = new(size, other, (i, j) => Guarded.Sum(size, k => k >= i ? u[i, k] * a[k, j] : 0));
        SingleMatrix x = Rounded(new Guarded(size, other, (i, j) => Guarded.Sum(i + 1, k => u[k, i] * once[k, j])));
        SingleDense.SolveFactored(Rounded(u), x);
        Widened(x).Matches((i, j) => a[i, j], tolerance: Tolerance);
    }

    /// <summary>With NaN in the padding, which spoils any result that reads it.</summary>
    private static SingleMatrix Rounded(Guarded source)
    {
        var matrix = new SingleMatrix(source.Rows, source.Columns);
        matrix.Flat.Fill(float.NaN);
        matrix.Load(source.Span);
        return matrix;
    }

    /// <summary>Also checks that the padding was not written.</summary>
    private static Guarded Widened(SingleMatrix source)
    {
        Assert.Equal(source.Rows * source.Columns, source.Flat.ToArray().Count(x => !float.IsNaN(x)));
        return new Guarded(source.Rows, source.Columns, (i, j) => source.Row(i)[j]);
    }

    private static Guarded UpperOf(SingleMatrix source) =>
        new(source.Rows, source.Columns, (i, j) => j >= i ? source.Row(i)[j] : 0);
}
