using FsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace Fenrir.Tests;

/// <summary>Both ways of keeping shared states against dense algebra, on random models and tables.</summary>
public class SharedProperties
{
    private const double Tolerance = 1e-8;
    private const double SlopeTolerance = 1e-5;

    /// <summary>The metric's floor on h leaves its inverse fewer digits.</summary>
    private const double MetricTolerance = 1e-6;

    [SeededProperty(MaxTest = 200)]
    public void The_density_and_its_gradient_match(DoNotSize<uint> seed, bool stacked)
    {
        var sample = new SharedCase(seed.Item);
        Problem problem = sample.Problem(stacked);
        Matrix<double> a = new DenseSharedPrior(problem, problem.Schedule).OfSamples();
        Matrix<double> eta = CreateMatrix.DenseOfArray(sample.Eta);
        Matrix<double> prior = PriorScatter(problem);
        Matrix<double> scatter = prior + (eta.Transpose() * a.Solve(eta));
        double logPrior =
            problem.LogConstant()
            - (0.5 * problem.Ratios * a.Cholesky().DeterminantLn)
            + (0.5 * problem.Space.DegreesOfFreedom * prior.Cholesky().DeterminantLn)
            - (0.5 * problem.PosteriorDegreesOfFreedom * scatter.Cholesky().DeterminantLn);
        Matrix<double> pull = -problem.PosteriorDegreesOfFreedom * a.Solve(eta) * scatter.Inverse();

        var density = new JointDensity(problem);
        Expect.Close(logPrior, density.LogPrior(sample.Eta), Tolerance);
        Expect.Close(
            (pull + Residuals(problem, eta)).ToRowMajorArray(),
            density.Gradient(sample.Eta).Flat(),
            Tolerance
        );
    }

    [SeededProperty(MaxTest = 30)]
    public void Both_ways_widen_the_starts_alike(DoNotSize<uint> seed)
    {
        var sample = new SharedCase(seed.Item);
        double LogDeterminant(bool stacked) =>
            new Whitener(sample.Problem(stacked), initialWidening: 50).LogDeterminant;
        Expect.Close(LogDeterminant(stacked: false), LogDeterminant(stacked: true), Tolerance);
    }

    [SeededProperty]
    public void The_gradient_equals_finite_differences(DoNotSize<uint> seed, bool stacked)
    {
        const double Step = 1e-5;
        var sample = new SharedCase(seed.Item);
        var density = new JointDensity(sample.Problem(stacked));
        double[] gradient = density.Gradient(sample.Eta).Flat();
        int cell = (int)(seed.Item % gradient.Length);
        Expect.Close((Shifted(Step) - Shifted(-Step)) / (2 * Step), gradient[cell], SlopeTolerance);

        double Shifted(double shift)
        {
            double[] moved = sample.Eta.Flat();
            moved[cell] += shift;
            return density.Evaluate(moved, new double[moved.Length]);
        }
    }

    [SeededProperty]
    public void The_metric_matches(DoNotSize<uint> seed, bool stacked)
    {
        const double Precision = 2.5;
        Problem problem = new SharedCase(seed.Item).Problem(stacked);
        int[] slotOf = problem.Striped.SlotOf;
        var rows = new Matrix(3, problem.Striped.Slots);
        Vector<double> h = CreateVector.Dense(slotOf.Length, t => t % 3 == 0 ? 0.01 : t);
        Vector<double> p = CreateVector.Dense(slotOf.Length, t => Math.Sin(t + 1));
        foreach ((int t, int slot) in slotOf.Index())
        {
            rows[0, slot] = h[t];
            rows[1, slot] = p[t];
        }

        var metric = new SmootherMetric(problem, 1);
        metric.Rebuild(0, rows.Row(0), Precision);
        metric.AddInverseTimes(0, rows.Row(1), 1, rows.Row(2));

        Matrix<double> a = new DenseSharedPrior(problem, problem.Schedule).OfSamples();
        Vector<double> floored = h + (SmootherMetric.LeastCurvature * Precision);
        Matrix<double> dense = (Precision * a.Inverse()) + CreateMatrix.DenseOfDiagonalVector(floored);
        Expect.Close(dense.Solve(p), slotOf.Select(slot => rows[2, slot]), MetricTolerance);
        Expect.Close(Math.Log(dense.Determinant()), metric.LogDeterminant(0), Tolerance);
    }

