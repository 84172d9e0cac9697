namespace Fenrir;

/// <summary>
/// Directions in which the posterior is far wider than the smoother metric allows, which sparse tables have. Each
/// direction v adds v v' to the inverse metric, with a momentum of its own: docs/mathematics.md, "Soft directions".
/// </summary>
internal sealed class SoftDirections(int categories)
{
    private readonly double[] sampleMomentum = new double[categories];
    private readonly double[] sampleMove = new double[categories];

    public SoftBlock[] Blocks { get; set; } = [];

    /// <summary>
    /// Draws each direction's momentum. Kicks change it by v'Δp, so it is kept as an offset from v'p.
    /// </summary>
    public void Draw(ref RandomSource random, ReadOnlySpan<double> p)
    {
        foreach (SoftBlock block in Blocks)
        {
            ReadOnlySpan<double> own = PartOf(block, p);
            Variates.Normal(ref random, block.Offsets);
            for (int i = 0; i < block.Offsets.Length; i++)
            {
                block.Offsets[i] -= Elementwise.Dot(block.Directions.Row(i), own);
            }
        }
    }

    /// <summary>Moves the position along each direction.</summary>
    [MethodImpl(Jit.Hot)]
    public void Drift(ReadOnlySpan<double> p, double time, Span<double> position)
    {
        foreach (SoftBlock block in Blocks)
        {
            ReadOnlySpan<double> own = PartOf(block, p);
            if (block.IsOfCategory)
            {
                AddMoves(block, own, time, position.Slice(block.Start, own.Length));
                continue;
            }

            Array.Clear(sampleMove);
            AddMoves(block, own, time, sampleMove);
            for (int d = 0; d < categories; d++)
            {
                position[block.Start + (d * block.Stride)] += sampleMove[d];
            }
        }
    }

    public double Kinetic(ReadOnlySpan<double> p)
    {
        double energy = 0;
        foreach (SoftBlock block in Blocks)
        {
            ReadOnlySpan<double> own = PartOf(block, p);
            for (int i = 0; i < block.Offsets.Length; i++)
            {
                double momentum = Momentum(block, i, own);
                energy += 0.5 * momentum * momentum;
            }
        }

        return energy;
    }

    private static double Momentum(SoftBlock block, int direction, ReadOnlySpan<double> own) =>
        block.Offsets[direction] + Elementwise.Dot(block.Directions.Row(direction), own);

    [MethodImpl(Jit.Hot)]
    private static void AddMoves(SoftBlock block, ReadOnlySpan<double> own, double time, Span<double> target)
    {
        for (int i = 0; i < block.Offsets.Length; i++)
        {
            Elementwise.AddScaled(target, time * Momentum(block, i, own), block.Directions.Row(i));
        }
    }

    private ReadOnlySpan<double> PartOf(SoftBlock block, ReadOnlySpan<double> p)
    {
        if (block.IsOfCategory)
        {
            return p.Slice(block.Start, block.Directions.Columns);
        }

        for (int d = 0; d < categories; d++)
        {
            sampleMomentum[d] = p[block.Start + (d * block.Stride)];
        }

        return sampleMomentum;
    }
}
