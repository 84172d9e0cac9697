using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>
/// The five-stage trajectory and the three stretches, which warm-up might drop from a table as small as the
/// calibration's. Only the stretches move the parameters.
/// </summary>
internal sealed class StretchedChain : IChain
{
    private readonly ChainState state;
    private readonly LogitSystem system;
    private readonly WarmupWindow window;
    private readonly TrajectoryMove trajectory;
    private readonly TrajectoryTuner steps;
    private readonly StretchTuner stretch;
    private readonly ZeroStretchTuner zeros;
    private SpectrumTuner spectrum;
    private RandomSource random;

    public StretchedChain(Problem problem, RandomSource source)
    {
        random = source;
        state = new ChainState(problem, ExactChain.ScatteredLogits(problem.Striped, ref random));
        system = new LogitSystem(state.Density);
        window = new WarmupWindow(problem);
        trajectory = new TrajectoryMove(system, state.Logits) { Integrator = Integrator.FiveStage, MeanLength = 3 };

        // With no trial of three stages to beat, the tuner keeps five.
        steps = new TrajectoryTuner(trajectory, targetAcceptance: 0.8);
        stretch = new StretchTuner(state);
        zeros = new ZeroStretchTuner(state);
    }

    /// <summary>For each move, the kept iterations in which it changed η.</summary>
    public int[] Changes { get; } = new int[4];

    public Integrator Integrator => trajectory.Integrator;

    public ReadOnlySpan<double> Parameters => state.Density.Parameters;

    public void Advance(WarmupStage stage)
    {
        if (stage.IsWarmup || stage.EndsWarmup)
        {
            Prepare(stage);
        }

        IMove[] moves = [trajectory, stretch.Move, zeros.Move, spectrum.Move];
        foreach ((int index, IMove move) in moves.Index())
        {
            double[] before = [.. state.Logits.Flat];
            move.Apply(ref random);
            Changes[index] += stage.IsWarmup || state.Logits.Flat.SequenceEqual(before) ? 0 : 1;
        }

        state.Recentre();
        if (stage.IsWarmup)
        {
            steps.Observe(stage);
            stretch.Observe();
            zeros.Observe();
            spectrum.Observe();
        }
    }

    public void Pack(Span<float> target) => state.Problem.Striped.Pack(state.Logits.Flat, target);

    public ChainReport Report(int number) => new(number);

    private void Prepare(WarmupStage stage)
    {
        if (stage.FeedsAWindow)
        {
            window.Observe(state.Density, state.Logits);
        }

        if (stage.StartsWindow)
        {
            system.Rebuild(window, window.ScatterRoot(), widensCategories: false);
            window.Restart();
            stretch.Split(state.Density.Scale);
            spectrum = new SpectrumTuner(state);
        }

        steps.Prepare(stage);
        stretch.Prepare(stage);
        zeros.Prepare(stage);
    }
}
