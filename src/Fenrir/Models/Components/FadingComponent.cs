namespace Fenrir;

/// <summary>A first-order autoregression with a positive coefficient, which has an exact form at any gap.</summary>
internal sealed class FadingComponent(string name, Prior? coefficient, Prior? variance)
    : Component(
        name,
        Prior.ForVariance(variance, $"{name}.variance"),
        Prior.ForFraction(coefficient, $"{name}.coefficient")
    )
{
    internal override string[] StateNames => [Name];

    internal override Parameter[] Parameters =>
        [new(Name, ParameterKind.Variance), new(Name, ParameterKind.Coefficient)];

    internal override void Move(double start, double end, ReadOnlySpan<double> parameters, MatrixSpan g, MatrixSpan w)
    {
        // The sum of φ²ᵏ, through tanh so that nothing cancels as φ nears 1.
        double variance = parameters[0];
        double coefficient = parameters[1];
        double rate = -Math.Log(coefficient);
        double length = end - start;
        double whole = Math.Tanh(rate * length);
        double single = Math.Tanh(rate);
        g[0, 0] = Math.Pow(coefficient, length);
        w[0, 0] = variance * (rate == 0 ? length : whole * (1 + single) / (single * (1 + whole)));
    }

    private protected override Prior DefaultPrior(int index) =>
        index == 0 ? Defaults.LevelVariance : Defaults.Persistence;

    internal override double[] UsualInitialVariances => [Defaults.InitialDisturbanceVariance];
}
