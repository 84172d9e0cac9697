namespace Fenrir;

/// <summary>
/// The data-free half of the filter over a schedule, for the parameters last set. One thread's workspace.
/// </summary>
internal sealed class FilterGains
{
    private readonly IStepPlan schedule;
    private readonly int states;
    private readonly int square;
    private readonly double[] parameters;
    private readonly double[] covariance;
    private readonly double[] scratch;
    private readonly double[] earlierTransitions;

    public FilterGains(IStepPlan schedule, bool keepCovariances = false)
    {
        this.schedule = schedule;
        states = schedule.States;
        square = states * states;
        Transitions = new double[schedule.KindCount * square];
        earlierTransitions = new double[Transitions.Length];
        StateVariances = new double[schedule.KindCount * square];
        Gains = new double[schedule.Kinds.Length * states];
        ForecastVariances = new double[schedule.Kinds.Length];
        Covariances = keepCovariances ? new double[schedule.Series.Sum(series => series.Points) * square] : [];
        parameters = new double[schedule.Parameters.Count];
        covariance = new double[square];
        scratch = new double[schedule.ScratchLength];
    }

    /// <summary>A factor on C₀, to see how much the starts matter.</summary>
    public double InitialWidening { get; init; } = 1;

    /// <summary>G for each kind of step.</summary>
    public double[] Transitions { get; }

    /// <summary>Whether the last parameters gave another G than those before them.</summary>
    public bool TransitionsChanged { get; private set; }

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

    /// <summary>G of one step.</summary>
    public MatrixSpan TransitionAt(int step) => new(Transitions.AsSpan(schedule.Kinds[step] * square), states, states);

    public Span<double> GainsOf(SeriesRun series) => Gains.AsSpan(series.FirstStep * states, series.Steps * states);

    public Span<double> ForecastVariancesOf(SeriesRun series) =>
        ForecastVariances.AsSpan(series.FirstStep, series.Steps);

    /// <summary>C at one point, or at several in a row.</summary>
    public Span<double> CovariancesAt(int point, int points = 1) => Covariances.AsSpan(point * square, points * square);

    public void SetParameters(ReadOnlySpan<double> values)
    {
        SetTransitions(values);
        Run(schedule.ObservationVariances);
    }

    /// <summary>Sets G and W alone.</summary>
    public void SetTransitions(ReadOnlySpan<double> values)
    {
        values.CopyTo(parameters);
        schedule.Evaluate(parameters, Transitions, StateVariances, scratch);
        TransitionsChanged = !Transitions.AsSpan().SequenceEqual(earlierTransitions);
        Transitions.CopyTo(earlierTransitions, 0);
    }

    /// <summary>Filters again with the same G, W and C₀, and other values of γ.</summary>
    public void Run(ReadOnlySpan<double> observationVariances)
    {
        foreach (SeriesRun series in schedule.Series)
        {
            series.Start.WriteVariance(schedule.Parameters, parameters, covariance);
            if (InitialWidening != 1)
            {
                Elementwise.Scale(InitialWidening, covariance, covariance);
            }

            Span<double> history = default;
            if (Covariances.Length > 0)
            {
                covariance.CopyTo(CovariancesAt(series.StartPoint));
                history = CovariancesAt(series.PointAfter(series.FirstStep), series.Steps);
            }

            StepSequence steps = Steps(series, observationVariances);
            CovarianceFilter.Run(steps, covariance, GainsOf(series), ForecastVariancesOf(series), history, scratch);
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
