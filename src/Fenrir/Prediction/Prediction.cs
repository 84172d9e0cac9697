namespace Fenrir;

/// <summary>
/// Joint draws at times of the user's choosing. Each goes with one of the fit's draws of η and the parameters, and has
/// that draw's Σ, so all three uncertainties are carried.
/// </summary>
public sealed class Prediction : Trajectories
{
    /// <summary>After the states, a draw holds a row of N(0, Σ) for each occasion.</summary>
    private readonly DrawStore store;
    private readonly long seed;

    internal Prediction(FitRecord fit, Timeline timeline, long seed, long budget, Workers workers)
        : base(fit, timeline)
    {
        this.seed = seed;
        long width = Places.Width + ((long)Occasions.Length * Space.Ratios);
        store = DrawStore.Filled(fit.Draws, width, budget, Fill);

        void Fill(DrawStore target) =>
            workers.For(
                fit.Draws,
                "predicting",
                () => fit.Engine.NewReplay(fit, timeline.Schedule, Occasions.Length),
                (replay, draw) => Draw(replay, draw, target.RoomFor(draw))
            );
    }

    private int NoiseOffset => (int)Places.Width;

    /// <summary>
    /// η of a new sample: the signal plus that sample's own noise. The coordinates are CLR by default.
    /// </summary>
    public Draws LogRatios(Coordinates? coordinates = null) =>
        InCoordinates(Occasions, coordinates, new DrawSource(ReadRatios));

    /// <summary>The counts of a new sample of this depth.</summary>
    public Draws Counts(long depth)
    {
        Require.That(depth is >= 1 and <= CountRow.LargestTotal, depth, Setting.Depth, "from 1 to 2^53");
        return new Draws(
            Fit.Shape,
            Occasions,
            Categories,
            new DrawSource((row, target) => ReadCounts(row, depth, target))
        );
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Wording.Count(Fit.Draws, "draw")} at {Wording.Count(Occasions.Length, "time")}, from {Occasions[0]} to "
        + $"{Occasions[^1]}";

    private protected override DrawStore Store(CancellationToken cancellation = default) => store;

    private protected override void FreeDraws() => store.Dispose();

    private RandomSource SourceOf(int draw) => Fit.DrawSource(draw, StreamPurpose.Prediction).Split(seed);

    private void Draw(IReplay replay, int draw, Span<float> target)
    {
        RandomSource random = SourceOf(draw);
        replay.Draw(draw, ref random);
        Places.Keep(replay, target);
        Narrowing.Pack(replay.Noise, target[NoiseOffset..]);
    }

    private void ReadRatios(int row, Matrix target)
    {
        ReadSignal(row, target);
        double noiseSd = Math.Sqrt(Timeline.Schedule.Gammas[Timeline.Steps[row]]);
        store.Gather(NoiseOffset + (row * Space.Ratios), noiseSd, add: true, RatioRows(target));
    }

    private void ReadCounts(int row, long depth, Matrix target)
    {
        ReadRatios(row, target);
        ToProportions(target);
        double[] sample = new double[Categories.Length];
        for (int draw = 0; draw < target.Columns; draw++)
        {
            RandomSource random = SourceOf(draw).Split(row);
            MatrixSpan column = target.Span.Block(0, draw, sample.Length, 1);
            Matrix.Copy(column, new MatrixSpan(sample, sample.Length, 1));
            CountSampler.Multinomial(ref random, depth, sample);
            Matrix.Copy(new MatrixSpan(sample, sample.Length, 1), column);
        }
    }
}
