namespace Fenrir;

/// <summary>η ~ N(f, Φ), with Φ⁻¹ = Precision / Scale so that one precision of Σ serves every q.</summary>
internal readonly ref struct NormalForecast(ReadOnlySpan<double> mean, double scale, Matrix precision)
{
    public ReadOnlySpan<double> Mean { get; } = mean;

    public double Scale { get; } = scale;

    public Matrix Precision { get; } = precision;
}
