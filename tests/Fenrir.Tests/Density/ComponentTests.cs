using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Fenrir.Tests;

/// <summary>
/// Each component against the dense joint density, with the covariance of its signal written out from its definition.
/// </summary>
public class ComponentTests
{
    private const double C0 = 1.7;
    private const double W = 0.3;
    private static readonly double[] Whole = [1, 2, 3, 3, 6, 7, 12, 13, 14, 20, 21];
    private static readonly double[] Irregular = [1, 1.25, 2.9, 2.9, 3.4, 7.77, 8.1, 12, 12.5, 19.3, 21];

    public static TheoryData<bool> Grids => [true, false];

    [Theory]
    [MemberData(nameof(Grids))]
    public void Level(bool whole) => Check(whole, (s, t) => C0 + (W * Math.Min(s, t)), Component.Level(W));

    [Theory]
    [InlineData(0.85)]
    [InlineData(1)]
    public void Trend_on_whole_steps(double phi)
    {
        double Carried(double steps) => Enumerable.Range(0, (int)steps).Sum(k => Math.Pow(phi, k));
        Check(
            true,
            (s, t) =>
                C0
                + (C0 * Carried(s) * Carried(t))
                + Enumerable.Range(1, (int)Math.Min(s, t)).Sum(k => W + (0.05 * Carried(s - k) * Carried(t - k))),
            Component.Trend(phi, W, 0.05)
        );
    }

    [Fact]
    public void Trend_at_irregular_times()
    {
        // The diffusion [a b; b c] that gives diag(W, c) over one undamped step, integrated in closed form.
        const double C = 0.05;
        const double A = W + (C / 6);
        const double B = -C / 2;
        Check(
            false,
            (s, t) =>
                C0
                + (C0 * s * t)
                + (
                    Math.Min(s, t) is var m
                        ? (A * m)
                            + (B * m * (s + t - m))
                            + (C * ((s * t * m) - ((s + t) * m * m / 2) + (m * m * m / 3)))
                        : 0
                ),
            Component.Trend(1, W, C)
        );
    }

