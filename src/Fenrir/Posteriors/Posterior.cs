namespace Fenrir;

/// <summary>A fitted model. Its occasions are the table's times, with one for each set of replicates.</summary>
public sealed partial class Posterior : Trajectories
{
    private readonly Lock gate = new();
    private DrawStore? states;

    internal Posterior(FitRecord fit, IReadOnlyList<Occasion>? occasions = null)
        : base(fit, new Timeline(fit.Problem, occasions ?? Timeline.SampleTimes(fit.Problem.Counts))) { }

    /// <summary>The data.</summary>
    public CountTable Counts => Fit.Problem.Counts;

    /// <summary>The model, with every default filled in.</summary>
    public Model Model => Space.Model;

    /// <summary>How the draws were made.</summary>
    public FitMethod Method => Fit.Method;

    /// <summary>The seed.</summary>
    public long Seed => Fit.Seed;

    /// <summary>The number of draws, over all chains.</summary>
    public int DrawCount => Fit.Draws;

    /// <summary>The number of chains.</summary>
    public int Chains => Fit.Chains.Length;

    /// <summary>The search for the mode, for the debiased bootstrap. Null for the other methods.</summary>
    public ModeSearch? Mode => Fit.Mode;

    private long SpareBytes => Fit.SpareBytes - (states?.BytesInMemory ?? 0);

    /// <summary>Joins chains that were run apart, with one seed and different first chains. The result equals one run of all of them.</summary>
    public static Posterior Merge(IEnumerable<Posterior> fits) =>
        new(ChainMerger.Merge([.. fits.Select(posterior => posterior.Fit)]));

    /// <summary>The variances, dampings and scale, as one row. Fixed ones are constant.</summary>
    public Draws Parameters() => new(Fit.Shape, [], [.. Space.Parameters.Names], (_, target) =>
        {
            for (int i = 0; i < Fit.Parameters.Length; i++)
            {
                target[i % Space.Parameters.Count, i / Space.Parameters.Count] = Fit.Parameters[i];
            }
        });

    /// <summary>η, with a row for each sample that has counts. The coordinates are CLR by default.</summary>
    public Draws LogRatios(Coordinates? coordinates = null) =>
        InCoordinates([.. Fit.Problem.Observed.Select(row => row.Occasion)], coordinates, (row, target) =>
        {
            Fit.Ratios.Stored(Fit).Gather(row * Space.Ratios, 1, add: false, RatioRows(target));
            for (int d = 0; d < Space.Ratios; d++)
            {
                Elementwise.Shift(Fit.Problem.Striped.Centre[row, d], target.Row(d), target.Row(d));
            }
        });

    /// <summary>One row of Θ₀, a step before each series' first time.</summary>
    public Draws InitialStates(string name, Coordinates? coordinates = null)
    {
        int state = Wording.IndexOf(name, StateNames, "state");
        return InCoordinates(
            [.. Timeline.Schedule.Series.Select(series => new Occasion(series.Clock.TimeAt(0), series.Name))],
            coordinates,
            (row, target) => Store().Gather(Offset(Occasions.Length + row, state), 1, add: false, RatioRows(target))
        );
    }

    /// <summary>Σ and its correlations. They are formed here, at about the cost of drawing the states.</summary>
    /// <param name="coordinates">CLR by default.</param>
    /// <param name="only">The coordinates to keep, by default all. Wide tables want a few.</param>
    /// <param name="cancellation">Stops the work.</param>
    public CovarianceDraws Covariance(
        Coordinates? coordinates = null,
        IEnumerable<string>? only = null,
        CancellationToken cancellation = default
    ) => new(Fit, Timeline.Schedule, coordinates ?? Coordinates.Clr, only, SpareBytes, cancellation);

    /// <summary>The model with each learned parameter fixed at its posterior mean.</summary>
    public Model FittedModel() => Model.Fix(Fit.MeanParameters());

    /// <summary>The states are drawn when first needed, so a loaded fit can forecast without them.</summary>
    internal DrawStore StateStore(IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        lock (gate)
        {
            if (states is null)
            {
                var store = new DrawStore(
                    DrawCount,
                    (long)(Occasions.Length + Counts.Series.Length) * Space.States * Space.Ratios,
                    Fit.SpareBytes
                );
                new Workers(Fit.Threads, progress, cancellation).For(
                    DrawCount,
                    "drawing states",
                    NewWorkspace,
                    (workspace, draw) => DrawStates(workspace, draw, store[draw])
                );
                Volatile.Write(ref states, store);
            }

            return states;
        }
    }

    internal DrawReplay NewWorkspace() => new(Fit, Timeline.Schedule);

    [MethodImpl(Jit.Hot)]
    internal void DrawStates(DrawReplay replay, int draw, Span<float> target)
    {
        RandomSource random = Fit.DrawSource(draw, StreamPurpose.States);
        replay.DrawStates(draw, ref random);
        Uncollapser workspace = replay.Uncollapser;
        Keep(workspace, target);
        SeriesRun[] series = Timeline.Schedule.Series;
        for (int k = 0; k < series.Length; k++)
        {
            Keep(workspace, series[k].StartPoint, 1, target, Occasions.Length + k);
        }
    }

    private protected override DrawStore Store() => Volatile.Read(ref states) ?? StateStore(null, default);
}
