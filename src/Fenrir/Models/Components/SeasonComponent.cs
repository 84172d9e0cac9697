namespace Fenrir;

/// <summary>Each harmonic is a pair of states that turns at its own frequency.</summary>
internal sealed class SeasonComponent : Component
{
    private const int MostHarmonics = 100;

    public SeasonComponent(string name, double period, int harmonics, Prior? variance)
        : base(name, Prior.ForVariance(variance, $"{name}.variance"))
    {
        Period = Require.Positive(period, $"The period of '{name}'");
        Harmonics = Require.InRange(harmonics, 1, MostHarmonics, $"The number of harmonics of '{name}'");
    }

    /// <summary>In steps. Beside a duration it means nothing until the step is settled.</summary>
    public double Period { get; private set; }

    /// <summary>The period as a length of time, if it was given so.</summary>
    public TimeStep? Duration { get; init; }

    public int Harmonics { get; private set; }

    internal override string[] StateNames =>
        [.. Enumerable.Range(1, Harmonics).SelectMany(k => new[] { $"{Name}.cos{k}", $"{Name}.sin{k}" })];

    internal override Parameter[] Parameters => [new(Name, ParameterKind.Variance)];

    internal override double[] UsualInitialVariances => [Defaults.InitialSeasonVariance];

    /// <summary>A copy with no more harmonics than this, and the initial spreads of those.</summary>
    public Component WithAtMost(int harmonics)
    {
        var copy = (SeasonComponent)Copy();
        copy.Harmonics = harmonics;
        return copy.WithSpread(
            Spread is null ? null : Spread with { Entries = [.. Spread.Entries.Take(2 * harmonics)] }
        );
    }

    internal override void Observe(in Moment at, Span<double> f)
    {
        for (int cosine = 0; cosine < f.Length; cosine += 2)
        {
            f[cosine] = 1;
        }
    }

    internal override void Move(double start, double end, ReadOnlySpan<double> parameters, MatrixSpan g, MatrixSpan w)
    {
        base.Move(start, end, parameters, g, w);
        for (int k = 0; k < Harmonics; k++)
        {
            (double sin, double cos) = double.SinCosPi(2 * (k + 1) * ((end - start) % Period) / Period);
            MatrixSpan rotation = g.Block(2 * k, 2 * k, 2, 2);
            rotation[0, 0] = cos;
            rotation[0, 1] = sin;
            rotation[1, 0] = -sin;
            rotation[1, 1] = cos;
        }
    }

    private protected override Component FitTo(Resolution context)
    {
        if (Duration is null)
        {
            return this;
        }

        if (Duration.IsCalendar != context.Step.IsCalendar)
        {
            throw new InputException(
                $"The period of '{Name}' is {Duration}, but the step is {context.Step}, and only one of them has a "
                    + "unit. For dates give both a unit, as in \"7d\"; for plain numbers give neither."
            );
        }

        var copy = (SeasonComponent)Copy();
        copy.Period = Duration.InSteps(context.Step);
        return copy;
    }

    private protected override string Detail() =>
        $" (period {Duration?.ToString() ?? Wording.Show(Period)}, {Wording.Count(Harmonics, "harmonic")})";

    private protected override Prior DefaultPrior(int index) => Defaults.SeasonVariance;
}
