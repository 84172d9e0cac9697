namespace Fenrir;

/// <summary>
/// The posterior of some parameters given η and the others, on their unbounded scales: docs/mathematics.md, "The
/// collapsed step". Evaluating it at a point leaves that point set in the chain's density.
/// </summary>
/// <param name="state">The chain.</param>
/// <param name="moved">The places of the parameters.</param>
internal class ParameterPosterior(ChainState state, int[] moved) : ILogDensity
{
    private readonly Prior[] priors = Array.ConvertAll(moved, i => state.Problem.Space.Parameters.Priors[i]);
    private readonly double[] values = [.. state.Density.Parameters];

    public int Size => moved.Length;

    /// <summary>The coordinates that trade drift against noise, each with the centre of its prior.</summary>
    public IEnumerable<(int Coordinate, double Centre)> StateVariances =>
        from i in Enumerable.Range(0, Size)
        where state.Problem.Space.Parameters.IsStateVariance(moved[i])
        select (i, priors[i].ToUnbounded(priors[i].Centre));

    /// <summary>A point near the centre of the priors, which sets a chain apart from the others.</summary>
    public double[] ScatteredStart(ref RandomSource random)
    {
        double[] point = new double[Size];
        for (int i = 0; i < Size; i++)
        {
            point[i] = priors[i].ToUnbounded(priors[i].Centre) + random.NextUniform() - 0.5;
        }

        return point;
    }

    public virtual double At(ReadOnlySpan<double> point)
    {
        double logPrior = 0;
        for (int i = 0; i < Size; i++)
        {
            logPrior += priors[i].LogDensity(point[i]);
        }

        if (!double.IsFinite(logPrior))
        {
            return double.NaN;
        }

        Set(point);
        return logPrior + state.Density.LogPrior(state.Logits.Flat);
    }

    public void Set(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < Size; i++)
        {
            values[moved[i]] = priors[i].FromUnbounded(point[i]);
        }

        state.Density.SetParameters(values);
    }

    /// <summary>Takes up what other moves have changed since the point was last set.</summary>
    public void Refresh(Span<double> point)
    {
        ReadOnlySpan<double> current = state.Density.Parameters;
        for (int i = 0; i < Size; i++)
        {
            if (current[moved[i]] != values[moved[i]])
            {
                point[i] = priors[i].ToUnbounded(current[moved[i]]);
            }
        }

        current.CopyTo(values);
    }
}
