namespace Fenrir;

/// <summary>What the trackers of a fit start from: its mean parameters and Σ, and each series' last state.</summary>
internal sealed class TrackerStart
{
    /// <summary>Enough that their Monte Carlo error is small beside the states' own spread.</summary>
    private const int MostDraws = 250;

    private readonly Problem problem;
    private readonly double[] parameters;
    private readonly TrackedCovariance sigma;
    private readonly TrackerState[] ends;

    public TrackerStart(FitRecord fit)
    {
        problem = fit.Problem;
        parameters = fit.MeanParameters();
        var timeline = new Timeline(problem, Timeline.SampleTimes(problem.Counts));
        SeriesRun[] series = timeline.Schedule.Series;
        int draws = Math.Min(MostDraws, fit.Draws);
        int states = problem.Space.States;
        int ratios = problem.Ratios;
        var replay = new DrawReplay(fit, timeline.Schedule);
        Uncollapser passes = replay.Uncollapser;
        var scatter = new MatrixSpan(new double[checked(ratios * ratios)], ratios, ratios);
        problem.Space.Model.Covariance.Write(draws * problem.Space.Parameters.ScaleIn(parameters), scatter);
        double[][] means = Array.ConvertAll(series, _ => new double[draws * states * ratios]);
        ends = Array.ConvertAll(series, run =>
        {
            Occasion last = timeline.Schedule.Stops[run.EndStep - 1].Occasion;
            return new TrackerState(states, ratios)
            {
                Clock = run.Clock,
                Time = last.Time,
                Covariates = last.Covariates,
            };
        });
        for (int i = 0; i < draws; i++)
        {
            int draw = (int)((long)i * fit.Draws / draws);
            replay.Filter(draw);
            Dense.AddColumnGram(passes.Values.Span, scatter);
            for (int k = 0; k < series.Length; k++)
            {
                int point = series[k].LastPoint;
                Matrix.Copy(
                    passes.States.Span.Block(point * states, 0, states, ratios),
                    new MatrixSpan(means[k].AsSpan(i * states * ratios), states, ratios)
                );
                Elementwise.AddScaled(ends[k].Mean, 1.0 / draws, means[k].AsSpan(i * states * ratios, states * ratios));
                Elementwise.AddScaled(
                    ends[k].RowCovariance,
                    1.0 / draws,
                    passes.Gains.Covariances.AsSpan(point * states * states, states * states)
                );
            }
        }

        double freedom = Freedom(problem.PosteriorDegreesOfFreedom, ratios);
        Elementwise.Scale(1 / (draws * (freedom - 2)), scatter.Data, scatter.Data);
        sigma = TrackedCovariance.Of(scatter.Data, ratios, freedom);
        for (int k = 0; k < series.Length; k++)
        {
            AddSpread(ends[k], means[k], draws);
        }
    }

    public static TrackerSnapshot FromModel(StateSpace space, string series)
    {
        space.Parameters.RequireFixed("Tracking without a fit");
        double[] parameters = space.Parameters.Central();
        double[] covariance = new double[checked(space.Ratios * space.Ratios)];
        double freedom = Freedom(space.DegreesOfFreedom, space.Ratios);
        space.Model.Covariance.Write(
            space.Parameters.ScaleIn(parameters) / (freedom - 2),
            new MatrixSpan(covariance, space.Ratios, space.Ratios)
        );
        return new(
            space,
            parameters,
            TrackedCovariance.Of(covariance, space.Ratios, freedom),
            learnsCovariance: true,
            series,
            AtPrior(space, series)
        );
    }

    public TrackerSnapshot Continue(int series) =>
        new(problem.Space, parameters, sigma, learnsCovariance: false, problem.Counts.Series[series], ends[series]);

    public TrackerSnapshot Begin(string series) =>
        new(problem.Space, parameters, sigma, learnsCovariance: false, series, AtPrior(problem.Space, series));

    private static TrackerState AtPrior(StateSpace space, string series) =>
        new(0, 0) { Mean = space.Start(series).Mean, RowCovariance = space.Start(series).Variance };

    private static double Freedom(double nu, int ratios) =>
        Require.That(
            nu > ratios + 1,
            nu,
            "The covariance prior's degreesOfFreedom (ν)",
            $"above P + 1 = {ratios + 1} for tracking, so that Σ has a mean"
        )
        - ratios
        + 1;

    /// <summary>Adds the variance of the filtered mean over draws of η, as the nearest multiple of Σ.</summary>
    private void AddSpread(TrackerState end, double[] means, int draws)
    {
        int states = problem.Space.States;
        int ratios = problem.Ratios;
        var pulled = new Matrix(states, ratios);
        for (int i = 0; i < draws; i++)
        {
            var offset = new MatrixSpan(means.AsSpan(i * states * ratios, states * ratios), states, ratios);
            Elementwise.AddScaled(offset.Data, -1, end.Mean);
            Dense.Multiply(offset, sigma.Precision.Span, pulled.Span);
            for (int entry = 0; entry < states * states; entry++)
            {
                end.RowCovariance[entry] +=
                    Elementwise.Dot(offset.Row(entry / states), pulled.Row(entry % states)) / ((double)draws * ratios);
            }
        }
    }
}
