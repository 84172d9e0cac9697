namespace Fenrir;

/// <summary>
/// Draws Σ and Θ given η, by filtering forwards and sampling backwards: docs/mathematics.md, "States". One thread's
/// workspace; a draw allocates nothing.
/// </summary>
internal sealed class Uncollapser
{
    /// <summary>The Q × Q matrices that <see cref="BackwardSampler"/> keeps for each point.</summary>
    private const int CoefficientMatrices = 3;

    private readonly Problem problem;
    private readonly int states;
    private readonly double[] filteredParameters;
    private readonly double[] coefficients;
    private readonly double[] scratch;
    private bool hasGains;
    private bool hasCoefficients;

    /// <param name="problem">The fit's problem.</param>
    /// <param name="schedule">Steps that include all its samples.</param>
    /// <param name="extraRows">Further rows of N(0, Σ) to draw, for observation noise.</param>
    public Uncollapser(Problem problem, Schedule schedule, int extraRows = 0)
    {
        this.problem = problem;
        Schedule = schedule;
        states = problem.Space.States;
        Gains = new FilterGains(schedule, keepCovariances: true);
        filteredParameters = new double[problem.Space.Parameters.Count];
        coefficients = new double[CoefficientMatrices * Gains.Covariances.Length];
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

    /// <summary>After a draw: the further rows of N(0, Σ) that were asked for.</summary>
    public MatrixSpan ExtraNoise => Noise.Rows.RowRange(States.Rows, Noise.Rows.Rows - States.Rows);

    /// <summary>After a draw: an upper triangle R with R'R = Σ. Wide problems have none.</summary>
    public MatrixSpan CovarianceRoot => ((TallNoise)Noise).Root.Span;

    /// <summary>Θ, or after <see cref="Filter"/> its mean M, at one point or several in a row.</summary>
    public MatrixSpan StatesAt(int point, int points = 1) => States.RowRange(point * states, points * states);

    [MethodImpl(Jit.Hot)]
    public void Draw(ref RandomSource random, ReadOnlySpan<double> parameters)
    {
        Filter(parameters);
        PrepareBackwardPass();
        Noise.Draw(ref random, Values, problem.Space.Parameters.ScaleIn(parameters));
        foreach (SeriesRun series in Schedule.Series)
        {
            BackwardSampler.Run(states, CoefficientsOf(series), RowsOf(series, Noise.Rows), RowsOf(series, States));
        }
    }

    /// <summary>Leaves the filtered means in <see cref="States"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Filter(ReadOnlySpan<double> parameters)
    {
        if (!hasGains || !problem.Space.Parameters.GiveSameFilter(parameters, filteredParameters))
        {
            parameters.CopyTo(filteredParameters);
            Gains.SetParameters(parameters);
            hasGains = true;
            hasCoefficients = false;
        }

        foreach (SeriesRun series in Schedule.Series)
        {
            MatrixSpan means = RowsOf(series, States);
            MatrixSpan samples = Values.Padded.Block(series.FirstSample, 0, series.Samples, Values.Stride);
            Matrix.Copy(new MatrixSpan(series.Start.Mean, states, problem.Ratios), means);
            MeanFilter.Run(
                Gains.Steps(series),
                Gains.GainsOf(series),
                Gains.ForecastVariancesOf(series),
                samples,
                means
            );
        }
    }

    private void PrepareBackwardPass()
    {
        if (hasCoefficients)
        {
            return;
        }

        foreach (SeriesRun series in Schedule.Series)
        {
            Span<double> covariances = Gains.CovariancesAt(series.StartPoint, series.Points);
            BackwardSampler.Prepare(Gains.Steps(series), covariances, CoefficientsOf(series), scratch);
        }

        if (!double.IsFinite(Elementwise.Sum(coefficients)))
        {
            throw Breakdown.At("the smoother's covariances");
        }

        hasCoefficients = true;
    }

    private Span<double> CoefficientsOf(SeriesRun series)
    {
        int forPoint = CoefficientMatrices * states * states;
        return coefficients.AsSpan(series.StartPoint * forPoint, series.Points * forPoint);
    }

    private MatrixSpan RowsOf(SeriesRun series, Matrix byPoint) =>
        byPoint.Padded.Block(series.StartPoint * states, 0, series.Points * states, byPoint.Stride);
}
