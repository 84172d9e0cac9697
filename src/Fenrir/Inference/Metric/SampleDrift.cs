namespace Fenrir;

/// <summary>
/// The velocity that <see cref="SampleDirections"/> give each sample, D_t B'Q_t'(offset_t + Q_t B D_t p_t), in single
/// precision. Rounding is an odd function, so the integrator stays reversible and the acceptance test exact.
/// </summary>
internal sealed class SampleDrift
{
    private readonly SingleMatrix factors;
    private readonly SingleMatrix factorColumns;
    private readonly SingleMatrix scales;

    /// <summary>The lower triangle of each Q_t'Q_t, with a column for each slot.</summary>
    private readonly SingleMatrix widenings;

    /// <summary>Q_t' offset_t, with a column for each slot.</summary>
    private readonly SingleMatrix pushes;
    private readonly SingleMatrix cells;
    private readonly SingleMatrix projected;
    private readonly SingleMatrix moves;

    public SampleDrift(Matrix factors, Matrix scales, Matrix?[] mixtures)
    {
        var columns = new Matrix(factors.Columns, factors.Rows);
        Matrix.Transpose(factors.Span, columns.Span);
        this.factors = Rounded(factors);
        factorColumns = Rounded(columns);
        this.scales = Rounded(scales);
        widenings = Widenings(factors.Rows, mixtures);
        cells = new SingleMatrix(scales.Rows, scales.Columns);
        pushes = new SingleMatrix(factors.Rows, scales.Columns);
        projected = new SingleMatrix(factors.Rows, scales.Columns);
        moves = new SingleMatrix(factors.Rows, scales.Columns);
    }

    public void SetPushes(Matrix values) => pushes.Load(values.Span);

    [MethodImpl(Jit.Hot)]
    public void Apply(ReadOnlySpan<double> p, double time, Span<double> position)
    {
        int slots = cells.Columns;
        for (int d = 0; d < cells.Rows; d++)
        {
            SingleRows.Multiply(p.Slice(d * slots, slots), scales.Row(d), cells.Row(d));
        }

        SingleDense.Multiply(factors, cells, projected);
        pushes.Flat.CopyTo(moves.Flat);
        SingleRows.AddSymmetricProducts(widenings, projected, moves);
        SingleDense.Multiply(factorColumns, moves, cells);
        for (int d = 0; d < cells.Rows; d++)
        {
            SingleRows.AddProduct(position.Slice(d * slots, slots), time, scales.Row(d), cells.Row(d));
        }
    }

    private static SingleMatrix Rounded(Matrix source)
    {
        var target = new SingleMatrix(source.Rows, source.Columns);
        target.Load(source.Span);
        return target;
    }

    private static SingleMatrix Widenings(int size, Matrix?[] mixtures)
    {
        var entries = new SingleMatrix(size * (size + 1) / 2, mixtures.Length);
        var square = new Matrix(size, size);
        for (int slot = 0; slot < mixtures.Length; slot++)
        {
            if (mixtures[slot] is not { } mixture)
            {
                continue;
            }

            square.Flat.Clear();
            Dense.AddColumnGram(mixture.Span, square.Span);
            int entry = 0;
            for (int row = 0; row < size; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    entries.Row(entry++)[slot] = (float)square[column, row];
                }
            }
        }

        return entries;
    }
}
