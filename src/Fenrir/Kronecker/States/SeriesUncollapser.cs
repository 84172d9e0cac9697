namespace Fenrir;

/// <summary>Draws each series' states apart from the others, by filtering forwards and sampling backwards.</summary>
internal sealed class SeriesUncollapser : Uncollapser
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

    public SeriesUncollapser(Problem problem, Schedule schedule, int extraRows = 0, double initialWidening = 1)
        : base(problem, schedule, schedule.Points * schedule.States, extraRows)
    {
        this.problem = problem;

        states = problem.Space.States;
        Gains = new FilterGains(schedule, keepCovariances: true) { InitialWidening = initialWidening };
        filteredParameters = new double[problem.Space.Parameters.Count];
        coefficients = new double[CoefficientMatrices * Gains.Covariances.Length];
        scratch = new double[2 * states * states];
    }

    public FilterGains Gains { get; }

    [MethodImpl(Jit.Hot)]
    public override void Draw(ref RandomSource random, ReadOnlySpan<double> parameters)
    {
        Filter(parameters);
        PrepareBackwardPass();
        Noise.Draw(ref random, Values, problem.Space.Parameters.ScaleIn(parameters));
        foreach (SeriesRun series in Schedule.Series)
        {
            BackwardSampler.Run(states, CoefficientsOf(series), RowsOf(series, Noise.Rows), RowsOf(series, States));
        }
    }

    /// <summary>Leaves the filtered means in <see cref="Uncollapser.States"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public override void Filter(ReadOnlySpan<double> parameters)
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
