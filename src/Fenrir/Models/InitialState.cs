namespace Fenrir;

/// <summary>Θ₀ ~ MatrixNormal(Mean, Variance, Σ), with both row-major.</summary>
internal sealed record InitialState(int States, double[] Mean, double[] Variance)
{
    /// <summary>
    /// The states whose variance is not in <see cref="Variance"/>, but follows from an initial scale.
    /// </summary>
    public ImmutableArray<(int State, int Parameter)> Scaled { get; init; } = [];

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