    /// <summary>States are linear in their noise, so one unit of each row of it shows their whole covariance.</summary>
    [SeededProperty(MaxTest = 60)]
    public void Drawn_states_have_the_conditional_moments(DoNotSize<uint> seed, bool stacked)
    {
        var sample = new SharedCase(seed.Item);
        Problem problem = sample.Problem(stacked);
        Schedule schedule = WithForecasts(problem);
        var dense = new DenseSharedPrior(problem, schedule);
        Matrix<double> cross = dense.OfStates() * dense.Design().Transpose();
        Matrix<double> mean = cross * dense.OfSamples().Solve(CreateMatrix.DenseOfArray(sample.Eta));
        Matrix<double> covariance = dense.OfStates() - (cross * dense.OfSamples().Solve(cross.Transpose()));

        var passes = (SharedUncollapser)Uncollapser.For(problem, schedule);
        Matrix<double> centre = StatesGiven(noiseRow: null);
        IEnumerable<Vector<double>> responses = Enumerable
            .Range(0, passes.Noise.Rows.Rows)
            .Select(row => (StatesGiven(row) - centre).Column(0));
        Matrix<double> root = CreateMatrix.DenseOfColumnVectors(responses);
        Expect.Close(mean.ToRowMajorArray(), centre.ToRowMajorArray(), Tolerance);
        Expect.Close(covariance.ToRowMajorArray(), root.TransposeAndMultiply(root).ToRowMajorArray(), Tolerance);

        Matrix<double> StatesGiven(int? noiseRow)
        {
            double[] parameters = problem.Space.Parameters.Central();
            Matrix.Copy(Matrix.View(sample.Eta), passes.Values.Span);
            passes.Filter(parameters);
            passes.Noise.Rows.Flat.Clear();
            passes.Noise.Rows[noiseRow ?? 0, 0] = noiseRow is null ? 0 : 1;
            passes.WriteStates(parameters);
            return schedule
                .Steps()
                .Select(at => Matrix.ToArray(passes.StatesAt(schedule.Series[at.Series].PointAfter(at.Step))))
                .Select(CreateMatrix.DenseOfArray)
                .Aggregate((above, below) => above.Stack(below));
        }
    }

    /// <summary>With no variance of its own level, a trend's W over parts of a step does not add up.</summary>
    [Theory]
    [InlineData(1, 7, 0.5)]
    [InlineData(30, 1, 0.01)]
    public void The_states_agree_with_one_long_filter_on_any_grid(int gap, int cuts, double slopeVariance)
    {
        // A trend that one series shares with itself is the same model, drawn by other means.
        Component trend = Component.Trend(1, 0, slopeVariance);
        CountTable counts = Data.Table(Data.Steps(120).Select(time => (TimePoint)(gap * time.Value)), 2, (_, _) => 9);
        Occasion[] wanted =
        [
            .. Enumerable.Range(0, 119 * cuts).Select(i => new Occasion(gap * (1 + ((double)i / cuts)))),
        ];
        double[,] eta = Data.Matrix(120, 1, (t, _) => 5 * Math.Sin(t / 3.0));

        Problem own = ProblemOf(trend);
        var moments = new StateMoments(own, new Timeline(own, wanted), eta.Flat(), smooth: true);
        Problem shared = SharedCase.WithPlan(ProblemOf(trend.Shared()), stacked: false);
        var timeline = new Timeline(shared, wanted);
        var passes = (SharedUncollapser)Uncollapser.For(shared, timeline.Schedule);
        Matrix.Copy(Matrix.View(eta), passes.Values.Span);
        passes.Filter(shared.Space.Parameters.Central());
        passes.WriteStates(shared.Space.Parameters.Central());
        Expect.Close(
            wanted.Select((_, i) => moments.Mean(i)[0, 0]),
            timeline.Points.Select(point => passes.StatesAt(point)[0, 0]),
            1e-4
        );

        Problem ProblemOf(Component component) =>
            Problem.Of(
                Model
                    .Of(component)
                    .WithStep(1)
                    .WithInitialVariance(100)
                    .WithCovariancePrior(CovariancePrior.Identity(1)),
                counts
            );
    }

    /// <summary>The table's times, a later one, and one in a series that it lacks.</summary>
    private static Schedule WithForecasts(Problem problem)
    {
        Occasion last = problem.Observed[^1].Occasion;
        Occasion[] forecasts = [new(25.5, last.Series, last.Covariates), new(6, "unseen", last.Covariates)];
        return new Timeline(problem, [.. Timeline.SampleTimes(problem.Counts), .. forecasts]).Schedule;
    }

    private static Matrix<double> PriorScatter(Problem problem)
    {
        double[,] prior = new double[problem.Ratios, problem.Ratios];
        double scale = problem.Space.Parameters.ScaleIn(problem.Space.Parameters.Central());
        problem.Space.Model.Covariance.Write(scale, Matrix.View(prior));
        return CreateMatrix.DenseOfArray(prior);
    }

    /// <summary>Y − n π.</summary>
    private static Matrix<double> Residuals(Problem problem, Matrix<double> eta) =>
        eta.MapIndexed(
            (t, d, value) =>
                problem.Observed[t].Counts[d]
                - (problem.Observed[t].Total * Math.Exp(value) / (1 + eta.Row(t).Sum(Math.Exp)))
        );
}
