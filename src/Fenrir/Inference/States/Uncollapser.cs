namespace Fenrir;

/// <summary>Draws Σ and Θ given η, by filtering forwards and sampling backwards. One thread's workspace; a draw allocates nothing.</summary>
internal sealed class Uncollapser
{
    private readonly Problem problem;
    private readonly double[] parameters;
    private readonly double[] coefficients;
    private readonly double[] scratch;
    private readonly int states;
    private bool prepared;

    /// <param name="problem">The fit's problem.</param>
    /// <param name="schedule">Steps that include all its samples.</param>
    /// <param name="extraRows">Further rows of N(0, Σ) to draw, for observation noise.</param>
    public Uncollapser(Problem problem, Schedule schedule, int extraRows = 0)
    {
        this.problem = problem;
        Schedule = schedule;
        states = problem.Space.States;
        Gains = new FilterGains(schedule, keepCovariances: true);
        parameters = new double[problem.Space.Parameters.Count];
        coefficients = new double[3 * Gains.Covariances.Length];
        scratch = new double[2 * states * states];
        Values = new Matrix(problem.Samples, problem.Ratios);
        States = new Matrix(schedule.Points * states, problem.Ratios);
        Noise = NoiseSource.For(problem, States.Rows + extraRows);
    }

    public Schedule Schedule { get; }

    public FilterGains Gains { get; }

    /// <summary>A row for each sample: η before a pass, and the whitened errors E after it.</summary>
    public Matrix Values { get; }

    /// <summary>Q rows for each of the schedule's points.</summary>
    public Matrix States { get; }

    public NoiseSource Noise { get; }

    /// <summary>After a draw: an upper triangle R with R'R = Σ. Wide problems have none.</summary>
    public MatrixSpan CovarianceRoot => ((TallNoise)Noise).Root.Span;

    [MethodImpl(Jit.Hot)]
    public void Draw(ref RandomSource random, ReadOnlySpan<double> values)
    {
        Filter(values);
        PrepareBackwardPass();
        Noise.Draw(ref random, Values, problem.Space.Parameters.ScaleIn(values));
        for (int k = 0; k < Schedule.Series.Length; k++)
        {
            BackwardSampler.Run(
                states,
                OfSeries(coefficients, k, 3),
                Block(Noise.Rows.Padded, k),
                Block(States.Padded, k)
            );
        }
    }

    /// <summary>Leaves the filtered means in <see cref="States"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Filter(ReadOnlySpan<double> values)
    {
        if (
            problem.Space.Parameters.ScaleIn(parameters) == 0
            || !problem.Space.Parameters.GiveSameFilter(values, parameters)
        )
        {
            values.CopyTo(parameters);
            Gains.SetParameters(values);
            prepared = false;
        }

        for (int k = 0; k < Schedule.Series.Length; k++)
        {
            SeriesRun series = Schedule.Series[k];
            MatrixSpan means = Block(States.Padded, k);
            Matrix.Copy(new MatrixSpan(series.Start.Mean, states, problem.Ratios), means);
            MeanFilter.Run(
                Gains.Steps(series),
                Gains.Gains.AsSpan(series.FirstStep * states, series.Steps * states),
                Gains.ForecastVariances.AsSpan(series.FirstStep, series.Steps),
                Values.Padded.Block(series.FirstSample, 0, series.Samples, Values.Stride),
                means
            );
        }
    }

    private void PrepareBackwardPass()
    {
        if (prepared)
        {
            return;
        }

        prepared = true;
        for (int k = 0; k < Schedule.Series.Length; k++)
        {
            BackwardSampler.Prepare(
                Gains.Steps(Schedule.Series[k]),
                OfSeries(Gains.Covariances, k, 1),
                OfSeries(coefficients, k, 3),
                scratch
            );
        }

        if (!double.IsFinite(Elementwise.Sum(coefficients)))
        {
            throw Breakdown.At("the smoother's covariances");
        }
    }

    private Span<double> OfSeries(double[] all, int k, int matrices) =>
        all.AsSpan(
            Schedule.Series[k].StartPoint * matrices * states * states,
            Schedule.Series[k].Points * matrices * states * states
        );

    private MatrixSpan Block(MatrixSpan all, int k) =>
        all.Block(Schedule.Series[k].StartPoint * states, 0, Schedule.Series[k].Points * states, all.Columns);
}
