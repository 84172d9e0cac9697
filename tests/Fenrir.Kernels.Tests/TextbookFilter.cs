using MathNet.Numerics.LinearAlgebra;

namespace Fenrir.Kernels.Tests;

/// <summary>A random series of a random model, filtered by the textbook recursions on Math.NET.</summary>
internal sealed class TextbookFilter
{
    private readonly Random random;

    /// <param name="random">The source of the model and the data.</param>
    /// <param name="states">Q.</param>
    /// <param name="length">The number of steps.</param>
    /// <param name="columns">P.</param>
    /// <param name="sparse">Whether G is zero except on and just above its diagonal.</param>
    public TextbookFilter(Random random, int states, int length, int columns, bool sparse = false)
    {
        this.random = random;
        States = states;
        F = Each(() => Any(states, 1));
        G = Each(() => Any(states, states) + (0.8 * Identity));
        W = Each(AnyVariance);
        Eta = Each(() => Any(1, columns));
        B = Each(() => Any(1, 1)[0, 0]);
        Gamma = Each(() => 0.5 + random.NextDouble());
        if (sparse)
        {
            Array.ForEach(G, g => g.MapIndexedInplace((i, j, entry) => j == i || j == i + 1 ? entry : 0));
        }

        C = [AnyVariance()];
        M = [Matrix<double>.Build.Dense(states, columns)];
        for (int t = 0; t < length; t++)
        {
            Step(t);
        }

        T[] Each<T>(Func<T> make) => [.. Enumerable.Range(0, length).Select(_ => make())];
    }

    public int States { get; }

    public int Length => F.Length;

    public Matrix<double>[] Eta { get; }

    /// <summary>A gradient with respect to the first column of the whitened errors.</summary>
    public double[] B { get; }

    /// <summary>C₀, then C after each step.</summary>
    public List<Matrix<double>> C { get; }

    /// <summary>M₀, then M after each step.</summary>
    public List<Matrix<double>> M { get; }

    public List<Matrix<double>> S { get; } = [];

    public List<double> ForecastVariances { get; } = [];

    public List<Matrix<double>> WhitenedErrors { get; } = [];

    private Matrix<double>[] F { get; }

    private Matrix<double>[] G { get; }

    private Matrix<double>[] W { get; }

    private double[] Gamma { get; }

    private List<Matrix<double>> R { get; } = [];

    private Matrix<double> Identity => Matrix<double>.Build.DenseIdentity(States);

    public static double[] Flat(IEnumerable<Matrix<double>> all) => [.. all.SelectMany(m => m.ToRowMajorArray())];

    /// <summary>The steps of one series after another.</summary>
    public static StepSequence Steps(params TextbookFilter[] series) =>
        new(
            series[0].States,
            Flat(series.SelectMany(each => each.F)),
            series.SelectMany(each => each.Gamma).ToArray(),
            Enumerable.Range(0, series.Sum(each => each.Length)).ToArray(),
            Flat(series.SelectMany(each => each.G)),
            Flat(series.SelectMany(each => each.W))
        );

    /// <summary>The states that backward sampling draws with the given noise.</summary>
    public Matrix<double>[] Draw(Guarded noise)
    {
        Matrix<double>[] theta = [.. M];
        theta[Length] += Shock(Length, C[Length]);
        for (int t = Length - 1; t >= 0; t--)
        {
            Matrix<double> z = C[t] * G[t].Transpose() * R[t].Inverse();
            Matrix<double> variance = C[t] - (z * R[t] * z.Transpose());
            theta[t] += (z * (theta[t + 1] - (G[t] * M[t]))) + Shock(t, variance);
        }

        return theta;

        Matrix<double> Shock(int t, Matrix<double> variance) =>
            variance.Cholesky().Factor
            * Matrix<double>.Build.Dense(States, noise.Columns, (i, j) => noise[(t * States) + i, j]);
    }

    /// <summary><see cref="B"/>, carried back to η.</summary>
    public double[] Gradient()
    {
        double[] gradient = new double[Length];
        Matrix<double> lambda = Matrix<double>.Build.Dense(States, 1);
        for (int t = Length - 1; t >= 0; t--)
        {
            gradient[t] = (B[t] / Math.Sqrt(ForecastVariances[t])) + (S[t].Transpose() * lambda)[0, 0];
            lambda = G[t].Transpose() * (lambda - (F[t] * gradient[t]));
        }

        return gradient;
    }

    private void Step(int t)
    {
        Matrix<double> r = (G[t] * C[t] * G[t].Transpose()) + W[t];
        double q = Gamma[t] + (F[t].Transpose() * r * F[t])[0, 0];
        Matrix<double> s = r * F[t] / q;
        Matrix<double> c = r - (q * s * s.Transpose());
        Matrix<double> error = Eta[t] - (F[t].Transpose() * G[t] * M[t]);
        R.Add(r);
        ForecastVariances.Add(q);
        S.Add(s);
        C.Add((c + c.Transpose()) / 2);
        M.Add((G[t] * M[t]) + (s * error));
        WhitenedErrors.Add(error / Math.Sqrt(q));
    }

    private Matrix<double> Any(int rows, int columns) =>
        Matrix<double>.Build.Dense(rows, columns, (_, _) => random.NextDouble() - 0.5);

    private Matrix<double> AnyVariance()
    {
        Matrix<double> root = Any(States, States);
        return (root * root.Transpose()) + (0.1 * Identity);
    }
}
