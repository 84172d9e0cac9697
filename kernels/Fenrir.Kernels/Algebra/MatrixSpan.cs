namespace Fenrir.Kernels;

/// <summary>A row-major matrix in memory that the caller owns.</summary>
public readonly ref struct MatrixSpan
{
    /// <summary>
    /// Views <paramref name="data"/> as a matrix whose rows start <paramref name="stride"/> apart; 0 means no padding.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public MatrixSpan(Span<double> data, int rows, int columns, int stride = 0)
    {
        Stride = stride == 0 ? columns : stride;
        Check.That(
            rows >= 0
                && columns >= 0
                && Stride >= columns
                && (rows == 0 || columns == 0 || ((long)(rows - 1) * Stride) + columns <= data.Length),
            "The span is too short for a matrix of that shape."
        );
        Data = data;
        Rows = rows;
        Columns = columns;
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The distance between the starts of rows.</summary>
    public int Stride { get; }

    internal Span<double> Data { get; }

    /// <summary>One element.</summary>
    public ref double this[int row, int column]
    {
        [MethodImpl(Jit.Inline)]
        get => ref Row(row)[column];
    }

    /// <summary>One row.</summary>
    [MethodImpl(Jit.Inline)]
    public Span<double> Row(int row)
    {
        Check.That((uint)row < (uint)Rows, "The row is outside the matrix.");
        return Data.Slice(row * Stride, Columns);
    }

    /// <summary>A block of the matrix, sharing its memory.</summary>
    [MethodImpl(Jit.Inline)]
    public MatrixSpan Block(int row, int column, int rows, int columns)
    {
        Check.That(
            row >= 0 && column >= 0 && rows <= Rows - row && columns <= Columns - column,
            "The block is outside the matrix."
        );
        return new(rows == 0 || columns == 0 ? default : Data[((row * Stride) + column)..], rows, columns, Stride);
    }
}
