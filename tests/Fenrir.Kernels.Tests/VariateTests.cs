using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Fenrir.Kernels.Tests;

public class VariateTests
{
    [Fact]
    public void Normals_have_the_right_body_tails_and_independence()
    {
        var random = new RandomSource(1);
        double[] x = new double[8_000_000];
        Variates.Normal(ref random, x);
        Expect.Distributed(x.Take(400_000), value => Normal.CDF(0, 1, value));
        foreach (double cut in new[] { 2, 3, 4, 4.5 })
        {
            ExpectShare(Normal.CDF(0, 1, -cut), x.Count(value => value > cut), x.Length);
            ExpectShare(Normal.CDF(0, 1, -cut), x.Count(value => value < -cut), x.Length);
        }

        foreach (int lag in new[] { 1, 8, 16 })
        {
            Expect.Mean(0, Enumerable.Range(0, 400_000).Select(i => x[i] * x[i + lag]));
            Expect.Mean(
                0,
                Enumerable.Range(0, 400_000).Select(i => ((x[i] * x[i]) - 1) * ((x[i + lag] * x[i + lag]) - 1))
            );
        }
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(0.05)]
    [InlineData(0.5)]
    [InlineData(0.999)]
    [InlineData(1)]
    [InlineData(2.5)]
    [InlineData(40)]
    [InlineData(3000)]
    public void Log_gammas_have_the_right_body_and_tails(double shape)
    {
        // Neighbouring lanes get another shape, as they do in a table.
        var random = new RandomSource(2);
        double[] all = [.. Enumerable.Range(0, 600_000).Select(i => i % 3 == 0 ? 7.0 : shape)];
        Variates.LogGamma(ref random, all, all);
        double[] levels =
        [
            .. all.Where((_, i) => i % 3 != 0)
                .Select(log =>
                    log < -30
                        ? Math.Exp((shape * log) - SpecialFunctions.GammaLn(shape + 1))
                        : SpecialFunctions.GammaLowerRegularized(shape, Math.Exp(log))
                ),
        ];
        Expect.Distributed(levels, level => level);
        foreach (double tail in new[] { 1e-2, 1e-4 })
        {
            ExpectShare(tail, levels.Count(level => level < tail), levels.Length);
            ExpectShare(tail, levels.Count(level => level > 1 - tail), levels.Length);
        }
    }

