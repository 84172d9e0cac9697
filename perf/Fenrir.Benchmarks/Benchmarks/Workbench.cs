namespace Fenrir.Benchmarks;

/// <summary>One gradient, and one bootstrap draw with its uncollapse, ready to be repeated.</summary>
internal sealed class Workbench
{
    private readonly CollapsedDensity density;
    private readonly Matrix logits, gradient;
    private readonly Posterior fit;
    private readonly DirichletBootstrap bootstrap;
    private readonly Uncollapser uncollapser;
    private readonly double[] shapes;
    private readonly float[] states;

    public Workbench(CountTable counts)
    {
        fit = Inputs.Level.Bootstrap(counts, new BootstrapOptions { Draws = 1, Plain = true });
        Problem problem = fit.Fit.Problem;
        (density, logits, gradient) = (new(problem, problem.Space.CentralParameters()), problem.Striped.StartingLogits(), problem.Striped.NewLogits());
        (bootstrap, uncollapser, shapes, states) = (new(problem), fit.NewWorkspace(), new double[problem.Samples * problem.Categories], new float[fit.StateStore(null, default).Width]);
        DirichletBootstrap.Shapes(problem, problem.Striped.Counts, 0.5, shapes);
    }

    public double Gradient() => density.Evaluate(logits.Flat, gradient.Flat);

    public void Draw()
    {
        RandomSource random = fit.Fit.DrawSource(0, StreamPurpose.Bootstrap);
        bootstrap.Draw(ref random, shapes);
        bootstrap.Pack(fit.Fit.Ratios[0]);
        fit.DrawStates(uncollapser, 0, states);
    }
}
