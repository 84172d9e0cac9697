using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Fenrir.Tests;

/// <summary>
/// Each component against the dense joint density, with the covariance of its signal written out from its definition.
/// </summary>
public class ComponentTests
{
    // The initial variance and the state variance, by their symbols in docs/mathematics.md.
    private const double C0 = 1.7;
    private const double W = 0.3;

    private const double SlopeVariance = 0.05;
    private const double DegreesOfFreedom = 6;
    private const int Ratios = 2;
    private const double Tolerance = 1e-9;

    private static readonly double[] Whole = [1, 2, 3, 3, 6, 7, 12, 13, 14, 20, 21];
    private static readonly double[] Irregular = [1, 1.25, 2.9, 2.9, 3.4, 7.77, 8.1, 12, 12.5, 19.3, 21];

    public static TheoryData<bool> Grids => [true, false];

    [Theory]
    [MemberData(nameof(Grids))]
    public void Level(bool whole) => Check(whole, RandomWalk, Component.Level(W));

    [Theory]
    [InlineData(0.85)]
    [InlineData(1)]
    public void Trend_on_whole_steps(double phi)
    {
        Check(whole: true, Covariance, Component.Trend(phi, W, SlopeVariance));

        double Covariance(double s, double t)
        {
            double ofStart = C0 + (C0 * Carried(s) * Carried(t));
            IEnumerable<int> sharedSteps = Enumerable.Range(1, (int)Math.Min(s, t));
            double ofShocks = sharedSteps.Sum(k => W + (SlopeVariance * Carried(s - k) * Carried(t - k)));
            return ofStart + ofShocks;
        }

        // What a unit of slope has added to the level after so many steps.
        double Carried(double steps) => Enumerable.Range(0, (int)steps).Sum(k => Math.Pow(phi, k));
    }

    [Fact]
    public void Trend_at_irregular_times()
    {
        // The diffusion [a b; b c] that gives diag(W, c) over one undamped step, integrated in closed form.
        const double C = SlopeVariance;
        const double A = W + (C / 6);
        const double B = -C / 2;
        Check(whole: false, Covariance, Component.Trend(1, W, C));

        static double Covariance(double s, double t)
        {
            double m = Math.Min(s, t);
            double ofStart = C0 + (C0 * s * t);
            double ofLevel = A * m;
            double ofBoth = B * m * (s + t - m);
            double ofSlope = C * ((s * t * m) - ((s + t) * m * m / 2) + (m * m * m / 3));
            return ofStart + (ofLevel + ofBoth + ofSlope);
        }
    }

    [Fact]
    public void Asking_for_times_between_samples_does_not_change_a_damped_trend()
    {
        Model model = Fixed(Component.Trend(0.6, W, SlopeVariance));
        double[] withEmptyRows = [.. Irregular, 1.1, 5.5, 5.51, 20.9];
        double[,] eta = Data.Matrix(Irregular.Length, Ratios, (t, d) => Math.Sin(t + d));
        Expect.Close(Scatter(Irregular), Scatter(withEmptyRows), 1e-10);

        double[] Scatter(double[] times)
        {
            CountTable counts = Data.Table(TimePoints(times), Ratios + 1, (row, _) => row < Irregular.Length ? 5 : 0);
            return model.Density(counts).Smooth(eta).Scatter().Flat();
        }
    }

    [Theory]
    [MemberData(nameof(Grids))]
    public void Season(bool whole)
    {
        const double Period = 7.3;
        const int Harmonics = 3;
        Check(whole, (s, t) => RandomWalk(s, t) * Cosines(s - t), Component.Season(Period, Harmonics, W));

        static double Cosines(double lag) =>
            Enumerable.Range(1, Harmonics).Sum(k => Math.Cos(2 * Math.PI * k * lag / Period));
    }