    [Fact]
    public void A_vast_shape_is_normal()
    {
        var random = new RandomSource(3);
        double[] x = [.. Enumerable.Repeat(1e12, 100_000)];
        Variates.LogGamma(ref random, x, x);
        Expect.Distributed(x, value => Normal.CDF(Math.Log(1e12), 1e-6, value));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_bad_shape_is_refused(double shape) =>
        Assert.Throws<ArgumentException>(() =>
        {
            var random = new RandomSource(1);
            Variates.LogGamma(ref random, [1, shape], new double[2]);
        });

    [Fact]
    public void Normals_equal_scalar_xoshiro_and_Box_Muller_at_every_length()
    {
        double[] expected = ScalarNormals(seed: 9, count: 320);
        for (int length = 0; length <= 300; length++)
        {
            var random = new RandomSource(9);
            Guarded normals = new(1, length, (_, _) => 0);
            Guarded gammas = new(1, length, (_, i) => 0.3 + i);
            Variates.Normal(ref random, normals.Span.Row(0));
            normals.Matches((_, i) => expected[i]);
            Variates.LogGamma(ref random, gammas.Span.Row(0), gammas.Span.Row(0));
            gammas.Matches((_, i) => gammas[0, i]);
        }
    }

    [Fact]
    public void Splits_are_repeatable_and_unrelated()
    {
        var parent = new RandomSource(4);
        double first = parent.Split(7).NextUniform();
        parent.NextUniform();
        Assert.Equal(first, parent.Split(7).NextUniform());
        double[] x = [.. Enumerable.Range(0, 90_000).Select(i => parent.Split(i / 300).Split(i % 300).NextUniform())];
        Expect.Distributed(x, value => value);
        Expect.Mean(0, x.Zip(x.Skip(1), (a, b) => (a - 0.5) * (b - 0.5)));
        Assert.Equal(x.Length, x.Distinct().Count());
    }

    [Fact]
    public void Dirichlet_margins_are_beta_and_tiny_shapes_stay_finite()
    {
        var random = new RandomSource(5);
        double[] Draw(params double[] shapes)
        {
            Variates.Dirichlet(ref random, shapes, shapes);
            return shapes;
        }

        Expect.Distributed(Enumerable.Range(0, 30_000).Select(_ => Draw(0.4, 2, 5)[0]), x => Beta.CDF(0.4, 7, x));
        double[][] tiny = [.. Enumerable.Range(0, 10_000).Select(_ => Draw(1e-3, 3e-3))];
        Assert.All(tiny, draw => Expect.Close(1, draw.Sum(), 1e-14));
        Expect.Mean(0.25, tiny.Select(draw => draw[0]));
    }

    [Theory]
    [InlineData(3, 2.5, 20_000)]
    [InlineData(3, 9, 20_000)]
    [InlineData(101, 110, 600)]
    public void Every_projection_of_an_inverse_Wishart_is_inverse_chi_squared(int size, double freedom, int draws)
    {
        var random = new RandomSource(6);
        var scale = new Guarded(size, size, (i, j) => j < i ? 0 : 1.0 / (1 + j - i));
        double Project(Guarded root) =>
            Guarded.Sum(size, i => Math.Pow(root[i, 0] - (2 * root[i, size / 2]) + root[i, size - 1], 2));
        double[] sample =
        [
            .. Enumerable
                .Range(0, draws)
                .Select(_ =>
                {
                    Guarded root = scale.Copy();
                    Variates.InverseWishartRoot(ref random, freedom, root.Span, scale.Copy().Span);
                    return Project(scale) / Project(root);
                }),
        ];
        Expect.Distributed(sample, x => ChiSquared.CDF(freedom - size + 1, x));
    }

    [Fact]
    public void Matrix_normals_have_the_Kronecker_covariance_and_nothing_allocates()
    {
        var random = new RandomSource(7);
        double[] rows = [1, 0, 0.5, 2];
        double[] columns = [2, -1, 0, 1];
        double[] work = new double[8];
        double[] spare = [1, 0, 0, 1];
        double[] shapes = [1, 2, 3, 4];
        double[] Draw(double[] target)
        {
            Variates.MatrixNormal(ref random, new(rows, 2, 2), new(columns, 2, 2), new(target, 2, 2), work);
            return target;
        }

        double[][] draws = [.. Enumerable.Range(0, 40_000).Select(_ => Draw([3, 0, 0, 0]))];
        Expect.Distributed(draws.Select(x => x[0]), x => Normal.CDF(3, 2, x));
        Expect.Mean(0.5 * -2, draws.Select(x => (x[0] - 3) * x[3]));
        Expect.Mean(4.25 * 2, draws.Select(x => x[3] * x[3]));
        Expect.NoAllocation(() =>
        {
            Draw(draws[0]);
            Variates.Dirichlet(ref random, shapes, draws[0]);
            Variates.InverseWishartRoot(ref random, 5, new(spare, 2, 2), new(work, 2, 2));
        });
    }

    private static void ExpectShare(double share, int count, int total) =>
        Assert.InRange(Poisson.CDF(share * total, count), 1e-5, 1 - 1e-5);

    private static double[] ScalarNormals(ulong seed, int count)
    {
        static ulong SplitMix(ref ulong state)
        {
            ulong x = state += 0x9E3779B97F4A7C15;
            x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
            x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
            return x ^ (x >> 31);
        }

        ulong counter = SplitMix(ref seed);
        ulong[] s = [.. Enumerable.Range(0, 32).Select(_ => SplitMix(ref counter))];
        double[] u =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => i % 8)
                .Select(k =>
                {
                    ulong bits = ulong.RotateLeft(s[k] + s[k + 24], 23) + s[k];
                    ulong shifted = s[k + 8] << 17;
                    (s[k + 16], s[k + 24]) = (s[k + 16] ^ s[k], s[k + 24] ^ s[k + 8]);
                    (s[k + 8], s[k]) = (s[k + 8] ^ s[k + 16], s[k] ^ s[k + 24]);
                    (s[k + 16], s[k + 24]) = (s[k + 16] ^ shifted, ulong.RotateLeft(s[k + 24], 45));
                    return ((bits >> 12) + 0.5) / (1L << 52);
                }),
        ];
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                {
                    double angle = 2 * Math.PI * (u[i | 8] - 0.25);
                    return Math.Sqrt(-2 * Math.Log(u[i & ~8])) * (i % 16 < 8 ? Math.Cos(angle) : Math.Sin(angle));
                }),
        ];
    }
}
