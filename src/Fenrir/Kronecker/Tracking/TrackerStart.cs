namespace Fenrir;

/// <summary>What the trackers of a fit start from: its mean parameters and Σ, and each series' last state.</summary>
internal sealed class TrackerStart : ITrackerSource
{
    /// <summary>Enough that their Monte Carlo error is small beside the states' own spread.</summary>
    private const int MostDraws = 250;

    private readonly FitRecord fit;
    private readonly Problem problem;

    /// <summary>Null unless the fit left some categories out.</summary>
    private readonly UncountedCategories? uncounted;

    public TrackerStart(FitRecord fit, CancellationToken cancellation = default)
    {
        this.fit = fit;
        problem = fit.Problem;

        int ratios = problem.Ratios;
        Schedule schedule = new Timeline(problem, Timeline.SampleTimes(problem.Counts)).Schedule;
        SeriesEnd[] series = [.. schedule.Series.Select(run => new SeriesEnd(schedule, run, Draws))];

        // Ξ_N = Ξ + E'E, summed over the draws.
        var scatter = new MatrixSpan(new double[checked(ratios * ratios)], ratios, ratios);
        problem.Space.Model.Covariance.Write(Draws * problem.Space.Parameters.ScaleIn(fit.MeanParameters()), scatter);
        var sizes = new (int Draw, double Size)[Draws];
        foreach ((int draw, Uncollapser passes) in Replay(schedule, cancellation).Index())
        {
            Dense.AddColumnGram(passes.Values.Span, scatter);
            int place = fit.SpreadDraw(draw, Draws);
            sizes[draw] = (place, SizeOfCovariance(passes.Values, fit.ParametersOf(place)));
            Array.ForEach(series, end => end.AddDraw(draw, passes, sizes[draw].Size));
        }

        Parameters = fit.MeanParameters(sizes);

        double freedom = Freedom(problem.PosteriorDegreesOfFreedom, ratios);
        Elementwise.Scale(1 / (Draws * (freedom - 2)), scatter.Data, scatter.Data);
        Sigma = TrackedCovariance.Of(scatter.Data, ratios, freedom);
        uncounted = problem.HasUncounted ? new(problem, Parameters, Sigma) : null;
        Ends = [.. series.Zip(schedule.Series, (end, run) => AtEndOf(schedule, run, end.ToState(Sigma)))];
    }

    public double[] Parameters { get; }

    public TrackedCovariance Sigma { get; }

    /// <summary>One for each of the fit's series.</summary>
    public FrozenFilter[] Ends { get; }

    /// <summary>How many draws <see cref="Replay"/> goes through.</summary>
    public int Draws => Math.Min(MostDraws, fit.Draws);

    /// <summary>The start of a tracker that has no fit, and so learns Σ from its prior on.</summary>
    public static FrozenFilter FromModel(StateSpace space, string series)
    {
        space.Parameters.RequireFixed("Tracking without a fit");
        double[] parameters = space.Parameters.Central();
        int ratios = space.Ratios;
        double freedom = Freedom(space.DegreesOfFreedom, ratios);
        var priorMean = new MatrixSpan(new double[checked(ratios * ratios)], ratios, ratios);
        space.Model.Covariance.Write(space.Parameters.ScaleIn(parameters) / (freedom - 2), priorMean);
        var sigma = TrackedCovariance.Of(priorMean.Data, ratios, freedom);
        return new(space, parameters, sigma, LearnsCovariance: true, AtPrior(space, parameters, series));
    }

    /// <summary>
    /// One workspace after each of some draws spread over the fit. It holds filtered means, or where states are shared
    /// a draw of them, since no filter gives one series' alone.
    /// </summary>
    public IEnumerable<Uncollapser> Replay(Schedule schedule, CancellationToken cancellation)
    {
        var replay = new DrawReplay(fit, schedule);
        for (int i = 0; i < Draws; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            int draw = fit.SpreadDraw(i, Draws);
            if (problem.Space.Model.SharesStates)
            {
                RandomSource random = fit.DrawSource(draw, StreamPurpose.States);
                replay.Draw(draw, ref random);
            }
            else
            {
                replay.Filter(draw);
            }

            yield return replay.Uncollapser;
        }
    }

    /// <summary>The end of one of the fit's series.</summary>
    public IFrozenFilter Continue(int series) => Ends[series];

    public FrozenFilter Snapshot(TrackerState state) =>
        new(problem.Space, Parameters, Sigma, LearnsCovariance: false, state);

    private FrozenFilter AtEndOf(Schedule schedule, SeriesRun run, TrackerState state) =>
        uncounted?.Snapshot(state, schedule.ObservationAt(run.EndStep - 1).ToArray()) ?? Snapshot(state);

    private static TrackerState AtPrior(StateSpace space, double[] parameters, string series)
    {
        InitialState start = space.Start(series);
        double[] variance = new double[start.Variance.Length];
        start.WriteVariance(space.Parameters, parameters, variance);
        return new TrackerState(start.Mean, variance) { Series = series };
    }

    /// <summary>ν − P + 1, the degrees of freedom of a forecast's t.</summary>
    private static double Freedom(double nu, int ratios)
    {
        Require.That(
            nu > ratios + 1,
            nu,
            "The covariance prior's degreesOfFreedom (ν)",
            $"above P + 1 = {ratios + 1} for tracking, so that Σ has a mean"
        );
        return nu - ratios + 1;
    }

    /// <summary>The geometric mean of the diagonal of a draw's Ξ_N in CLR, where no category is special.</summary>
    private double SizeOfCovariance(Matrix errors, ReadOnlySpan<double> parameters)
    {
        double[] diagonal = problem.Space.Model.Covariance.CentredDiagonal(problem.Categories);
        Elementwise.Scale(problem.Space.Parameters.ScaleIn(parameters), diagonal, diagonal);
        double[] centred = new double[problem.Categories];
        for (int sample = 0; sample < errors.Rows; sample++)
        {
            CentredScatter.Centre(errors.Row(sample), centred);
            Elementwise.AddProduct(diagonal, 1, centred, centred);
        }

        return Math.Exp(diagonal.Average(Math.Log));
    }

    public IFrozenFilter Begin(string series, Covariates covariates, CancellationToken cancellation)
    {
        (Schedule schedule, TrackerOrigin origin) = TrackerOrigin.OfNewSeries(problem, series, covariates);
        var average = new StateAverage(schedule.States, problem.Ratios, Draws);
        foreach ((int draw, Uncollapser passes) in Replay(schedule, cancellation).Index())
        {
            Matrix.Copy(passes.StatesAt(origin.Point), average.Drawn(draw));
        }

        average.Settle(Sigma);
        var state = new TrackerState(average.Mean, average.RowCovariance);
        origin.Place(state);
        return AtEndOf(schedule, origin.Run, state);
    }
}
