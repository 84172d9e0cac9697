namespace Fenrir;

/// <summary>
/// Runs a fit's draws of η through the filter again, to get what follows from them. One thread's workspace.
/// </summary>
/// <param name="fit">The fit.</param>
/// <param name="schedule">Steps that include all its samples.</param>
/// <param name="extraRows">Further rows of N(0, Σ) to draw, for observation noise.</param>
/// <param name="initialWidening">A factor on C₀, to see how much the starts matter.</param>
/// <param name="asIf">Another model of the same table, with the same parameters, to filter with.</param>
internal sealed class DrawReplay(
    FitRecord fit,
    Schedule schedule,
    int extraRows = 0,
    double initialWidening = 1,
    Problem? asIf = null
) : IReplay
{
    private IDrawMaker? bootstrap;

    /// <summary>Where the results are left.</summary>
    public Uncollapser Uncollapser { get; } =
        Uncollapser.For(asIf ?? fit.Problem, schedule, extraRows, initialWidening);

    public MatrixSpan Noise => Uncollapser.ExtraNoise;

    public MatrixSpan StatesAt(int point, int points = 1) => Uncollapser.StatesAt(point, points);

    /// <summary>Leaves the whitened errors of a draw.</summary>
    public void Filter(int draw)
    {
        Load(draw);
        Uncollapser.Filter(fit.ParametersOf(draw));
    }

    /// <summary>Draws Σ and the states that go with a draw.</summary>
    public void Draw(int draw, ref RandomSource random)
    {
        Load(draw);
        Uncollapser.Draw(ref random, fit.ParametersOf(draw));
    }

    private void Load(int draw)
    {
        using DrawLease offsets = fit.Kept.Read(fit, draw, ref bootstrap);
        Narrowing.Unpack(offsets.Values, fit.Problem.Striped.Centre.Span, Uncollapser.Values.Span);
    }
}
