namespace Fenrir;

/// <summary>
/// A fitted model. Its occasions are the table's times, with one for each set of replicates. If those differ in their
/// covariates, it has the first in order.
/// </summary>
public sealed partial class Posterior : Trajectories
{
    private readonly Lock gate = new();

    /// <summary>For a fit at other occasions, the one at the samples, which owns the draws.</summary>
    private readonly Posterior? atSamples;
    private volatile DrawStore? states;
    private SampleResidual[]? residuals;
    private bool disposed;

    internal Posterior(FitRecord fit)
        : base(fit, new Timeline(fit.Design, Timeline.SampleTimes(fit.Design.Counts))) =>
        Checks = fit.Engine.ChecksOf(fit);

    private Posterior(Posterior atSamples, IReadOnlyList<Occasion> occasions, bool fromStudyStart = false)
        : base(atSamples.Fit, new Timeline(atSamples.Fit.Design, occasions, fromStudyStart))
    {
        this.atSamples = atSamples;
        Checks = atSamples.Checks;
    }

    /// <summary>The data, without any category that has no counts.</summary>
    public CountTable Counts => Fit.Design.Counts;

    /// <summary>The model, with every default filled in.</summary>
    public Model Model => Space.Model;

    /// <summary>How the draws were made.</summary>
    public FitMethod Method => Fit.Settings.Method;

    /// <summary>The seed.</summary>
    public long Seed => Fit.Seed;

    /// <summary>The number of draws, over all chains.</summary>
    public int DrawCount => Fit.Draws;

    /// <summary>The number of chains.</summary>
    public int Chains => Fit.Chains.Length;

    /// <summary>The search for the mode, for the debiased bootstrap. Null for the other methods.</summary>
    public ModeSearch? Mode => Fit.Mode;

    internal IModelChecks Checks { get; }

    private protected override ImmutableArray<string> Conditions => Fit.Design.CovariatesWithinTimes();

    private protected override Func<string[], TimePoint[], Trajectories>? AtMissedVisits =>
        atSamples is null && !Model.Components.IsEmpty ? Aligned : null;

    private long SpareBytes => Fit.SpareBytes - (states?.BytesInMemory ?? 0);

    /// <summary>
    /// Joins chains that were run apart, with one seed and different first chains. The result equals one run of all of
    /// them.
    /// </summary>
    public static Posterior Merge(IEnumerable<Posterior> fits) =>
        new(ChainMerger.Merge([.. fits.Select(posterior => posterior.Fit)]));

    /// <summary>The variances, dampings and scales, as one row. Fixed ones are constant.</summary>
    public Draws Parameters()
    {
        ParameterLayout layout = Space.Parameters;
        return new Draws(
            Fit.Shape,
            [],
            [.. layout.Reported.Select(place => layout.Names[place])],
            new DrawSource((_, target) => Fit.ReadReported(target.Span))
        );
    }

    /// <summary>η, with a row for each sample that has counts. The coordinates are CLR by default.</summary>
    public Draws LogRatios(Coordinates? coordinates = null)
    {
        int[] samples = Fit.Design.SamplesInTableOrder();
        var source = new DrawSource(Read) { Prepare = cancellation => Fit.Kept.Stored(Fit, cancellation) };
        return InCoordinates([.. samples.Select(sample => Fit.Design.Observed[sample].Occasion)], coordinates, source);

        void Read(int row, Matrix target) => Fit.Engine.ReadRatios(Fit, samples[row], RatioRows(target));
    }

    /// <summary>For the factor model: how unusual each sample that has counts is, in the order of the table.</summary>
    public ImmutableArray<SampleResidual> Residuals()
    {
        residuals ??= Fit.Engine.ResidualsOf(Fit);
        return [.. Fit.Design.SamplesInTableOrder().Select(sample => residuals[sample])];
    }

