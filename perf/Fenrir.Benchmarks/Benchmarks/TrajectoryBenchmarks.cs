namespace Fenrir.Benchmarks;

/// <summary>
/// A whole trajectory, with its momentum and both its energies, for each of its gradients: in double precision and in
/// single. The metric and soft directions come from a short warm-up.
/// </summary>
public class TrajectoryBenchmarks
{
    private const int Steps = 10;
    private const int GradientsInStep = 3;
    private const int Gradients = Steps * GradientsInStep;

    /// <summary>Small enough that no trajectory ends early.</summary>
    private const double StepSize = 0.2;

    /// <summary>Long enough to give soft directions.</summary>
    private const int WindowLength = 10;

    private LogitSystem system = null!;
    private Hamiltonian hamiltonian = null!;
    private Matrix start = null!;
    private Matrix position = null!;

    /// <summary>The stool table's commonest categories, or simulated categories × samples.</summary>
    [Params("stool 30", "stool 100", "stool 300", "759 x 34")]
    public string Table { get; set; } = "";

    [GlobalSetup(Target = nameof(InSingle))]
    public void Setup()
    {
        string[] words = Table.Split(' ');
        int last = int.Parse(words[^1], provider: null);
        CountTable counts =
            words[0] == "stool" ? Inputs.Stool(last) : Inputs.Simulated(int.Parse(words[0], provider: null), last);
        Problem problem = Problem.Of(Inputs.Level, counts);
        var density = new CollapsedDensity(problem, problem.Space.Parameters.Central());
        system = new LogitSystem(density);
        start = problem.Striped.StartingLogits();
        position = start.Copy();
        hamiltonian = new Hamiltonian(start.Flat.Length);
        WarmUp(density);
        if (!system.UsesSinglePrecision)
        {
            throw new InvalidOperationException($"{Table} went back to double precision.");
        }
    }

    [GlobalSetup(Target = nameof(InDouble))]
    public void SetupInDouble()
    {
        Setup();
        system.UseDoublePrecision();
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Gradients)]
    public double InDouble() => Run();

    [Benchmark(OperationsPerInvoke = Gradients)]
    public double InSingle() => Run();

    private void WarmUp(CollapsedDensity density)
    {
        var random = new RandomSource(1);
        var window = new WarmupWindow(density.Problem);
        window.Observe(density, start);
        system.Rebuild(window, scatterRoot: null);
        window.Restart();
        for (int i = 0; i < WindowLength; i++)
        {
            hamiltonian.Move(system, ref random, start.Flat, StepSize, Steps);
            window.Observe(density, start);
        }

        system.Rebuild(window, window.ScatterRoot(), widensCategories: false);
    }

    private double Run()
    {
        var random = new RandomSource(2);
        start.Flat.CopyTo(position.Flat);
        Trajectory outcome = hamiltonian.Move(system, ref random, position.Flat, StepSize, Steps);
        return outcome.Diverged ? throw new InvalidOperationException("The trajectory diverged.") : outcome.Acceptance;
    }
}
