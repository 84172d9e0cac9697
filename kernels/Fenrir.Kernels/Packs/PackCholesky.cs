namespace Fenrir.Kernels;

/// <summary>A small symmetric system in each lane, and its Cholesky factor L.</summary>
internal sealed unsafe class PackCholesky<T>(int mostRows)
    where T : unmanaged, IPack<T>
{
    /// <summary>The lower triangle, with room for tiles that overrun it.</summary>
    public Sheet<T> Entries { get; } = new(mostRows + 2, mostRows + 2);

    public int Size { get; private set; }

    /// <summary>Factors the leading rows, and returns the log determinant. A lane that fails is left NaN.</summary>
    [MethodImpl(Jit.Hot)]
    public T Factor(int size)
    {
        Size = size;
        var determinant = new LogProduct<T>();
        for (int j = 0; j < size; j++)
        {
            T* pivotRow = Entries[j];
            T pivot = pivotRow[j] - Dot(pivotRow, pivotRow, j);
            determinant.Multiply(pivot);

            // The diagonal holds reciprocals.
            T inverse = T.Of(1) / T.Sqrt(pivot);
            pivotRow[j] = inverse;
            for (int i = j + 1; i < size; i++)
            {
                T* row = Entries[i];
                row[j] = (row[j] - Dot(row, pivotRow, j)) * inverse;
            }
        }

        return determinant.Log(size);
    }

    /// <summary>
    /// Integrates out the first of some rows. The Schur complement of the rest becomes the leading rows.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Eliminate(int first, int size)
    {
        Factor(first);
        for (int i = first; i < size; i++)
        {
            T* row = Entries[i];
            Down(row);
            for (int j = first; j <= i; j++)
            {
                row[j] -= Dot(row, Entries[j], first);
            }
        }

        for (int i = first; i < size; i++)
        {
            PackProducts<T>.Copy(Entries[i] + first, Entries[i - first], i - first + 1);
        }
    }

    /// <summary>Gives every lane the factor L = U'.</summary>
    public void SetFromUpper(MatrixSpan upper)
    {
        Size = upper.Rows;
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                Entries[i][j] = T.Of(i == j ? 1 / upper[i, i] : upper[j, i]);
            }
        }
    }

    /// <summary>b ← L⁻¹ b.</summary>
    [MethodImpl(Jit.Hot)]
    public void Down(T* b)
    {
        for (int i = 0; i < Size; i++)
        {
            T* row = Entries[i];
            b[i] = (b[i] - Dot(row, b, i)) * row[i];
        }
    }

    /// <summary>b ← L'⁻¹ b.</summary>
    [MethodImpl(Jit.Hot)]
    public void Up(T* b)
    {
        for (int i = Size - 1; i >= 0; i--)
        {
            T* row = Entries[i];
            T solved = b[i] * row[i];
            b[i] = solved;
            for (int k = 0; k < i; k++)
            {
                b[k] = T.Fma(-solved, row[k], b[k]);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T Dot(T* a, T* b, int length) => PackProducts<T>.Dot(a, b, length);
}
