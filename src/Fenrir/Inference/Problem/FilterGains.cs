namespace Fenrir;

/// <summary>The data-free half of the filter over a schedule, for the parameters last set. One thread's workspace.</summary>
internal sealed class FilterGains
{
    private readonly Schedule schedule;
    private readonly double[] covariance;
    private readonly double[] scratch;
    private readonly int states;
    private readonly int square;

    public FilterGains(Schedule schedule, bool keepCovariances = false)
    {
        this.schedule = schedule;
        states = schedule.Space.States;
        square = schedule.Space.States * schedule.Space.States;
        Transitions = new double[schedule.KindCount * square];
        StateVariances = new double[schedule.KindCount * square];
        Gains = new double[schedule.Stops.Length * states];
        ForecastVariances = new double[schedule.Stops.Length];
        Covariances = keepCovariances ? new double[schedule.Points * square] : [];
        covariance = new double[square];
        scratch = new double[schedule.Space.ScratchLength];
    }

    /// <summary>G for each kind of step.</summary>
    public double[] Transitions { get; }

    /// <summary>W for each kind of step.</summary>
    public double[] StateVariances { get; }

    /// <summary>S for each step.</summary>
    public double[] Gains { get; }

    /// <summary>q for each step.</summary>
    public double[] ForecastVariances { get; }

    /// <summary>C for each of the schedule's points, if kept.</summary>
    public double[] Covariances { get; }

    public StepSequence AllSteps =>
        new(states, schedule.Observations, schedule.ObservationVariances, schedule.Kinds, Transitions, StateVariances);

    public StepSequence Steps(SeriesRun series) => Steps(series, schedule.ObservationVariances);

    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        schedule.Evaluate(parameters, Transitions, StateVariances, scratch);
        Run(schedule.ObservationVariances);
    }

    /// <summary>Filters again with the same G and W, and other values of γ.</summary>
    public void Run(ReadOnlySpan<double> observationVariances)
    {
        for (int k = 0; k < schedule.Series.Length; k++)
        {
            SeriesRun series = schedule.Series[k];
            Span<double> history = default;
            series.Start.Variance.CopyTo(covariance.AsSpan());
            if (Covariances.Length > 0)
            {
                covariance.CopyTo(Covariances, series.StartPoint * square);
                history = Covariances.AsSpan(series.PointAfter(series.FirstStep) * square, series.Steps * square);
            }

            CovarianceFilter.Run(
                Steps(series, observationVariances),
                covariance,
                Gains.AsSpan(series.FirstStep * states, series.Steps * states),
                ForecastVariances.AsSpan(series.FirstStep, series.Steps),
                history,
                scratch
            );
        }
    }

    private StepSequence Steps(SeriesRun series, ReadOnlySpan<double> observationVariances) =>
        new(
            states,
            schedule.Observations.AsSpan(series.FirstStep * states, series.Steps * states),
            observationVariances.Slice(series.FirstStep, series.Steps),
            schedule.Kinds.AsSpan(series.FirstStep, series.Steps),
            Transitions,
            StateVariances
        );
}
