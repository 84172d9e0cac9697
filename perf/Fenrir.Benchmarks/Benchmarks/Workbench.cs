namespace Fenrir.Benchmarks;

/// <summary>One gradient, and one bootstrap draw with its uncollapse, ready to be repeated.</summary>
internal sealed class Workbench
{
    private readonly CollapsedDensity density;
    private readonly Matrix logits;
    private readonly Matrix gradient;
    private readonly Posterior fit;
    private readonly IReplay uncollapser;
    private readonly float[] states;

    public Workbench(CountTable counts)
    {
        fit = Inputs.Level.Bootstrap(counts, new BootstrapOptions { Draws = 1, Plain = true });
        Problem problem = fit.Fit.Problem;
        density = new(problem, problem.Space.Parameters.Central());
        logits = problem.Striped.StartingLogits();
        gradient = problem.Striped.NewLogits();
        uncollapser = fit.NewReplay();
        states = new float[fit.Places.Width];
    }

    public double Gradient() => density.Evaluate(logits.Flat, gradient.Flat);

    public void Draw() => fit.KeepStates(uncollapser, 0, states);
}