    [Theory]
    [MemberData(nameof(Grids))]
    public void Autoregression(bool whole)
    {
        const double Phi = 0.7;
        Check(whole, Covariance, Component.Autoregression(Phi, W));

        static double Covariance(double s, double t)
        {
            double ofStart = C0 * Math.Pow(Phi, s + t);
            double ofShocks = W * (Math.Pow(Phi, Math.Abs(s - t)) - Math.Pow(Phi, s + t)) / (1 - (Phi * Phi));
            return ofStart + ofShocks;
        }
    }

    [Theory]
    [MemberData(nameof(Grids))]
    public void Lags(bool whole)
    {
        const double First = 0.5;
        const double Second = -0.4;
        Check(whole, (s, t) => Covariance((int)s, (int)t), Component.Lags([First, Second], W));

        static double Covariance(int s, int t)
        {
            double ofFirstState = Response(s) * Response(t);
            double ofSecondState = Second * Second * Response(s - 1) * Response(t - 1);
            double ofShocks = Enumerable.Range(1, Math.Min(s, t)).Sum(k => Response(s - k) * Response(t - k));
            return (C0 * (ofFirstState + ofSecondState)) + (W * ofShocks);
        }

        static double Response(int lag) =>
            lag switch
            {
                < 0 => 0,
                0 => 1,
                _ => (First * Response(lag - 1)) + (Second * Response(lag - 2)),
            };
    }

    [Theory]
    [MemberData(nameof(Grids))]
    public void Regressions(bool whole)
    {
        Check(whole, (s, t) => C0 * Dose(s) * Dose(t), Component.Regression("dose"));
        Check(whole, (s, t) => RandomWalk(s, t) * Dose(s) * Dose(t), Component.DynamicRegression("dose", W));
        Check(whole, (s, t) => ShareAnEffect(s, t, baseline: "a") ? C0 : 0, Component.Regression("diet"));
        Check(
            whole,
            (s, t) => ShareAnEffect(s, t, baseline: "c") ? RandomWalk(s, t) : 0,
            Component.DynamicRegression("diet", W, ["c", "a", "b"])
        );

        static bool ShareAnEffect(double s, double t, string baseline) => Diet(s) == Diet(t) && Diet(s) != baseline;
    }

    [Theory]
    [MemberData(nameof(Grids))]
    public void Interventions_add_to_a_level(bool whole)
    {
        // A factor multiplies a variance that is there already, so it adds one less than itself.
        CheckAdded(Component.LevelShift(7), (s, t) => Math.Min(s, t) >= 7 ? C0 : 0);
        CheckAdded(Component.LooseStep(10, factor: 25), (s, t) => Math.Min(s, t) >= 10 ? 24 * W : 0);
        CheckAdded(Component.DownWeight(12, factor: 9), (s, t) => s == 12 && t == 12 ? 8 : 0);

        void CheckAdded(Component intervention, Func<double, double, double> added) =>
            Check(whole, (s, t) => RandomWalk(s, t) + added(s, t), Component.Level(W), intervention);
    }

    [Fact]
    public void A_planted_season_effect_and_shift_are_recovered()
    {
        const double Period = 12.5;
        const double DoseEffect = 0.4;
        const double Shift = -0.8;
        const int ShiftTime = 100;
        var random = new Random(1);
        CountTable counts = Data.Table(Data.Steps(150), 3, Count, row => Covariates.None.With("dose", Dose(row)));
        Model model = Model.Of(
            Component.Level(),
            Component.Season(Period),
            Component.Regression("dose"),
            Component.LevelShift(ShiftTime)
        );
        Posterior fit = model.Sample(counts, new SampleOptions { Draws = 600, Chains = 2 });

        Summary dose = fit.States("dose", Coordinates.Alr).Summarize();
        Summary shift = fit.States("shift", Coordinates.Alr).Summarize();
        Summary season = fit.Contribution("season", Coordinates.Alr).Summarize();
        AssertRecovered(DoseEffect, dose.Last("A"));
        AssertRecovered(0, dose.Last("B"));
        AssertRecovered(Shift, shift.Last("B"));
        Assert.All([25, 31, 72], t => AssertRecovered(Season(t), season.At("A", t)));

        double[][] contributions = [.. fit.ComponentNames.Select(name => fit.Contribution(name).At("A", 120))];
        IEnumerable<double> sums = Enumerable
            .Range(0, fit.DrawCount)
            .Select(draw => contributions.Sum(part => part[draw]));
        Expect.Close(fit.Signal().At("A", 120), sums, 1e-12);

        long Count(int row, int category)
        {
            int time = row + 1;
            double planted = category switch
            {
                0 => Season(time) + (DoseEffect * Dose(row)),
                1 when time >= ShiftTime => Shift,
                _ => 0,
            };
            double noise = 0.2 * random.NextDouble();
            return Poisson.Sample(random, 400 * Math.Exp(noise + planted));
        }

        static double Season(int t) => 0.6 * Math.Cos(2 * Math.PI * t / Period);
    }

