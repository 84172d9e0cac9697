using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>The filter, the smoother and the mode against the values of each <see cref="OracleCase"/>.</summary>
public class OracleTests
{
    private const double Tolerance = 1e-9;

    /// <summary>The density is flat at its mode, so the place is known to fewer digits than the height.</summary>
    private const double ModeTolerance = 1e-4;

    public static TheoryData<string> Cases =>
        ["level", "trend-gaps", "time-varying", "replicates-static", "wide-sparse"];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Density_and_gradient_match(string name)
    {
        var oracle = new OracleCase(name);
        JointDensity density = oracle.Model.Density(oracle.Counts);
        Expect.Close(oracle.ExpectedNumber("logPrior"), density.LogPrior(oracle.Eta), Tolerance);
        Expect.Close(oracle.ExpectedNumber("logLikelihood"), density.LogLikelihood(oracle.Eta), Tolerance);
        Expect.Close(oracle.ExpectedMatrix("gradient").Flat(), density.Gradient(oracle.Eta).Flat(), Tolerance);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Smoothed_moments_match(string name)
    {
        var oracle = new OracleCase(name);
        JointDensity density = oracle.Model.Density(oracle.Counts);
        StateMoments smoothed = density.Smooth(oracle.Eta);
        StateMoments filtered = density.Filter(oracle.Eta);
        Expect.Close(oracle.ExpectedMatrix("XiN").Flat(), filtered.Scatter().Flat(), Tolerance);
        Assert.Equal(oracle.ExpectedNumber("nuN"), smoothed.DegreesOfFreedom);

        IEnumerable<double> expected = oracle.Smoothed.SelectMany(point => Joined(point.Mean, point.RowCovariance));
        Expect.Close(expected, InOracleOrder(smoothed), Tolerance);

        // At the last time there is nothing more to smooth with.
        Expect.Close(oracle.Smoothed[^1].Mean.Flat(), filtered.Mean(filtered.Occasions.Length - 1).Flat(), Tolerance);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Modes_match(string name)
    {
        var oracle = new OracleCase(name);
        PosteriorMode mode = oracle.Model.Density(oracle.Counts).FindMode(tolerance: 1e-11);
        Assert.Equal(ModeStatus.Converged, mode.Search.Status);
        Expect.Close(oracle.ExpectedNumber("modeLogDensity"), mode.Search.LogDensity, Tolerance);
        Expect.Close(oracle.ExpectedMatrix("mode").Flat(), mode.LogRatios().Flat(), ModeTolerance);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Draws_have_the_smoothed_moments(string name)
    {
        var oracle = new OracleCase(name);
        Problem problem = Problem.Of(oracle.Model, oracle.Counts);
        double[][,] draws = DrawStates(oracle, problem, count: 6000);

        // The covariance of two entries of Θ is that of their rows times the mean of Σ, which is Ξ / (ν − P − 1).
        double[,] scatter = oracle.ExpectedMatrix("XiN");
        double scale = 1 / (oracle.ExpectedNumber("nuN") - problem.Ratios - 1);
        int states = problem.Space.States;
        int last = problem.Ratios - 1;
        foreach ((int point, (double[,] mean, double[,] covariance)) in oracle.Smoothed.Index())
        {
            for (int i = 0; i < states; i++)
            {
                double variance = covariance[i, i] * scatter[last, last] * scale;
                double crossCovariance = covariance[i, 0] * scatter[0, last] * scale;
                Expect.Mean(0, draws.Select(draw => Offset(draw, i, last)));
                Expect.Mean(variance, draws.Select(draw => Math.Pow(Offset(draw, i, last), 2)));
                Expect.Mean(crossCovariance, draws.Select(draw => Offset(draw, i, 0) * Offset(draw, 0, last)));
            }

            double Offset(double[,] draw, int state, int column) =>
                draw[(point * states) + state, column] - mean[state, column];
        }
    }

    private static double[][,] DrawStates(OracleCase oracle, Problem problem, int count)
    {
        var timeline = new Timeline(problem, Timeline.SampleTimes(oracle.Counts));
        var workspace = Uncollapser.For(problem, timeline.Schedule);
        var eta = new MatrixSpan(oracle.Eta.Flat(), problem.Samples, problem.Ratios);
        var random = new RandomSource(1);
        double[][,] draws = new double[count][,];
        for (int i = 0; i < count; i++)
        {
            Matrix.Copy(eta, workspace.Values.Span);
            workspace.Draw(ref random, [1]);
            draws[i] = Matrix.ToArray(workspace.States.Span);
        }

        return draws;
    }

    /// <summary>Every series' moments in turn, each from its initial state.</summary>
    private static List<double> InOracleOrder(StateMoments moments)
    {
        var values = new List<double>();
        foreach (
            IGrouping<string, int> series in moments.Occasions.Index().GroupBy(at => at.Item.Series, at => at.Index)
        )
        {
            values.AddRange(Joined(moments.InitialMean(series.Key), moments.InitialRowCovariance(series.Key)));
            foreach (int row in series)
            {
                values.AddRange(Joined(moments.Mean(row), moments.RowCovariance(row)));
            }
        }

        return values;
    }

    private static double[] Joined(double[,] mean, double[,] covariance) => [.. mean.Flat(), .. covariance.Flat()];
}
