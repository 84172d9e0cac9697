using Fenrir.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace Fenrir.Tests;

/// <summary>
/// The smoother metric M = H + c A⁻¹ against dense algebra, with A written out from the model's definition.
/// </summary>
public class MetricTests
{
    private const double LevelVariance = 0.2;
    private const double InitialVariance = 5;
    private const int Steps = 11;
    private const int Series = 2;

    private const double InverseTolerance = 1e-6;
    private const double DeterminantTolerance = 1e-9;
    private const double RootTolerance = 1e-10;

    private readonly Problem problem = Problem.Of(Data.Known, Data.Small(3, Steps, Series));

    /// <summary>
    /// Curvatures and precisions, down to those of a long absence, where the floor on h is all there is.
    /// </summary>
    public static TheoryData<double, double> Blocks =>
        new()
        {
            { 30, 0.5 },
            { 0.01, 40 },
            { 1e-12, 3 },
            { 1e-12, 300 },
        };

    private int[] SlotOf => problem.Striped.SlotOf;

    [Theory]
    [MemberData(nameof(Blocks))]
    public void The_inverse_and_the_determinant_match(double curvature, double precision)
    {
        (SmootherMetric metric, Matrix<double> dense) = Build(curvature, precision);
        Matrix<double> inverse = MatrixOf((column, image) => metric.AddInverseTimes(0, column, 1, image));
        Expect.Close(Identity().ToRowMajorArray(), (dense * inverse).ToRowMajorArray(), InverseTolerance);
        Expect.Close(dense.Cholesky().DeterminantLn, metric.LogDeterminant(0), DeterminantTolerance);
    }

    [Theory]
    [MemberData(nameof(Blocks))]
    public void The_root_and_its_transpose_match(double curvature, double precision)
    {
        (SmootherMetric metric, Matrix<double> dense) = Build(curvature, precision);
        Matrix<double> squared = MatrixOf(TimesRootTwice);
        Expect.Close(dense.ToRowMajorArray(), squared.ToRowMajorArray(), RootTolerance);

        void TimesRootTwice(double[] column, double[] image)
        {
            var noise = new Matrix(2, column.Length);
            metric.AddRootTransposeTimes(0, column, noise.Row(0), noise.Row(1));
            metric.RootTimes(0, noise.Row(0), noise.Row(1), image);
        }
    }

    [Theory]
    [MemberData(nameof(Blocks))]
    public void The_free_part_and_its_transpose_match(double curvature, double precision)
    {
        (SmootherMetric metric, Matrix<double> dense) = Build(curvature, precision);
        Matrix<double> expected = dense.Solve(precision * TimeCovariance().Inverse());
        Matrix<double> free = MatrixOfInPlace(column => metric.KeepFreePart(0, column));
        Matrix<double> transposed = MatrixOfInPlace(column => metric.KeepFreePartTransposed(0, column));
        Expect.Close(expected.ToRowMajorArray(), free.ToRowMajorArray(), InverseTolerance);
        Expect.Close(expected.ToColumnMajorArray(), transposed.ToRowMajorArray(), InverseTolerance);
    }

    [Theory]
    [MemberData(nameof(Blocks))]
    public void Draws_have_the_metric_as_their_covariance(double curvature, double precision)
    {
        (SmootherMetric metric, Matrix<double> dense) = Build(curvature, precision);
        Matrix<double> whitening = dense.Cholesky().Factor.Inverse();
        var random = new RandomSource(1);
        double[] momentum = new double[problem.Striped.Slots];
        var white = new Vector<double>[3000];
        for (int i = 0; i < white.Length; i++)
        {
            metric.Draw(ref random, momentum);
            white[i] = whitening * CreateVector.Dense(SlotOf.Length, t => momentum[SlotOf[t]]);
        }

        // The squared length, the product of neighbours and the squared sum of standard normals.
        Expect.Mean(SlotOf.Length, white.Select(z => z * z));
        Expect.Mean(0, white.Select(z => z.SubVector(0, z.Count - 1) * z.SubVector(1, z.Count - 1)));
        Expect.Mean(SlotOf.Length, white.Select(z => z.Sum() * z.Sum()));
    }

    /// <summary>A random walk from step 0 in each series, and unit noise.</summary>
    private static Matrix<double> TimeCovariance()
    {
        return Identity() + CreateMatrix.Dense(Steps * Series, Steps * Series, OfLevels);

        static double OfLevels(int s, int t)
        {
            bool sameSeries = s / Steps == t / Steps;
            int sharedSteps = 1 + Math.Min(s % Steps, t % Steps);
            return sameSeries ? InitialVariance + (LevelVariance * sharedSteps) : 0;
        }
    }

    private static Matrix<double> Identity() => CreateMatrix.DenseIdentity<double>(Steps * Series);

    private (SmootherMetric, Matrix<double>) Build(double curvature, double precision)
    {
        // Every fifth sample is counted well, whatever the rest are.
        double[] h = [.. SlotOf.Select((_, t) => t % 5 == 4 ? 20 : curvature * (1 + t))];
        var curvatures = new Matrix(1, problem.Striped.Slots);
        foreach ((int t, int slot) in SlotOf.Index())
        {
            curvatures[0, slot] = h[t];
        }

        var metric = new SmootherMetric(problem, 1);
        metric.Rebuild(problem.Space.Parameters.Central(), curvatures, [precision]);
        Matrix<double> floor = SmootherMetric.LeastCurvature * precision * Identity();
        Matrix<double> dense = CreateMatrix.DenseOfDiagonalArray(h) + floor + (precision * TimeCovariance().Inverse());
        return (metric, dense);
    }

    /// <summary>The matrix of a linear map between striped rows.</summary>
    private Matrix<double> MatrixOf(Action<double[], double[]> map)
    {
        return CreateMatrix.DenseOfColumns(SlotOf.Select(ImageOfUnit));

        IEnumerable<double> ImageOfUnit(int slot)
        {
            double[] column = new double[problem.Striped.Slots];
            double[] image = new double[column.Length];
            column[slot] = 1;
            map(column, image);
            return SlotOf.Select(at => image[at]);
        }
    }

    private Matrix<double> MatrixOfInPlace(Action<double[]> map)
    {
        return MatrixOf(MapAndCopy);

        void MapAndCopy(double[] column, double[] image)
        {
            map(column);
            column.CopyTo(image, 0);
        }
    }
}