    /// <summary>One row of Θ₀, a step before each series' first time.</summary>
    public Draws InitialStates(string name, Coordinates? coordinates = null)
    {
        double[] weights = Space.Readout.OfState(Space.Readout.PlaceOf(name));
        IEnumerable<Occasion> starts = Timeline.Schedule.Series.Select(series => new Occasion(
            series.Clock.TimeAt(0),
            series.Name
        ));
        void Read(int series, Matrix target) => ReadSum(Occasions.Length + series, weights, target);
        return InCoordinates([.. starts], coordinates, FromStates(Read));
    }

    /// <summary>Σ and its correlations. They are formed here, at about the cost of drawing the states.</summary>
    /// <param name="coordinates">CLR by default.</param>
    /// <param name="only">The coordinates to keep, by default all. Wide tables want a few.</param>
    /// <param name="cancellation">Stops the work.</param>
    public CovarianceDraws Covariance(
        Coordinates? coordinates = null,
        IEnumerable<string>? only = null,
        CancellationToken cancellation = default
    )
    {
        Coordinates view = coordinates ?? Coordinates.Clr;
        int[] kept = CovarianceDraws.Choose(Fit, view, only);
        return CovarianceDraws.Of(Fit, Timeline.Schedule, view, kept, SpareBytes, cancellation);
    }

    /// <summary>
    /// The model with each learned parameter fixed. The scales are at their posterior means, and each variance is such
    /// that its product with the covariance's scale is at the posterior mean of that product.
    /// </summary>
    public Model FittedModel() => Model.Fix(Fit.MeanParameters()).WithCovarianceForAnyWidth(CountedCategories.Length);

    /// <summary>
    /// The same fit with its states at other occasions. It shares this one's draws of η, so dispose of it first.
    /// </summary>
    public Posterior WithOccasions(IEnumerable<Occasion> occasions) => new(atSamples ?? this, Wanted(occasions));

    /// <summary>
    /// Draws the states now, if that has not been done. A loaded or merged fit otherwise draws them on first use.
    /// </summary>
    public void DrawStates(IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        // Another thread may be drawing them, and the wait for it must be stoppable too.
        while (!gate.TryEnter(millisecondsTimeout: 50))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            states ??= DrawStore.Filled(DrawCount, Places.Width, Fit.SpareBytes, Fill);
        }
        finally
        {
            gate.Exit();
        }

        void Fill(DrawStore store) =>
            new Workers(Fit.Threads, progress, cancellation).For(
                DrawCount,
                "drawing states",
                NewReplay,
                (replay, draw) => KeepStates(replay, draw, store.RoomFor(draw))
            );
    }

    /// <summary>Ends its use, and leaves the fit's own draws as they are.</summary>
    internal void FreeStates()
    {
        lock (gate)
        {
            disposed = true;
            states?.Dispose();
        }

        curves?.Subjects.States.FreeStates();
    }

    /// <summary>
    /// The fit with some series at the same times, from the table's first on. Before a series begins, its own states
    /// are its initial ones.
    /// </summary>
    internal Posterior Aligned(IEnumerable<string> series, TimePoint[] times) =>
        new(atSamples ?? this, Wanted(Timeline.SeriesAt(Fit.Design, series, times)), fromStudyStart: true);

    internal IReplay NewReplay() => Fit.Engine.NewReplay(Fit, Timeline.Schedule);

    [MethodImpl(Jit.Hot)]
    internal void KeepStates(IReplay replay, int draw, Span<float> target)
    {
        RandomSource random = Fit.DrawSource(draw, StreamPurpose.States);
        replay.Draw(draw, ref random);
        Places.Keep(replay, target);
    }

    private protected override DrawStore Store(CancellationToken cancellation = default)
    {
        if (states is null)
        {
            DrawStates(null, cancellation);
        }

        return states!;
    }

    private protected override void FreeDraws()
    {
        FreeStates();
        if (atSamples is null)
        {
            Fit.Kept.Dispose();
        }
    }

    private static Occasion[] Wanted(IEnumerable<Occasion> occasions)
    {
        Occasion[] wanted = [.. occasions];
        Require.InRange(wanted.Length, 1, Schedule.MostSteps, "The number of times to predict");
        return wanted;
    }
}