    private static void AssertRecovered(double truth, Estimate estimate)
    {
        const double MostSds = 3.5;
        const double LargestSd = 0.1;
        bool isNear = Math.Abs(estimate.Mean - truth) < MostSds * estimate.Sd;
        Assert.True(isNear && estimate.Sd < LargestSd, $"{estimate} against {truth}");
    }

    private static double RandomWalk(double s, double t) => C0 + (W * Math.Min(s, t));

    private static IEnumerable<TimePoint> TimePoints(double[] times) => times.Select(time => (TimePoint)time);

    private static double Dose(double time) => Math.Sin(time * time) + 0.5;

    private static string Diet(double time) => $"{(char)('a' + ((int)time % 3))}";

    private static Model Fixed(params Component[] components) =>
        Model
            .Of(components)
            .WithStep(1)
            .WithInitialVariance(C0)
            .WithCovariancePrior(CovariancePrior.Identity(1).WithDegreesOfFreedom(DegreesOfFreedom));

    private static void Check(bool whole, Func<double, double, double> signalCovariance, params Component[] components)
    {
        double[] times = whole ? Whole : Irregular;
        int n = times.Length;
        CountTable counts = Data.Table(TimePoints(times), Ratios + 1, (_, _) => 5, CovariatesOf);
        Matrix<double> eta = CreateMatrix.Dense(n, Ratios, (t, d) => Math.Cos((3 * t) + d));

        Matrix<double> signal = CreateMatrix.Dense(n, n, (i, j) => signalCovariance(times[i], times[j]));
        Matrix<double> timeCovariance = signal + CreateMatrix.DenseIdentity<double>(n);
        Matrix<double> scatter =
            CreateMatrix.DenseIdentity<double>(Ratios) + (eta.Transpose() * timeCovariance.Solve(eta));

        JointDensity density = Fixed(components).Density(counts);
        Expect.Close(LogMatrixT(timeCovariance, scatter), density.LogPrior(eta.ToArray()), Tolerance);
        Expect.Close(scatter.ToRowMajorArray(), density.Smooth(eta.ToArray()).Scatter().Flat(), Tolerance);

        Covariates CovariatesOf(int row) =>
            Covariates.None.With("dose", Dose(times[row])).With("diet", Diet(times[row]));
    }

    /// <summary>The log density of a matrix t whose prior scatter is the identity.</summary>
    private static double LogMatrixT(Matrix<double> timeCovariance, Matrix<double> scatter)
    {
        int n = timeCovariance.RowCount;
        double freedom = DegreesOfFreedom + n;
        double logConstant = LogGammas(freedom) - LogGammas(DegreesOfFreedom) - (n * Ratios / 2.0 * Math.Log(Math.PI));
        double ofTimes = Ratios / 2.0 * Math.Log(timeCovariance.Determinant());
        double ofScatter = freedom / 2 * Math.Log(scatter.Determinant());
        return logConstant - ofTimes - ofScatter;

        static double LogGammas(double nu) =>
            Enumerable.Range(0, Ratios).Sum(i => SpecialFunctions.GammaLn((nu - i) / 2));
    }
}
