namespace Fenrir.Kernels;

/// <summary>
/// Passes over rows of floats that meet rows of doubles. Lengths are multiples of eight, as striped rows' are.
/// </summary>
internal static unsafe class SingleRows
{
    /// <summary>target = x ∘ y, rounded.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<float> y, Span<float> target)
    {
        CheckLengths(x.Length, y.Length, target.Length);
        fixed (double* left = x)
        fixed (
            float* right = y,
                to = target
        )
        {
            if (Jit.Wide)
            {
                Multiply<WideLanes>(x.Length, left, right, to);
            }
            else
            {
                Multiply<PortableLanes>(x.Length, left, right, to);
            }
        }
    }

    /// <summary>z += a x ∘ y.</summary>
    [MethodImpl(Jit.Inline)]
    public static void AddProduct(Span<double> z, double a, ReadOnlySpan<float> x, ReadOnlySpan<float> y)
    {
        CheckLengths(x.Length, y.Length, z.Length);
        fixed (double* sum = z)
        fixed (
            float* left = x,
                right = y
        )
        {
            if (Jit.Wide)
            {
                AddProduct<WideLanes>(z.Length, sum, a, left, right);
            }
            else
            {
                AddProduct<PortableLanes>(z.Length, sum, a, left, right);
            }
        }
    }

    /// <summary>Adds to each column of y the product of a symmetric matrix of its own and that column of x.</summary>
    /// <param name="entries">A row for each entry of the lower triangle, taken row by row.</param>
    /// <param name="x">The vectors.</param>
    /// <param name="y">The sums.</param>
    public static void AddSymmetricProducts(SingleMatrix entries, SingleMatrix x, SingleMatrix y)
    {
        Check.That(
            entries.Rows == x.Rows * (x.Rows + 1) / 2
                && y.Rows == x.Rows
                && entries.Columns == x.Columns
                && y.Columns == x.Columns,
            "The shapes do not match."
        );
        fixed (
            float* entry = entries.Flat,
                from = x.Flat,
                to = y.Flat
        )
        {
            if (Jit.Wide)
            {
                AddSymmetricProducts<WideSingles>(x.Rows, x.Stride, entry, from, to);
            }
            else
            {
                AddSymmetricProducts<PortableSingles>(x.Rows, x.Stride, entry, from, to);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void CheckLengths(int first, int second, int third) =>
        Check.That(
            first % StripedFilter.Stripes == 0 && second == first && third == first,
            "The rows must have one length, a multiple of eight."
        );

    [MethodImpl(Jit.Hot)]
    private static void Multiply<T>(nint length, double* x, float* y, float* target)
        where T : unmanaged, ILanes<T>
    {
        for (nint i = 0; i < length; i += T.Count)
        {
            T.Narrow(target + i, T.Load(x + i) * T.Widen(y + i));
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void AddProduct<T>(nint length, double* z, double a, float* x, float* y)
        where T : unmanaged, ILanes<T>
    {
        for (nint i = 0; i < length; i += T.Count)
        {
            T.Store(z + i, T.Fma(T.Of(a) * T.Widen(x + i), T.Widen(y + i), T.Load(z + i)));
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void AddSymmetricProducts<T>(int size, nint stride, float* entry, float* x, float* y)
        where T : unmanaged, ILanes<T, float>
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++, entry += stride)
            {
                AddProduct<T>(stride, y + (row * stride), entry, x + (column * stride));
                if (column < row)
                {
                    AddProduct<T>(stride, y + (column * stride), entry, x + (row * stride));
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void AddProduct<T>(nint length, float* z, float* x, float* y)
        where T : unmanaged, ILanes<T, float>
    {
        for (nint i = 0; i < length; i += T.Count)
        {
            T.Store(z + i, T.Fma(T.Load(x + i), T.Load(y + i), T.Load(z + i)));
        }
    }
}