    [Fact]
    public void Asking_for_times_between_samples_does_not_change_a_damped_trend()
    {
        Model model = Fixed(Component.Trend(0.6, W, 0.05));
        double[] dense = [.. Irregular, 1.1, 5.5, 5.51, 20.9];
        double[,] eta = Data.Matrix(Irregular.Length, 2, (t, d) => Math.Sin(t + d));
        StateMoments Smooth(double[] times) =>
            model
                .Density(
                    Data.Table(times.Select(time => (TimePoint)time), 3, (row, _) => row < Irregular.Length ? 5 : 0)
                )
                .Smooth(eta);
        Expect.Close(Smooth(Irregular).Scatter().Flat(), Smooth(dense).Scatter().Flat(), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Grids))]
    public void Season(bool whole) =>
        Check(
            whole,
            (s, t) =>
                (C0 + (W * Math.Min(s, t)))
                * Enumerable.Range(1, 3).Sum(k => Math.Cos(2 * Math.PI * k * (s - t) / 7.3)),
            Component.Season(7.3, 3, W)
        );

    [Theory]
    [MemberData(nameof(Grids))]
    public void Autoregression(bool whole) =>
        Check(
            whole,
            (s, t) =>
                (C0 * Math.Pow(0.7, s + t))
                + (W * (Math.Pow(0.7, Math.Abs(s - t)) - Math.Pow(0.7, s + t)) / (1 - 0.49)),
            Component.Autoregression(0.7, W)
        );

    [Theory]
    [MemberData(nameof(Grids))]
    public void Lags(bool whole)
    {
        static double Response(int lag) =>
            lag < 0 ? 0
            : lag == 0 ? 1
            : (0.5 * Response(lag - 1)) - (0.4 * Response(lag - 2));
        static double Covariance(int s, int t) =>
            (C0 * ((Response(s) * Response(t)) + (0.16 * Response(s - 1) * Response(t - 1))))
            + (W * Enumerable.Range(1, Math.Min(s, t)).Sum(k => Response(s - k) * Response(t - k)));
        Check(whole, (s, t) => Covariance((int)s, (int)t), Component.Lags([0.5, -0.4], W));
    }

    [Theory]
    [MemberData(nameof(Grids))]
    public void Regressions(bool whole)
    {
        Check(whole, (s, t) => C0 * Dose(s) * Dose(t), Component.Regression("dose"));
        Check(whole, (s, t) => (C0 + (W * Math.Min(s, t))) * Dose(s) * Dose(t), Component.DynamicRegression("dose", W));
        Check(whole, (s, t) => Diet(s) == Diet(t) && Diet(s) != "a" ? C0 : 0, Component.Regression("diet"));
        Check(
            whole,
            (s, t) => Diet(s) == Diet(t) && Diet(s) != "c" ? C0 + (W * Math.Min(s, t)) : 0,
            Component.DynamicRegression("diet", W, ["c", "a", "b"])
        );
    }

    [Theory]
    [MemberData(nameof(Grids))]
    public void Interventions_add_to_a_level(bool whole)
    {
        Check(
            whole,
            (s, t) => C0 + (W * Math.Min(s, t)) + (Math.Min(s, t) >= 7 ? C0 : 0),
            Component.Level(W),
            Component.LevelShift(7)
        );
        Check(
            whole,
            (s, t) => C0 + (W * Math.Min(s, t)) + (Math.Min(s, t) >= 10 ? 24 * W : 0),
            Component.Level(W),
            Component.LooseStep(10, 25)
        );
        Check(
            whole,
            (s, t) => C0 + (W * Math.Min(s, t)) + (s == 12 && t == 12 ? 8 : 0),
            Component.Level(W),
            Component.DownWeight(12, 9)
        );
    }

    [Fact]
    public void A_planted_season_effect_and_shift_are_recovered()
    {
        var random = new Random(1);
        static double Season(int t) => 0.6 * Math.Cos(2 * Math.PI * t / 12.5);
        CountTable counts = Data.Table(
            Data.Steps(150),
            3,
            (row, d) =>
                MathNet.Numerics.Distributions.Poisson.Sample(
                    random,
                    400
                        * Math.Exp(
                            (0.2 * random.NextDouble())
                                + (
                                    d == 0 ? Season(row + 1) + (0.4 * Dose(row))
                                    : d == 1 && row >= 99 ? -0.8
                                    : 0
                                )
                        )
                ),
            row => Covariates.None.With("dose", Dose(row))
        );
        Posterior fit = Model
            .Of(Component.Level(), Component.Season(12.5), Component.Regression("dose"), Component.LevelShift(100))
            .Sample(counts, new SampleOptions { Draws = 600, Chains = 2 });
        void Recovers(double truth, Estimate estimate) =>
            Assert.True(
                Math.Abs(estimate.Mean - truth) < 3.5 * estimate.Sd && estimate.Sd < 0.1,
                $"{estimate} against {truth}"
            );
        Recovers(0.4, fit.States("dose", Coordinates.Alr).Summarize().Last("A"));
        Recovers(0, fit.States("dose", Coordinates.Alr).Summarize().Last("B"));
        Recovers(-0.8, fit.States("shift", Coordinates.Alr).Summarize().Last("B"));
        Summary season = fit.Contribution("season", Coordinates.Alr).Summarize();
        Assert.All([25, 31, 72], t => Recovers(Season(t), season.At("A", t)));
        Expect.Close(
            fit.Signal().At("A", 120),
            fit.ComponentNames.Select(name => fit.Contribution(name).At("A", 120))
                .Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]),
            1e-12
        );
    }

    private static double Dose(double time) => Math.Sin(time * time) + 0.5;

    private static string Diet(double time) => $"{(char)('a' + ((int)time % 3))}";

    private static Model Fixed(params Component[] components) =>
        Model
            .Of(components)
            .WithStep(1)
            .WithInitialVariance(C0)
            .WithCovariancePrior(CovariancePrior.Identity(1).WithDegreesOfFreedom(6));

    private static void Check(bool whole, Func<double, double, double> signalCovariance, params Component[] components)
    {
        double[] times = whole ? Whole : Irregular;
        int n = times.Length;
        CountTable counts = Data.Table(
            times.Select(time => (TimePoint)time),
            3,
            (_, _) => 5,
            row => Covariates.None.With("dose", Dose(times[row])).With("diet", Diet(times[row]))
        );
        Matrix<double> a = Matrix<double>.Build.Dense(n, n, (i, j) =>
            signalCovariance(times[i], times[j]) + (i == j ? 1 : 0)
        );
        Matrix<double> eta = Matrix<double>.Build.Dense(n, 2, (t, d) => Math.Cos((3 * t) + d));
        Matrix<double> scatter = Matrix<double>.Build.DenseIdentity(2) + (eta.Transpose() * a.Solve(eta));
        double expected =
            Enumerable
                .Range(0, 2)
                .Sum(i => SpecialFunctions.GammaLn((6.0 + n - i) / 2) - SpecialFunctions.GammaLn((6.0 - i) / 2))
            - (n * Math.Log(Math.PI))
            - Math.Log(a.Determinant())
            - ((6.0 + n) / 2 * Math.Log(scatter.Determinant()));
        JointDensity density = Fixed(components).Density(counts);
        Expect.Close(expected, density.LogPrior(eta.ToArray()), 1e-9);
        Expect.Close(scatter.ToRowMajorArray(), density.Smooth(eta.ToArray()).Scatter().Flat(), 1e-9);
    }
}
