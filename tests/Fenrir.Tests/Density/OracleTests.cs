using Fenrir.Kernels;

namespace Fenrir.Tests;

public class OracleTests
{
    public static TheoryData<string> Cases =>
        ["level", "trend-gaps", "time-varying", "replicates-static", "wide-sparse"];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Density_and_gradient_match(string name)
    {
        var oracle = new OracleCase(name);
        JointDensity density = oracle.Model.Density(oracle.Counts);
        Expect.Close(oracle.Number("logPrior"), density.LogPrior(oracle.Eta), 1e-9);
        Expect.Close(oracle.Number("logLikelihood"), density.LogLikelihood(oracle.Eta), 1e-9);
        Expect.Close(OracleCase.Matrix(oracle.Expected, "gradient").Flat(), density.Gradient(oracle.Eta).Flat(), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Smoothed_moments_match(string name)
    {
        var oracle = new OracleCase(name);
        JointDensity density = oracle.Model.Density(oracle.Counts);
        StateMoments smoothed = density.Smooth(oracle.Eta);
        StateMoments filtered = density.Filter(oracle.Eta);
        Expect.Close(OracleCase.Matrix(oracle.Expected, "XiN").Flat(), filtered.Scatter().Flat(), 1e-9);
        Assert.Equal(oracle.Number("nuN"), smoothed.DegreesOfFreedom);
        IEnumerable<double> actual = smoothed
            .Occasions.Index()
            .GroupBy(at => at.Item.Series, at => at.Index)
            .SelectMany(series =>
                (double[])
                    [
                        .. smoothed.InitialMean(series.Key).Flat(),
                        .. smoothed.InitialRowCovariance(series.Key).Flat(),
                        .. series.SelectMany(row =>
                            smoothed.Mean(row).Flat().Concat(smoothed.RowCovariance(row).Flat())
                        ),
                    ]
            );
        Expect.Close(
            oracle.Smoothed.SelectMany(point => point.Mean.Flat().Concat(point.RowCovariance.Flat())),
            actual,
            1e-9
        );
        Expect.Close(oracle.Smoothed[^1].Mean.Flat(), filtered.Mean(filtered.Occasions.Length - 1).Flat(), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Modes_match(string name)
    {
        var oracle = new OracleCase(name);
        PosteriorMode mode = oracle.Model.Density(oracle.Counts).FindMode(tolerance: 1e-11);
        Assert.Equal(ModeStatus.Converged, mode.Search.Status);
        Expect.Close(oracle.Number("modeLogDensity"), mode.Search.LogDensity, 1e-9);
        Expect.Close(OracleCase.Matrix(oracle.Expected, "mode").Flat(), mode.LogRatios().Flat(), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Draws_have_the_smoothed_moments(string name)
    {
        var oracle = new OracleCase(name);
        Problem problem = Problem.Of(oracle.Model, oracle.Counts);
        var workspace = new Uncollapser(problem, new Timeline(problem, Timeline.SampleTimes(oracle.Counts)).Schedule);
        var random = new RandomSource(1);
        double[][,] draws =
        [
            .. Enumerable
                .Range(0, 6000)
                .Select(_ =>
                {
                    Matrix.Copy(
                        new MatrixSpan(oracle.Eta.Flat(), problem.Samples, problem.Ratios),
                        workspace.Values.Span
                    );
                    workspace.Draw(ref random, [1]);
                    return Matrix.ToArray(workspace.States.Span);
                }),
        ];

        double[,] scatter = OracleCase.Matrix(oracle.Expected, "XiN");
        int states = problem.Space.States;
        int last = problem.Ratios - 1;
        foreach ((int point, (double[,] mean, double[,] covariance)) in oracle.Smoothed.Index())
        {
            for (int i = 0; i < states; i++)
            {
                double Offset(double[,] draw, int state, int column) =>
                    draw[(point * states) + state, column] - mean[state, column];
                double scale = 1 / (oracle.Number("nuN") - problem.Ratios - 1);
                Expect.Mean(0, draws.Select(draw => Offset(draw, i, last)));
                Expect.Mean(
                    covariance[i, i] * scatter[last, last] * scale,
                    draws.Select(draw => Math.Pow(Offset(draw, i, last), 2))
                );
                Expect.Mean(
                    covariance[i, 0] * scatter[0, last] * scale,
                    draws.Select(draw => Offset(draw, i, 0) * Offset(draw, 0, last))
                );
            }
        }
    }
}
