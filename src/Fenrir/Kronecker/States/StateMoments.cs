namespace Fenrir;

/// <summary>
/// Given η: Θ ~ MatrixNormal(mean, row covariance, Σ) at each time, and Σ ~ InverseWishart(Ξ_N, ν_N).
/// </summary>
public sealed class StateMoments
{
    private readonly Problem problem;
    private readonly Timeline timeline;
    private readonly SeriesUncollapser passes;
    private readonly double[] parameters;

    internal StateMoments(Problem problem, Timeline timeline, double[] logRatios, bool smooth)
    {
        if (problem.Space.Model.SharesStates)
        {
            throw new InputException(
                "Filtered and smoothed moments are for series that share no states. Fit the model, and use its draws."
            );
        }

        this.problem = problem;
        this.timeline = timeline;
        parameters = problem.Space.Parameters.Central();
        passes = new SeriesUncollapser(problem, timeline.Schedule);
        Matrix.Copy(new MatrixSpan(logRatios, problem.Samples, problem.Ratios), passes.Values.Span);
        passes.Filter(parameters);
        if (smooth)
        {
            Array.ForEach(timeline.Schedule.Series, new MomentSmoother(passes).Smooth);
        }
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
        problem.Space.Model.Covariance.Write(problem.Space.Parameters.ScaleIn(parameters), scatter.Span);
        Dense.AddColumnGram(passes.Values.Span, scatter.Span);
        scatter.Mirror();
        return Matrix.ToArray(scatter.Span);
    }

    /// <summary>With replicates, the filter's result at a time is the one after the last of them.</summary>
    private int PointOf(int occasion)
    {
        int step = timeline.Steps[Require.InRange(occasion, 0, Occasions.Length - 1, "The occasion")];
        Stop[] stops = timeline.Schedule.Stops;
        int laterReplicates = stops
            .Skip(step + 1)
            .TakeWhile(next => next.Occasion.Coincides(stops[step].Occasion))
            .Count();
        return timeline.Points[occasion] + laterReplicates;
    }

    private int StartOf(string series) =>
        timeline.Schedule.Series[Wording.IndexOf(series, problem.Counts.Series, "series")].StartPoint;

    private double[,] MeanAt(int point)
    {
        double[,] mean = Matrix.ToArray(passes.StatesAt(point));
        problem.Space.Readout.Apply(Matrix.View(mean));
        return mean;
    }

    private double[,] CovarianceAt(int point)
    {
        int states = problem.Space.States;
        double[,] half = Matrix.ToArray(new MatrixSpan(passes.Gains.CovariancesAt(point), states, states));
        problem.Space.Readout.Apply(Matrix.View(half));
        double[,] whole = Matrix.ToTransposedArray(Matrix.View(half));
        problem.Space.Readout.Apply(Matrix.View(whole));
        return whole;
    }
}
