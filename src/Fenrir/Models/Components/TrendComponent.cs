namespace Fenrir;

/// <summary>
/// G = [1 1; 0 φ] and W = diag(level, slope). Whole steps are folded exactly. A part of a step follows the continuous
/// process that has this G and W over one step, so that two gaps in a row equal their sum.
/// </summary>
internal sealed class TrendComponent(string name, Prior? damping, Prior? levelVariance, Prior? slopeVariance)
    : Component(
        name,
        Prior.ForVariance(levelVariance, "The trend's levelVariance"),
        Prior.ForVariance(slopeVariance, "The trend's slopeVariance"),
        Prior.ForFraction(damping, "The trend's damping")
    )
{
    // The places of its parameters.
    private const int LevelVariance = 0;
    private const int SlopeVariance = 1;
    private const int Damping = 2;

    internal override string[] StateNames => Name == "trend" ? ["level", "slope"] : [$"{Name}.level", $"{Name}.slope"];

    internal override Parameter[] Parameters =>
        [
            new(StateNames[0], ParameterKind.Variance),
            new(StateNames[1], ParameterKind.Variance),
            new(StateNames[1], ParameterKind.Damping),
        ];

    public bool IsUndamped => Priors[Damping] is { IsLearned: false, First: 1 };

    /// <summary>A copy with the name and the variance of a level that all series share.</summary>
    public Component InPlaceOfShared(Component level) =>
        Trend(Priors[Damping], level.Priors[0], Priors[SlopeVariance], level.Name).Shared();

    internal override bool IsLevel => true;

    internal override int? SlopeState => 1;

    internal override double[] UsualInitialVariances => [Defaults.InitialLevelVariance, Defaults.InitialSlopeVariance];

    internal override void Move(double start, double end, ReadOnlySpan<double> parameters, MatrixSpan g, MatrixSpan w)
    {
        double length = SeriesClock.Snap(end - start);
        var stretch = TrendStretch.Of(length, parameters[Damping]);
        g[0, 0] = 1;
        g[0, 1] = stretch.Carry;
        g[1, 1] = stretch.Keep;

        double level = (parameters[LevelVariance] * length) + (parameters[SlopeVariance] * stretch.Level);
        double cross = parameters[SlopeVariance] * stretch.Cross;
        double slope = parameters[SlopeVariance] * stretch.Slope;

        // Within one step no such process exists if the level's variance is under about a twelfth of the slope's.
        double leastLevel = slope > 0 ? cross * cross / slope : 0;
        w[0, 0] = Math.Max(level, leastLevel);
        w[0, 1] = cross;
        w[1, 0] = cross;
        w[1, 1] = slope;
    }

    private protected override Prior DefaultPrior(int index) =>
        index switch
        {
            LevelVariance => Defaults.LevelVariance,
            SlopeVariance => Defaults.SlopeVariance,
            _ => Defaults.Damping,
        };
}
