namespace Fenrir.Kernels;

/// <summary>
/// A matrix read one element at a time through two strides, so that its transpose or reversal costs nothing.
/// </summary>
internal readonly unsafe struct Strided(double* start, nint rowStep, nint columnStep)
{
    public readonly double* Start = start;
    public readonly nint RowStep = rowStep;
    public readonly nint ColumnStep = columnStep;

    public double this[nint row, nint column]
    {
        [MethodImpl(Jit.Inline)]
        get => *From(row, column).Start;
    }

    /// <summary>A row-major matrix as it lies.</summary>
    [MethodImpl(Jit.Inline)]
    public static Strided Plain(double* start, nint stride) => new(start, stride, 1);

    /// <summary>The transpose of a row-major matrix.</summary>
    [MethodImpl(Jit.Inline)]
    public static Strided Transposed(double* start, nint stride) => new(start, 1, stride);

    /// <summary>A row-major square read from its last row and column backwards.</summary>
    [MethodImpl(Jit.Inline)]
    public static Strided Reversed(double* start, nint size, nint stride) =>
        new(start + ((size - 1) * (stride + 1)), -stride, -1);

    /// <summary>The part of the matrix whose first element is the given one.</summary>
    [MethodImpl(Jit.Inline)]
    public Strided From(nint row, nint column) =>
        new(Start + (row * RowStep) + (column * ColumnStep), RowStep, ColumnStep);
}
