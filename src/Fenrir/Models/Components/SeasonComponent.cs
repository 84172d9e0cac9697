namespace Fenrir;

/// <summary>Each harmonic is a pair of states that turns at its own frequency.</summary>
internal sealed class SeasonComponent(string name, double period, int harmonics, Prior? variance)
    : Component(name, Prior.ForVariance(variance, $"{name}.variance"))
{
    public double Period { get; } = Require.Positive(period, $"The period of '{name}'");

    public int Harmonics { get; } = Require.InRange(harmonics, 1, 100, $"The number of harmonics of '{name}'");

    internal override string[] StateNames =>
        [.. Enumerable.Range(1, Harmonics).SelectMany(k => new[] { $"{Name}.cos{k}", $"{Name}.sin{k}" })];

    internal override string[] ParameterNames => [$"{Name}.variance"];

    internal override void Observe(string series, TimePoint time, Covariates covariates, Span<double> f)
    {
        for (int i = 0; i < f.Length; i += 2)
        {
            f[i] = 1;
        }
    }

    internal override void Move(double start, double end, ReadOnlySpan<double> parameters, MatrixSpan g, MatrixSpan w)
    {
        base.Move(start, end, parameters, g, w);
        for (int k = 0; k < Harmonics; k++)
        {
            (double sin, double cos) = double.SinCosPi(2 * (k + 1) * ((end - start) % Period) / Period);
            g[2 * k, 2 * k] = cos;
            g[2 * k, (2 * k) + 1] = sin;
            g[(2 * k) + 1, 2 * k] = -sin;
            g[(2 * k) + 1, (2 * k) + 1] = cos;
        }
    }

    private protected override string Detail() =>
        $" (period {Wording.Show(Period)}, {Wording.Count(Harmonics, "harmonic")})";

    private protected override Prior DefaultPrior(int index, CountTable? counts) => Defaults.SeasonVariance;

    private protected override ImmutableArray<double> DefaultInitialVariances(CountTable? counts) =>
        [Defaults.InitialSeasonVariance];
}
