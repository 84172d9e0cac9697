namespace Fenrir.Kernels;

/// <summary>Products of packs with each other, and with a table of numbers that all lanes share.</summary>
internal static unsafe class PackProducts<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>The sums that are kept in registers at a time. A result needs room for a multiple of it.</summary>
    public const int Tile = 9;

    /// <summary>So many rows of a tile stay in the first-level cache.</summary>
    public const int Band = 48;

    [MethodImpl(Jit.Inline)]
    public static T Dot(T* a, T* b, nint length)
    {
        T sum = default;
        for (nint i = 0; i < length; i++)
        {
            sum = T.Fma(a[i], b[i], sum);
        }

        return sum;
    }

    [MethodImpl(Jit.Inline)]
    public static void AddScaled(T* target, T weight, T* source, nint length)
    {
        for (nint i = 0; i < length; i++)
        {
            target[i] = T.Fma(weight, source[i], target[i]);
        }
    }

    [MethodImpl(Jit.Inline)]
    public static void Copy(T* source, T* target, int length) =>
        new Span<T>(source, length).CopyTo(new Span<T>(target, length));

    /// <summary>target[r] += sign × Σ weights[k] × table[r, k].</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddCombination(T* table, int rows, int columns, T* weights, double sign, T* target)
    {
        T factor = T.Of(sign);
        for (nint r = 0, place = 0; r < rows; r += 4, place += 4 * columns)
        {
            T s0 = default,
                s1 = default,
                s2 = default,
                s3 = default;
            for (nint k = 0; k < columns; k++)
            {
                // The last rows may be read past the table's end, which is why a table has three to spare.
                T weight = weights[k];
                s0 = T.Fma(weight, T.At(table, place + k), s0);
                s1 = T.Fma(weight, T.At(table, place + columns + k), s1);
                s2 = T.Fma(weight, T.At(table, place + (2 * columns) + k), s2);
                s3 = T.Fma(weight, T.At(table, place + (3 * columns) + k), s3);
            }

            target[r] = T.Fma(factor, s0, target[r]);
            if (r + 1 < rows)
            {
                target[r + 1] = T.Fma(factor, s1, target[r + 1]);
            }

            if (r + 2 < rows)
            {
                target[r + 2] = T.Fma(factor, s2, target[r + 2]);
            }

            if (r + 3 < rows)
            {
                target[r + 3] = T.Fma(factor, s3, target[r + 3]);
            }
        }
    }

    /// <summary>Room for a table, with what its kernels read past the end.</summary>
    public static Sheet<T> NewTable(int rows, int columns) => new(PackMath<T>.Blocks((rows + 3) * columns));

    /// <summary>result[k] = Σ values[r] × table[r, k].</summary>
    [MethodImpl(Jit.Hot)]
    public static void Project(T* table, int rows, int columns, T* values, T* result)
    {
        for (nint k = 0; k < columns; k += Tile, result += Tile)
        {
            var tile = default(PackTile<T>);
            for (nint r = 0, place = k; r < rows; r++, place += columns)
            {
                tile.Add(values[r], table, place);
            }

            tile.Store(result);
        }
    }

    /// <summary>Adds the lower triangle of E'E, where E is so many rows of packs, in tiles of 3 × 3.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddGram(T* entries, int rows, int columns, Sheet<T> gram)
    {
        for (int i = 0; i < columns; i += 3)
        {
            for (int j = 0; j <= i; j += 3)
            {
                AddTile(entries + i, entries + j, rows, columns, gram[i] + j, gram.Stride);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void AddTile(T* left, T* right, int rows, nint columns, T* top, nint stride)
    {
        T* middle = top + stride;
        T* bottom = middle + stride;
        T s0 = top[0],
            s1 = top[1],
            s2 = top[2];
        T s3 = middle[0],
            s4 = middle[1],
            s5 = middle[2];
        T s6 = bottom[0],
            s7 = bottom[1],
            s8 = bottom[2];
        for (; rows > 0; rows--, left += columns, right += columns)
        {
            T b0 = right[0],
                b1 = right[1],
                b2 = right[2];
            (s0, s1, s2) = (T.Fma(left[0], b0, s0), T.Fma(left[0], b1, s1), T.Fma(left[0], b2, s2));
            (s3, s4, s5) = (T.Fma(left[1], b0, s3), T.Fma(left[1], b1, s4), T.Fma(left[1], b2, s5));
            (s6, s7, s8) = (T.Fma(left[2], b0, s6), T.Fma(left[2], b1, s7), T.Fma(left[2], b2, s8));
        }

        (top[0], top[1], top[2]) = (s0, s1, s2);
        (middle[0], middle[1], middle[2]) = (s3, s4, s5);
        (bottom[0], bottom[1], bottom[2]) = (s6, s7, s8);
    }
}
