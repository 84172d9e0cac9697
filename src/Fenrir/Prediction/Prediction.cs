namespace Fenrir;

/// <summary>
/// Joint draws at times of the user's choosing. Each goes with one of the fit's draws of η and the parameters, and has a
/// Σ of its own, so all three uncertainties are carried.
/// </summary>
public sealed class Prediction : Trajectories
{
    private readonly DrawStore store;
    private readonly long seed;

    internal Prediction(FitRecord fit, Timeline timeline, long seed, long budget, Workers workers)
        : base(fit, timeline)
    {
        // After the states, a draw holds a row of N(0, Σ) for each occasion.
        int rows = Occasions.Length;
        int ratios = Space.Ratios;
        this.seed = seed;
        store = new DrawStore(fit.Draws, (long)rows * (Space.States + 1) * ratios, budget);
        workers.For(
            fit.Draws,
            "predicting",
            () => new DrawReplay(fit, timeline.Schedule, rows),
            (replay, draw) =>
            {
                RandomSource random = fit.DrawSource(draw, StreamPurpose.Prediction).Split(seed);
                replay.DrawStates(draw, ref random);
                Uncollapser workspace = replay.Uncollapser;
                Span<float> target = store[draw];
                Keep(workspace, target);
                Narrowing.Pack(
                    workspace.Noise.Rows.Span.Block(workspace.States.Rows, 0, rows, ratios),
                    target[Offset(rows, 0)..]
                );
            }
        );
    }

    /// <summary>η of a new sample: the signal plus that sample's own noise. The coordinates are CLR by default.</summary>
    public Draws LogRatios(Coordinates? coordinates = null) => InCoordinates(Occasions, coordinates, ReadRatios);

    /// <summary>The counts of a new sample of this depth.</summary>
    public Draws Counts(long depth)
    {
        Require.That(depth is >= 1 and <= CountRow.LargestTotal, depth, Setting.Depth, "from 1 to 2^53");
        return new(Fit.Shape, Occasions, Categories, (row, target) =>
        {
            ReadRatios(row, target);
            ToProportions(target);
            double[] sample = new double[Categories.Length];
            for (int draw = 0; draw < target.Columns; draw++)
            {
                RandomSource random = Fit.DrawSource(draw, StreamPurpose.Prediction).Split(seed).Split(row);
                for (int d = 0; d < sample.Length; d++)
                {
                    sample[d] = target[d, draw];
                }

                CountSampler.Multinomial(ref random, depth, sample);
                for (int d = 0; d < sample.Length; d++)
                {
                    target[d, draw] = sample[d];
                }
            }
        });
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Wording.Count(Fit.Draws, "draw")} at {Wording.Count(Occasions.Length, "time")}, from {Occasions[0]} to {Occasions[^1]}";

    private protected override DrawStore Store() => store;

    private void ReadRatios(int row, Matrix target)
    {
        ReadSignal(row, 0, Space.States, target);
        store.Gather(
            Offset(Occasions.Length, 0) + (row * Space.Ratios),
            Math.Sqrt(Timeline.Schedule.Gammas[Timeline.Steps[row]]),
            add: true,
            RatioRows(target)
        );
    }
}
