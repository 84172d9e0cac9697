using System.Numerics.Tensors;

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

    public TrackerStart(FitRecord fit, CancellationToken cancellation = default)
    {
        problem = fit.Problem;
        parameters = fit.MeanParameters();
        int ratios = problem.Ratios;
        int draws = Math.Min(MostDraws, fit.Draws);
        Schedule schedule = new Timeline(problem, Timeline.SampleTimes(problem.Counts)).Schedule;
        SeriesEnd[] series = [.. schedule.Series.Select(run => new SeriesEnd(problem.Space, run, draws))];

        // Ξ_N = Ξ + E'E, summed over the draws.
        var scatter = new MatrixSpan(new double[checked(ratios * ratios)], ratios, ratios);
        problem.Space.Model.Covariance.Write(draws * problem.Space.Parameters.ScaleIn(parameters), scatter);
        var replay = new DrawReplay(fit, schedule);
        for (int i = 0; i < draws; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            replay.Filter(fit.SpreadDraw(i, draws));
            Dense.AddColumnGram(replay.Uncollapser.Values.Span, scatter);
            foreach (SeriesEnd end in series)
            {
                end.AddDraw(i, replay.Uncollapser);
            }
        }

        double freedom = Freedom(problem.PosteriorDegreesOfFreedom, ratios);
        Elementwise.Scale(1 / (draws * (freedom - 2)), scatter.Data, scatter.Data);
        sigma = TrackedCovariance.Of(scatter.Data, ratios, freedom);
        ends = [.. series.Select(end => end.ToState(schedule, sigma))];
    }

    /// <summary>The start of a tracker that has no fit, and so learns Σ from its prior on.</summary>
    public static TrackerSnapshot FromModel(StateSpace space, string series)
    {
        space.Parameters.RequireFixed("Tracking without a fit");
        double[] parameters = space.Parameters.Central();
        int ratios = space.Ratios;
        double freedom = Freedom(space.DegreesOfFreedom, ratios);
        var priorMean = new MatrixSpan(new double[checked(ratios * ratios)], ratios, ratios);
        space.Model.Covariance.Write(space.Parameters.ScaleIn(parameters) / (freedom - 2), priorMean);
        var sigma = TrackedCovariance.Of(priorMean.Data, ratios, freedom);
        return new(space, parameters, sigma, learnsCovariance: true, series, AtPrior(space, parameters, series));
    }

    /// <summary>The end of one of the fit's series.</summary>
    public TrackerSnapshot Continue(int series) =>
        new(problem.Space, parameters, sigma, learnsCovariance: false, problem.Counts.Series[series], ends[series]);

    /// <summary>The start of a series that the fit has not seen.</summary>
    public TrackerSnapshot Begin(string series) =>
        new(
            problem.Space,
            parameters,
            sigma,
            learnsCovariance: false,
            series,
            AtPrior(problem.Space, parameters, series)
        );

    private static TrackerState AtPrior(StateSpace space, double[] parameters, string series)
    {
        InitialState start = space.Start(series);
        double[] variance = new double[start.Variance.Length];
        start.WriteVariance(space.Parameters, parameters, variance);
        return new TrackerState(start.Mean, variance);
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

    /// <summary>Averages one series' last filtered state over the draws of η.</summary>
    private sealed class SeriesEnd(StateSpace space, SeriesRun run, int draws)
    {
        private readonly int states = space.States;
        private readonly int ratios = space.Ratios;
        private readonly double[] f = new double[space.States];
        private readonly double[] drawnMeans = new double[draws * space.States * space.Ratios];
        private readonly double[] mean = new double[space.States * space.Ratios];
        private readonly double[] rowCovariance = new double[space.States * space.States];

        public void AddDraw(int draw, Uncollapser filtered)
        {
            MatrixSpan drawnMean = DrawnMean(draw);
            Matrix.Copy(filtered.StatesAt(run.LastPoint), drawnMean);
            Elementwise.AddScaled(mean, 1.0 / draws, drawnMean.Data);

            Elementwise.AddScaled(rowCovariance, 1.0 / draws, filtered.Gains.CovariancesAt(run.LastPoint));
            filtered.Gains.AllSteps.F(run.EndStep - 1).CopyTo(f);
        }

        public TrackerState ToState(Schedule schedule, TrackedCovariance sigma)
        {
            double varianceGivenEta = SignalVariance();
            AddSpreadOfMeans(sigma);
            Occasion last = schedule.Stops[run.EndStep - 1].Occasion;
            var state = new TrackerState(mean, rowCovariance)
            {
                Clock = run.Clock,
                Time = last.Time,
                Covariates = last.Covariates,
            };
            SetExcess(state.Watches, sigma, varianceGivenEta);
            return state;
        }

        private MatrixSpan DrawnMean(int draw) =>
            new(drawnMeans.AsSpan(draw * mean.Length, mean.Length), states, ratios);

        /// <summary>F'C F.</summary>
        private double SignalVariance() =>
            Enumerable.Range(0, states).Sum(i => f[i] * Elementwise.Dot(rowCovariance.AsSpan(i * states, states), f));

        /// <summary>F'M.</summary>
        private double[] Signal(MatrixSpan stateMeans)
        {
            double[] signal = new double[ratios];
            Dense.Multiply(new MatrixSpan(f, 1, states), stateMeans, new MatrixSpan(signal, 1, ratios));
            return signal;
        }

        /// <summary>Gives each category the variance of its log-odds that no multiple of Σ can hold.</summary>
        private void SetExcess(CategoryWatch[] watches, TrackedCovariance sigma, double varianceGivenEta)
        {
            double[] noSlack = new double[watches.Length];
            double[] signal = Signal(new MatrixSpan(mean, states, ratios));
            var centre = new LogOdds(watches.Length);
            centre.Set(signal, sigma.Covariance, noSlack);

            var drawn = new LogOdds(watches.Length);
            double[] spread = new double[watches.Length];
            for (int draw = 0; draw < draws; draw++)
            {
                // By now the drawn means are offsets from their average.
                double[] drawnSignal = Signal(DrawnMean(draw));
                Elementwise.AddScaled(drawnSignal, 1, signal);
                drawn.Set(drawnSignal, sigma.Covariance, noSlack);
                for (int d = 0; d < spread.Length; d++)
                {
                    spread[d] += Math.Pow(drawn.Means[d] - centre.Means[d], 2) / draws;
                }
            }

            // The largest category's log-odds are uncertain through the others, whose excess already counts.
            int largest = TensorPrimitives.IndexOfMax(centre.Shares);
            double modelScale = SignalVariance();
            foreach (int d in Enumerable.Range(0, watches.Length).Where(d => d != largest))
            {
                double unit = centre.UnitVariances[d];
                watches[d].Excess.Set(spread[d] + (varianceGivenEta * unit), modelScale * unit);
            }
        }

        /// <summary>Adds the variance of the filtered mean over the draws, as the nearest multiple of Σ.</summary>
        private void AddSpreadOfMeans(TrackedCovariance sigma)
        {
            var pulled = new Matrix(states, ratios);
            for (int draw = 0; draw < draws; draw++)
            {
                MatrixSpan offset = DrawnMean(draw);
                Elementwise.AddScaled(offset.Data, -1, mean);
                Dense.Multiply(offset, sigma.Precision.Span, pulled.Span);
                for (int i = 0; i < states; i++)
                {
                    for (int j = 0; j < states; j++)
                    {
                        double product = Elementwise.Dot(offset.Row(i), pulled.Row(j));
                        rowCovariance[(i * states) + j] += product / ((double)draws * ratios);
                    }
                }
            }
        }
    }
}
