namespace Fenrir;

/// <summary>
/// The soft directions of every sample: docs/mathematics.md, "A low-rank correction". Sample t has the rows of Q_t B
/// D_t, where the factors B are shared and D_t is diagonal, so all samples together cost two thin products.
/// </summary>
/// <param name="factors">B: a row of D logits for each factor.</param>
/// <param name="scales">The diagonal of each D_t, striped as the logits are.</param>
/// <param name="mixtures">Q_t, for each slot. Null where it has no direction.</param>
internal sealed class SampleCorrection(Matrix factors, Matrix scales, Matrix?[] mixtures)
{
    private readonly Matrix factorColumns = Transposed(factors);

    /// <summary>The lower triangle of each Q_t'Q_t, row by row, with a column for each slot.</summary>
    private readonly Matrix widenings = Widenings(factors.Rows, mixtures);

    /// <summary>Q_t' offset_t, with a column for each slot.</summary>
    private readonly Matrix pushes = new(factors.Rows, scales.Columns);
    private readonly Matrix moves = new(factors.Rows, scales.Columns);
    private readonly Matrix cells = new(scales.Rows, scales.Columns);
    private readonly Matrix byFactor = new(factors.Rows, scales.Columns);
    private readonly Matrix bySlot = new(scales.Columns, factors.Rows);
    private readonly double[] noise = new double[factors.Rows];

    /// <summary>For each slot, its directions' momenta less v'p, which kicks leave as they are.</summary>
    private readonly Matrix offsets = new(scales.Columns, factors.Rows);

    /// <inheritdoc cref="LowRankCorrection.Draw"/>
    public void Draw(ref RandomSource random, ReadOnlySpan<double> p, double keep)
    {
        ProjectBySlot(p);
        double renew = Math.Sqrt(1 - (keep * keep));
        for (int slot = 0; slot < mixtures.Length; slot++)
        {
            Variates.Normal(ref random, noise.AsSpan(0, Directions(slot)));
            for (int i = 0; i < Directions(slot); i++)
            {
                double fresh = noise[i] - Along(slot, i);
                offsets[slot, i] = (keep * offsets[slot, i]) + (renew * fresh);
            }

            Span<double> push = bySlot.Row(slot);
            push.Clear();
            for (int i = 0; i < Directions(slot); i++)
            {
                Elementwise.AddScaled(push, offsets[slot, i], mixtures[slot]!.Row(i));
            }
        }

        Matrix.Transpose(bySlot.Span, pushes.Span);
    }

    /// <summary>Gives each sample the velocity D_t B'Q_t'(offset_t + Q_t B D_t p_t).</summary>
    [MethodImpl(Jit.Hot)]
    public void Drift(ReadOnlySpan<double> p, double time, Span<double> position)
    {
        Project(p);
        pushes.Flat.CopyTo(moves.Flat);
        int entry = 0;
        for (int row = 0; row < factors.Rows; row++)
        {
            for (int column = 0; column < row; column++, entry++)
            {
                Elementwise.AddProduct(moves.Row(row), 1, widenings.Row(entry), byFactor.Row(column));
                Elementwise.AddProduct(moves.Row(column), 1, widenings.Row(entry), byFactor.Row(row));
            }

            Elementwise.AddProduct(moves.Row(row), 1, widenings.Row(entry++), byFactor.Row(row));
        }

        Dense.Multiply(factorColumns.Span, moves.Span, cells.Span);
        Elementwise.AddProduct(position, time, scales.Flat, cells.Flat);
    }

    public double Kinetic(ReadOnlySpan<double> p)
    {
        ProjectBySlot(p);
        double energy = 0;
        for (int slot = 0; slot < mixtures.Length; slot++)
        {
            for (int i = 0; i < Directions(slot); i++)
            {
                double momentum = offsets[slot, i] + Along(slot, i);
                energy += 0.5 * momentum * momentum;
            }
        }

        return energy;
    }

    private static Matrix Transposed(Matrix source)
    {
        var target = new Matrix(source.Columns, source.Rows);
        Matrix.Transpose(source.Span, target.Span);
        return target;
    }

    private static Matrix Widenings(int size, Matrix?[] mixtures)
    {
        var entries = new Matrix(size * (size + 1) / 2, mixtures.Length);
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
                    entries[entry++, slot] = square[column, row];
                }
            }
        }

        return entries;
    }

    private int Directions(int slot) => mixtures[slot]?.Rows ?? 0;

    /// <summary>After <see cref="ProjectBySlot"/>: v'p for one of a slot's directions.</summary>
    private double Along(int slot, int direction) => Elementwise.Dot(mixtures[slot]!.Row(direction), bySlot.Row(slot));

    /// <summary>Leaves B D_t p_t in each slot's row of <see cref="bySlot"/>.</summary>
    private void ProjectBySlot(ReadOnlySpan<double> p)
    {
        Project(p);
        Matrix.Transpose(byFactor.Span, bySlot.Span);
    }

    /// <summary>Leaves B D_t p_t in each slot's column of <see cref="byFactor"/>.</summary>
    private void Project(ReadOnlySpan<double> p)
    {
        Elementwise.Multiply(1, scales.Flat, p, cells.Flat);
        Dense.Multiply(factors.Span, cells.Span, byFactor.Span);
    }
}
