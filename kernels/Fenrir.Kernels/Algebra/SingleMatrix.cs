using System.Runtime.InteropServices;

namespace Fenrir.Kernels;

/// <summary>A zeroed row-major workspace of floats whose rows start on cache lines.</summary>
internal sealed class SingleMatrix
{
    private const int FloatsInLine = 16;

    private readonly AlignedBuffer buffer;

    public SingleMatrix(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        Stride = (columns + FloatsInLine - 1) & -FloatsInLine;
        buffer = new AlignedBuffer(checked(rows * Stride) / 2);
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    /// <summary>Every element, padding included.</summary>
    public Span<float> Flat
    {
        [MethodImpl(Jit.Inline)]
        get => MemoryMarshal.Cast<double, float>(buffer.Span);
    }

    [MethodImpl(Jit.Inline)]
    public Span<float> Row(int row) => Flat.Slice(row * Stride, Columns);

    public void SetIdentity()
    {
        Flat.Clear();
        for (int i = 0; i < Rows; i++)
        {
            Row(i)[i] = 1;
        }
    }

    /// <summary>Becomes the source, rounded.</summary>
    [MethodImpl(Jit.Hot)]
    public void Load(MatrixSpan source)
    {
        Check.That(source.Rows == Rows && source.Columns == Columns, "The shapes do not match.");
        for (int i = 0; i < Rows; i++)
        {
            Narrowing.Round(source.Row(i), Row(i));
        }
    }

    /// <summary>target += this, on and above the diagonal.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddUpperTo(MatrixSpan target)
    {
        Check.That(target.Rows == Rows && target.Columns == Columns, "The shapes do not match.");
        for (int i = 0; i < Rows; i++)
        {
            Span<double> upper = target.Row(i)[i..];
            Narrowing.Widen(Row(i)[i..], upper, upper);
        }
    }
}
