using Fenrir.Kernels;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Fenrir.Tests;

/// <summary>
/// An exact draw of the parameters, η and Y. Given Y it is a draw from the posterior, so a move that keeps the
/// posterior must leave its distribution as it is.
/// </summary>
internal sealed class JointDraw
{
    private const int PilotIterations = 30;
    private const int WindowLength = 12;

    private readonly double[] parameters;
    private readonly double[] eta;

    public JointDraw(Model model, SimulationOptions shape, int seed)
    {
        var random = new Random(seed);
        var uncounted = new SimulationOptions
        {
            Categories = shape.Categories,
            Steps = shape.Steps,
            Series = shape.Series,
            Depth = 1,
            Seed = seed,
        };
        Simulation truth = model.Simulate(uncounted);

        // The states and Σ are the simulation's. The samples' noise and their counts are drawn here.
        Coordinates ratios = Coordinates.Alr;
        Matrix<double> root = Matrix<double>.Build.DenseOfArray(truth.Covariance(ratios)).Cholesky().Factor;
        Matrix<double> means = Matrix<double>.Build.DenseOfArray(truth.States(truth.StateNames[0], ratios));
        Matrix<double> noise = Matrix<double>.Build.Random(means.RowCount, means.ColumnCount, new Normal(random));
        double[][] rows = (means + noise.TransposeAndMultiply(root)).ToRowArrays();
        IEnumerable<CountRow> counted = truth.Counts.Rows.Zip(rows, (row, logits) =>
            CountRow.Of(row.Occasion.Time, Count(random, [.. logits, 0], (int)shape.Depth), row.Occasion.Series)
        );

        Problem = Problem.Of(model, CountTable.FromRows(truth.Counts.Categories, counted));
        eta = [.. rows.SelectMany(row => row)];
        ParameterLayout layout = Problem.Space.Parameters;
        parameters =
        [
            .. layout.Names.Select((name, i) => truth.Parameters.GetValueOrDefault(name, layout.Priors[i].Centre)),
        ];
        Window = Pilot(Problem, seed);
        ScatterRoot = Window.ScatterRoot()?.Copy();
    }

    public Problem Problem { get; }

    /// <summary>From a pilot chain that saw Y alone. Tuning that saw η would itself bias a move.</summary>
    public WarmupWindow Window { get; }

    public Matrix ScatterRoot { get; }

    public ChainState NewState()
    {
        var state = new ChainState(Problem, Problem.Striped.NewLogits());
        Problem.Striped.ToLogits(eta, Problem.Ratios, state.Logits.Flat);
        state.Density.SetParameters(parameters);
        return state;
    }

    public GaussianApproximation NewSites()
    {
        var sites = new GaussianApproximation(Problem);
        Assert.True(sites.Rebuild(Window));
        return sites;
    }

    private static IEnumerable<long> Count(Random random, double[] logits, int depth)
    {
        double[] weights = [.. logits.Select(logit => Math.Exp(logit - logits.Max()))];
        return Multinomial.Sample(random, weights, depth).Select(count => (long)count);
    }

    private static WarmupWindow Pilot(Problem problem, int seed)
    {
        var random = new RandomSource(~(long)seed);
        var state = new ChainState(problem, problem.Striped.StartingLogits());
        var adaptation = new ExactAdaptation(state, new ExactSettings(TargetAcceptance: 0.8), ref random);
        var window = new WarmupWindow(problem);
        for (int i = 0; i < PilotIterations; i++)
        {
            var stage = new WarmupStage(i, PilotIterations);
            adaptation.Prepare(stage);
            foreach (IMove move in adaptation.Logits.Moves.Append(adaptation.Parameters))
            {
                move.Apply(ref random);
            }

            adaptation.Observe(stage);
            if (i >= PilotIterations - WindowLength)
            {
                window.Observe(state.Density, state.Logits);
            }
        }

        return window;
    }
}
