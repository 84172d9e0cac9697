namespace Fenrir.Kernels;

/// <summary>Moves rows between the doubles that are computed and the unpadded floats that are kept.</summary>
internal static unsafe class Narrowing
{
    /// <summary>Keeps each row of logits as log-ratios against its last entry, less a centre.</summary>
    public static void PackRatios(MatrixSpan logits, MatrixSpan centre, Span<float> target)
    {
        Check.That(
            centre.Rows == logits.Rows
                && centre.Columns == logits.Columns - 1
                && target.Length == centre.Rows * centre.Columns,
            "The shapes do not match."
        );
        fixed (
            double* source = logits.Data,
                origin = centre.Data
        )
        fixed (float* packed = target)
        {
            Pack(centre.Rows, centre.Columns, source, logits.Stride, origin, centre.Stride, packed);
        }
    }

    /// <summary>Keeps the rows as they are.</summary>
    public static void Pack(MatrixSpan rows, Span<float> target)
    {
        Check.That(target.Length == rows.Rows * rows.Columns, "The shapes do not match.");
        fixed (double* source = rows.Data)
        fixed (float* packed = target)
        {
            Pack(rows.Rows, rows.Columns, source, rows.Stride, centre: null, centreStride: 0, packed);
        }
    }

    /// <summary>target = packed + centre.</summary>
    public static void Unpack(ReadOnlySpan<float> packed, MatrixSpan centre, MatrixSpan target)
    {
        Check.That(
            centre.Rows == target.Rows
                && centre.Columns == target.Columns
                && packed.Length == centre.Rows * centre.Columns,
            "The shapes do not match."
        );
        fixed (
            double* rows = target.Data,
                origin = centre.Data
        )
        fixed (float* source = packed)
        {
            if (Jit.Wide)
            {
                Unpack<WideLanes>(target.Rows, target.Columns, source, origin, centre.Stride, rows, target.Stride);
            }
            else
            {
                Unpack<PortableLanes>(target.Rows, target.Columns, source, origin, centre.Stride, rows, target.Stride);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Pack(
        int rows,
        int columns,
        double* source,
        nint stride,
        double* centre,
        nint centreStride,
        float* target
    )
    {
        if (Jit.Wide)
        {
            Pack<WideLanes>(rows, columns, source, stride, centre, centreStride, target);
        }
        else
        {
            Pack<PortableLanes>(rows, columns, source, stride, centre, centreStride, target);
        }
    }

    /// <summary>With a centre, each source row has one more entry, the reference, which is taken off too.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Pack<T>(
        int rows,
        int columns,
        double* source,
        nint stride,
        double* centre,
        nint centreStride,
        float* target
    )
        where T : unmanaged, ILanes<T>
    {
        for (; rows > 0; rows--, source += stride, centre += centreStride, target += columns)
        {
            double reference = centre == null ? 0 : source[columns];
            int j = 0;
            for (; j <= columns - T.Count; j += T.Count)
            {
                T value = T.Load(source + j);
                T.Narrow(target + j, centre == null ? value : value - T.Of(reference) - T.Load(centre + j));
            }

            for (; j < columns; j++)
            {
                target[j] = (float)(centre == null ? source[j] : source[j] - reference - centre[j]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Unpack<T>(
        int rows,
        int columns,
        float* source,
        double* centre,
        nint centreStride,
        double* target,
        nint stride
    )
        where T : unmanaged, ILanes<T>
    {
        for (; rows > 0; rows--, source += columns, centre += centreStride, target += stride)
        {
            int j = 0;
            for (; j <= columns - T.Count; j += T.Count)
            {
                T.Store(target + j, T.Widen(source + j) + T.Load(centre + j));
            }

            for (; j < columns; j++)
            {
                target[j] = source[j] + centre[j];
            }
        }
    }
}
