namespace Fenrir;

/// <summary>Given η: Θ ~ MatrixNormal(mean, row covariance, Σ) at each time, and Σ ~ InverseWishart(Ξ_N, ν_N).</summary>
public sealed class StateMoments
{
    private readonly Problem problem;
    private readonly Timeline timeline;
    private readonly Uncollapser passes;
    private readonly int[] points;

    internal StateMoments(Problem problem, Timeline timeline, double[] logRatios, bool smooth)
    {
        (this.problem, this.timeline, passes) = (problem, timeline, new Uncollapser(problem, timeline.Schedule));
        Matrix.Copy(new MatrixSpan(logRatios, problem.Samples, problem.Ratios), passes.Values.Span);
        passes.Filter(problem.Space.CentralParameters());
        if (smooth)
        {
            passes.Smooth(default);
            SmoothCovariances();
        }

        // With replicates, the filter's result at a time is the one after the last of them.
        Stop[] stops = timeline.Schedule.Stops;
        points = [.. timeline.Points.Zip(timeline.Steps, (point, step) =>
            point + stops.Skip(step + 1).TakeWhile(next => next.Occasion.Series == stops[step].Occasion.Series && next.Occasion.Time == stops[step].Occasion.Time).Count())];
    }

    /// <summary>The table's times, with one for each set of replicates.</summary>
    public ImmutableArray<Occasion> Occasions => timeline.Wanted;

    /// <summary>ν_N.</summary>
    public double DegreesOfFreedom => problem.PosteriorDegreesOfFreedom;

    /// <summary>The Q × P mean at one of the <see cref="Occasions"/>.</summary>
    public double[,] Mean(int occasion) => MeanAt(PointOf(occasion));

    /// <summary>The Q × Q row covariance at one of the <see cref="Occasions"/>.</summary>
    public double[,] RowCovariance(int occasion) => CovarianceAt(PointOf(occasion));

    /// <summary>The mean of a series' Θ₀.</summary>
    public double[,] InitialMean(string series) => MeanAt(StartOf(series));

    /// <summary>The row covariance of a series' Θ₀.</summary>
    public double[,] InitialRowCovariance(string series) => CovarianceAt(StartOf(series));

    /// <summary>Ξ_N: P × P.</summary>
    public double[,] Scatter()
    {
        var scatter = new Matrix(problem.Ratios, problem.Ratios);
        problem.Space.Model.Covariance.Write(problem.Space.Priors[^1].Centre, scatter.Span);
        Dense.AddColumnGram(passes.Values.Span, scatter.Span);
        scatter.Mirror();
        return Matrix.ToArray(scatter.Span);
    }

    private int States => problem.Space.States;

    private int PointOf(int occasion) => points[Require.InRange(occasion, 0, points.Length - 1, "The occasion")];

    private int StartOf(string series) => Wording.IndexOf(series, problem.Counts.Series, "series") is var k ? timeline.Schedule.Series[k].FirstStep + k : 0;

    private double[,] MeanAt(int point) => Matrix.ToArray(passes.States.Span.Block(point * States, 0, States, problem.Ratios));

    private double[,] CovarianceAt(int point) => Matrix.ToArray(new MatrixSpan(passes.Gains.Covariances.AsSpan(point * States * States), States, States));

    /// <summary>C_t ← L L' + Z C_{t+1} Z', from the end. Z is zero at each series' last point.</summary>
    private void SmoothCovariances()
    {
        int square = States * States;
        double[] all = passes.Gains.Covariances, own = new double[square], identity = new double[square], scratch = new double[square];
        SmallMatrix.Identity(States, identity);
        for (int point = timeline.Schedule.Points - 2; point >= 0; point--)
        {
            ReadOnlySpan<double> block = passes.Coefficients.Slice(3 * point * square, 3 * square);
            SmallMatrix.Propagate(States, block[(2 * square)..], identity, default, own, scratch);
            SmallMatrix.Propagate(States, block[square..], all.AsSpan((point + 1) * square), own, all.AsSpan(point * square), scratch);
        }
    }
}
