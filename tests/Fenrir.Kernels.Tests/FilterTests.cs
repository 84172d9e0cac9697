using FsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace Fenrir.Kernels.Tests;

/// <summary>The passes against the textbook recursions, written on Math.NET.</summary>
public class FilterTests
{
    [SeededProperty(MaxTest = 4)]
    public void Each_pass_equals_its_definition_at_every_length(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        for (int length = 1; length <= 70; length++)
        {
            for (int states = 1; states <= 4; states++)
            {
                Check(random, states, length, columns: 1 + ((length + states) % 35));
            }
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_vast_forecast_variance_leaves_the_right_posterior(int states)
    {
        double[] identity = Matrix<double>.Build.DenseIdentity(states).ToRowMajorArray();
        double[] f = new double[states];
        double[] w = [.. identity];
        double[] c = [.. identity];
        f[0] = 1;
        w[0] = 1e27;
        CovarianceFilter.Run(
            new StepSequence(states, f, [1], [0], identity, w),
            c,
            new double[states],
            new double[1],
            [],
            new double[9]
        );
        Expect.Close(1, c[0], 1e-9);
    }

    private static void Check(Random random, int states, int length, int columns)
    {
        Matrix<double> Any(int rows, int width) =>
            Matrix<double>.Build.Dense(rows, width, (_, _) => random.NextDouble() - 0.5);
        Matrix<double> Variance() =>
            Any(states, states) is var a
                ? (a * a.Transpose()) + (0.1 * Matrix<double>.Build.DenseIdentity(states))
                : null!;
        T[] Each<T>(Func<T> make) => [.. Enumerable.Range(0, length).Select(_ => make())];
        static double[] Flat(IEnumerable<Matrix<double>> all) => [.. all.SelectMany(m => m.ToRowMajorArray())];

        Matrix<double>[] f = Each(() => Any(states, 1));
        Matrix<double>[] g = Each(() => Any(states, states) + (0.8 * Matrix<double>.Build.DenseIdentity(states)));
        Matrix<double>[] w = Each(Variance);
        Matrix<double>[] eta = Each(() => Any(1, columns));
        Matrix<double>[] b = Each(() => Any(1, 1));
        double[] gamma = Each(() => 0.5 + random.NextDouble());
        double[] q = new double[length];
        List<Matrix<double>> c = [Variance()];
        List<Matrix<double>> m = [Matrix<double>.Build.Dense(states, columns)];
        List<Matrix<double>> s = [];
        List<Matrix<double>> e = [];
        List<Matrix<double>> r = [];
        for (int t = 0; t < length; t++)
        {
            r.Add((g[t] * c[t] * g[t].Transpose()) + w[t]);
            q[t] = gamma[t] + (f[t].Transpose() * r[t] * f[t])[0, 0];
            s.Add(r[t] * f[t] / q[t]);
            Matrix<double> next = r[t] - (q[t] * s[t] * s[t].Transpose());
            Matrix<double> error = eta[t] - (f[t].Transpose() * g[t] * m[t]);
            c.Add((next + next.Transpose()) / 2);
            m.Add((g[t] * m[t]) + (s[t] * error));
            e.Add(error / Math.Sqrt(q[t]));
        }

        int square = states * states;
        var steps = new StepSequence(states, Flat(f), gamma, Enumerable.Range(0, length).ToArray(), Flat(g), Flat(w));
        double[] gains = new double[length * states];
        double[] variances = new double[length];
        double[] history = new double[(length + 1) * square];
        double[] work = new double[2 * square];
        Flat([c[0]]).CopyTo(history, 0);
        CovarianceFilter.Run(steps, Flat([c[0]]), gains, variances, history.AsSpan(square), work);
        Expect.Close([.. Flat(s), .. q, .. Flat(c)], [.. gains, .. variances, .. history], 1e-10);

        Guarded values = new(length, columns, (t, j) => eta[t][0, j]);
        Guarded means = new((length + 1) * states, columns, (_, _) => 0);
        Guarded noise = Guarded.Random(random, means.Rows, columns);
        MeanFilter.Run(steps, gains, variances, values.Span, means.Span);
        values.Matches((t, j) => e[t][0, j], tolerance: 1e-10);
        means.Matches((i, j) => m[i / states][i % states, j], tolerance: 1e-10);

        double[] coefficients = new double[3 * history.Length];
        BackwardSampler.Prepare(steps, history, coefficients, work);
        BackwardSampler.Run(states, coefficients, noise.Span, means.Span);
        Matrix<double> Shock(int t, Matrix<double> variance) =>
            variance.Cholesky().Factor
            * Matrix<double>.Build.Dense(states, columns, (i, j) => noise[(t * states) + i, j]);
        m[length] += Shock(length, c[length]);
        for (int t = length - 1; t >= 0; t--)
        {
            Matrix<double> z = c[t] * g[t].Transpose() * r[t].Inverse();
            m[t] += (z * (m[t + 1] - (g[t] * m[t]))) + Shock(t, c[t] - (z * r[t] * z.Transpose()));
        }

        means.Matches((i, j) => m[i / states][i % states, j], tolerance: 1e-8);

        var filter = new StripedFilter(steps, [0]);
        double[] striped = new double[filter.GainsLength];
        double[] row = new double[filter.Slots];
        double[] back = new double[filter.Slots];
        filter.LoadGains(gains, variances, striped);
        for (int t = 0; t < length; t++)
        {
            row[filter.SlotOf(t)] = eta[t][0, 0];
            back[filter.SlotOf(t)] = b[t][0, 0];
        }

        filter.Forward(striped, row, [], row);
        filter.Backward(striped, back);
        Matrix<double> lambda = Matrix<double>.Build.Dense(states, 1);
        for (int t = length - 1; t >= 0; t--)
        {
            Matrix<double> gradient = (b[t] / Math.Sqrt(q[t])) + (s[t].Transpose() * lambda);
            lambda = g[t].Transpose() * (lambda - (f[t] * gradient));
            Expect.Close([e[t][0, 0], gradient[0, 0]], [row[filter.SlotOf(t)], back[filter.SlotOf(t)]], 1e-10);
        }
    }
}
