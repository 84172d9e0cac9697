namespace Fenrir;

/// <summary>The last few moves s and falls y of the gradient, and Nocedal's two-loop recursion over them.</summary>
internal sealed class LbfgsMemory(IObjective objective, int dimension)
{
    /// <summary>The preconditioner does most of the work, so a short memory is enough.</summary>
    private const int Pairs = 8;

    private readonly Matrix moves = new(Pairs, dimension);
    private readonly Matrix falls = new(Pairs, dimension);
    private readonly AlignedBuffer remainder = new(dimension);
    private readonly double[] curvatures = new double[Pairs];
    private readonly double[] weights = new double[Pairs];
    private int stored;

    public void Clear() => stored = 0;

    /// <summary>Keeps s = step × direction and y, whose product s'y is the curvature.</summary>
    public void Add(double step, ReadOnlySpan<double> direction, ReadOnlySpan<double> gradientFall, double curvature)
    {
        int slot = stored % Pairs;
        Elementwise.Scale(step, direction, moves.Row(slot));
        gradientFall.CopyTo(falls.Row(slot));
        curvatures[slot] = curvature;
        stored++;
    }

    /// <summary>Writes the quasi-Newton direction for a gradient.</summary>
    public void Direct(ReadOnlySpan<double> gradient, Span<double> direction)
    {
        double scale = stored > 0 ? PreconditionerScale((stored - 1) % Pairs) : 1;
        int oldest = Math.Max(0, stored - Pairs);
        gradient.CopyTo(remainder.Span);
        for (int pair = stored - 1; pair >= oldest; pair--)
        {
            int slot = pair % Pairs;
            weights[slot] = Elementwise.Dot(moves.Row(slot), remainder.Span) / curvatures[slot];
            Elementwise.AddScaled(remainder.Span, -weights[slot], falls.Row(slot));
        }

        objective.Precondition(remainder.Span, direction);
        Elementwise.Scale(scale, direction, direction);
        for (int pair = oldest; pair < stored; pair++)
        {
            int slot = pair % Pairs;
            double correction = Elementwise.Dot(falls.Row(slot), direction) / curvatures[slot];
            Elementwise.AddScaled(direction, weights[slot] - correction, moves.Row(slot));
        }
    }

    /// <summary>s'y / y'H₀y, which makes H₀ agree with one pair.</summary>
    private double PreconditionerScale(int slot)
    {
        objective.Precondition(falls.Row(slot), remainder.Span);
        return curvatures[slot] / Elementwise.Dot(falls.Row(slot), remainder.Span);
    }
}
