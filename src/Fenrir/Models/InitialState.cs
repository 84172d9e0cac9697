namespace Fenrir;

/// <summary>Θ₀ ~ MatrixNormal(Mean, Variance, Σ), with both row-major.</summary>
internal sealed record InitialState(int States, double[] Mean, double[] Variance)
{
    /// <summary>
    /// The states whose variance is not in <see cref="Variance"/>, but follows from an initial scale.
    /// </summary>
    public ImmutableArray<(int State, int Parameter)> Scaled { get; init; } = [];

    /// <summary>
    /// That of some states, given that C₀ is diagonal and M₀ is 0. With none, that of one state at 0.
    /// </summary>
    public InitialState DiagonalPart(int[] kept, int ratios)
    {
        int size = Math.Max(1, kept.Length);
        double[] variance = new double[size * size];
        foreach ((int place, int state) in kept.Index())
        {
            variance[place * (size + 1)] = Variance[state * (States + 1)];
        }

        IEnumerable<(int, int)> scaled = Scaled
            .Where(entry => kept.Contains(entry.State))
            .Select(entry => (Array.IndexOf(kept, entry.State), entry.Parameter));
        return new InitialState(size, new double[size * ratios], variance) { Scaled = [.. scaled] };
    }

    /// <summary>Writes C₀.</summary>
    public void WriteVariance(ParameterLayout layout, ReadOnlySpan<double> parameters, Span<double> target)
    {
        Variance.CopyTo(target);
        foreach ((int state, int parameter) in Scaled)
        {
            target[(state * States) + state] = parameters[parameter] / layout.ScaleIn(parameters);
        }
    }
}
