namespace Fenrir.Benchmarks;

/// <summary>One gradient, and one bootstrap draw with its uncollapse, ready to be repeated.</summary>
internal sealed class Workbench
{
    private readonly CollapsedDensity density;
    private readonly Matrix logits, gradient;
    private readonly Posterior fit;
    private readonly DrawReplay uncollapser;
    private readonly float[] states;

    public Workbench(CountTable counts)
    {
        fit = Inputs.Level.Bootstrap(counts, new BootstrapOptions { Draws = 1, Plain = true });
        Problem problem = fit.Fit.Problem;
        (density, logits, gradient) = (new(problem, problem.Space.Parameters.Central()), problem.Striped.StartingLogits(), problem.Striped.NewLogits());
        (uncollapser, states) = (fit.NewWorkspace(), new float[fit.StateStore(null, default).Width]);
    }

    public double Gradient() => density.Evaluate(logits.Flat, gradient.Flat);

    public void Draw() => fit.DrawStates(uncollapser, 0, states);
}
