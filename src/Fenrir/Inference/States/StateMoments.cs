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
        this.problem = problem;
        this.timeline = timeline;
        passes = new Uncollapser(problem, timeline.Schedule);
        Matrix.Copy(new MatrixSpan(logRatios, problem.Samples, problem.Ratios), passes.Values.Span);
        passes.Filter(problem.Space.Parameters.Central());
        for (int k = 0; smooth && k < timeline.Schedule.Series.Length; k++)
        {
            Smooth(k);
        }

        // With replicates, the filter's result at a time is the one after the last of them.
        Stop[] stops = timeline.Schedule.Stops;
        points =
        [
            .. timeline.Points.Zip(timeline.Steps, (point, step) =>
                point
                + stops
                    .Skip(step + 1)
                    .TakeWhile(next =>
                        next.Occasion.Series == stops[step].Occasion.Series
                        && next.Occasion.Time == stops[step].Occasion.Time
                    )
                    .Count()
            ),
        ];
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
        problem.Space.Model.Covariance.Write(
            problem.Space.Parameters.ScaleIn(problem.Space.Parameters.Central()),
            scatter.Span
        );
        Dense.AddColumnGram(passes.Values.Span, scatter.Span);
        scatter.Mirror();
        return Matrix.ToArray(scatter.Span);
    }

    private int States => problem.Space.States;

    private int PointOf(int occasion) => points[Require.InRange(occasion, 0, points.Length - 1, "The occasion")];

    private int StartOf(string series)
    {
        int k = Wording.IndexOf(series, problem.Counts.Series, "series");
        return timeline.Schedule.Series[k].StartPoint;
    }

    private double[,] MeanAt(int point) =>
        Matrix.ToArray(passes.States.Span.Block(point * States, 0, States, problem.Ratios));

    private double[,] CovarianceAt(int point) =>
        Matrix.ToArray(new MatrixSpan(passes.Gains.Covariances.AsSpan(point * States * States), States, States));

    /// <summary>
    /// The Bryson–Frazier smoother: M + C Λ and C − C N C, with Λ and N carried backwards. Unlike the pass that draws
    /// states it inverts nothing, so it keeps its digits where a singular W leaves R close to singular.
    /// </summary>
    private void Smooth(int k)
    {
        SeriesRun series = timeline.Schedule.Series[k];
        StepSequence steps = passes.Gains.AllSteps;
        int size = States;
        int square = size * size;
        int sample = series.FirstSample + series.Samples;
        Matrix pull = new(size, problem.Ratios);
        Matrix next = new(size, problem.Ratios);
        double[] weight = new double[square];
        double[] back = new double[square];
        double[] transposed = new double[square];
        double[] own = new double[square];
        double[] scratch = new double[square];
        for (int t = series.FirstStep + series.Steps - 1; t >= series.FirstStep; t--)
        {
            // Λ ← G'((I − F S') Λ + F e / q), and N likewise from both sides, with F F' / q.
            double q = passes.Gains.ForecastVariances[t];
            ReadOnlySpan<double> f = steps.F(t);
            ReadOnlySpan<double> gain = passes.Gains.Gains.AsSpan(t * size, size);
            for (int i = 0; i < square; i++)
            {
                back[i] = (i % (size + 1) == 0 ? 1 : 0) - (f[i / size] * gain[i % size]);
                own[i] = f[i / size] * f[i % size] / q;
                transposed[i] = steps.G(t)[(i % size * size) + (i / size)];
            }

            Dense.Multiply(new MatrixSpan(back, size, size), pull.Span, next.Span);
            sample -= double.IsFinite(q) ? 1 : 0;
            for (int i = 0; i < size && double.IsFinite(q); i++)
            {
                Elementwise.AddScaled(next.Row(i), f[i] / Math.Sqrt(q), passes.Values.Row(sample));
            }

            Dense.Multiply(new MatrixSpan(transposed, size, size), next.Span, pull.Span);
            SmallMatrix.Propagate(size, back, weight, own, weight, scratch);
            SmallMatrix.Propagate(size, transposed, weight, default, weight, scratch);

            Span<double> covariance = passes.Gains.Covariances.AsSpan(series.PointBefore(t) * square, square);
            Dense.Multiply(
                new MatrixSpan(covariance, size, size),
                pull.Span,
                passes.States.Span.Block(series.PointBefore(t) * size, 0, size, problem.Ratios),
                add: true
            );
            SmallMatrix.Propagate(size, covariance, weight, default, own, scratch);
            Elementwise.AddScaled(covariance, -1, own);
        }
    }
}
