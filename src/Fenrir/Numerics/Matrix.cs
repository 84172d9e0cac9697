using System.Runtime.InteropServices;

namespace Fenrir;

/// <summary>A zeroed row-major workspace whose rows start on cache lines.</summary>
internal sealed class Matrix
{
    private const int DoublesInLine = 8;

    private readonly AlignedBuffer buffer;

    public Matrix(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        Stride = (columns + DoublesInLine - 1) & -DoublesInLine;
        buffer = new AlignedBuffer(checked(rows * Stride));
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    /// <summary>Every element, padding included.</summary>
    public Span<double> Flat => buffer.Span;

    public MatrixSpan Span
    {
        [MethodImpl(Jit.Inline)]
        get => new(buffer.Span, Rows, Columns, Stride);
    }

    /// <summary>The matrix with its padding as further columns, for passes that are quicker on whole vectors.</summary>
    public MatrixSpan Padded
    {
        [MethodImpl(Jit.Inline)]
        get => new(buffer.Span, Rows, Stride);
    }

    public ref double this[int row, int column]
    {
        [MethodImpl(Jit.Inline)]
        get => ref buffer.Span[(row * Stride) + column];
    }

    public static Span<double> Flatten(double[,] array) =>
        MemoryMarshal.CreateSpan(
            ref Unsafe.As<byte, double>(ref MemoryMarshal.GetArrayDataReference(array)),
            array.Length
        );

    public static MatrixSpan View(double[,] array) => new(Flatten(array), array.GetLength(0), array.GetLength(1));

    public static double[,] ToArray(MatrixSpan source)
    {
        double[,] array = new double[source.Rows, source.Columns];
        Copy(source, View(array));
        return array;
    }

    [MethodImpl(Jit.Hot)]
    public static void Copy(MatrixSpan source, MatrixSpan target)
    {
        for (int i = 0; i < source.Rows; i++)
        {
            source.Row(i).CopyTo(target.Row(i));
        }
    }

    /// <summary>Writes each row of the source as a column of the target.</summary>
    public static unsafe void Transpose(MatrixSpan source, MatrixSpan target)
    {
        Check.That(target.Rows >= source.Columns && target.Columns >= source.Rows, "The target is too small.");
        fixed (
            double* from = source.Data,
                to = target.Data
        )
        {
            Transposing.Copy(source.Rows, source.Columns, from, source.Stride, to, target.Stride);
        }
    }

    /// <summary>The transpose as a new array.</summary>
    public static double[,] ToTransposedArray(MatrixSpan source)
    {
        double[,] array = new double[source.Columns, source.Rows];
        Transpose(source, View(array));
        return array;
    }

    [MethodImpl(Jit.Inline)]
    public Span<double> Row(int row) => buffer.Span.Slice(row * Stride, Columns);

    /// <summary>Some rows in a run.</summary>
    [MethodImpl(Jit.Inline)]
    public MatrixSpan RowRange(int first, int count) => Span.Block(first, 0, count, Columns);

    public Matrix Copy()
    {
        var copy = new Matrix(Rows, Columns);
        Flat.CopyTo(copy.Flat);
        return copy;
    }

    [MethodImpl(Jit.Hot)]
    public void SumRows(Span<double> sum)
    {
        sum.Clear();
        for (int i = 0; i < Rows; i++)
        {
            Elementwise.AddScaled(sum, 1, Row(i));
        }
    }

    [MethodImpl(Jit.Hot)]
    public void AddToRows(double weight, ReadOnlySpan<double> vector)
    {
        for (int i = 0; i < Rows; i++)
        {
            Elementwise.AddScaled(Row(i), weight, vector);
        }
    }

    public double Trace()
    {
        double sum = 0;
        for (int i = 0; i < Rows; i++)
        {
            sum += this[i, i];
        }

        return sum;
    }

    public void SetIdentity(double diagonal = 1)
    {
        Flat.Clear();
        for (int i = 0; i < Rows; i++)
        {
            this[i, i] = diagonal;
        }
    }

    /// <summary>Fills the lower triangle from the upper.</summary>
    [MethodImpl(Jit.Hot)]
    public void Mirror()
    {
        for (int i = 1; i < Rows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                this[i, j] = this[j, i];
            }
        }
    }

    /// <summary>Becomes (U'U)⁻¹.</summary>
    public void SetInverse(MatrixSpan upper)
    {
        SetIdentity();
        Dense.SolveUpperTransposed(upper, Padded);
        Dense.SolveUpper(upper, Padded);
    }
}
