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
            IEnumerable<(double Early, double Late)> pairs = x.Take(400_000).Zip(x.Skip(lag));
            Expect.Mean(0, pairs.Select(pair => pair.Early * pair.Late));
            Expect.Mean(0, pairs.Select(pair => ((pair.Early * pair.Early) - 1) * ((pair.Late * pair.Late) - 1)));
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
        double[] levels = [.. all.Where((_, i) => i % 3 != 0).Select(log => LogGammaCdf(shape, log))];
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
        double[] expected = new ScalarStream(9).Normals(300);
        for (int length = 0; length <= 300; length++)
        {
            var random = new RandomSource(9);
            Guarded normals = new(1, length, (_, _) => 0);
            Variates.Normal(ref random, normals.Span.Row(0));
            normals.Matches((_, i) => expected[i]);
        }
    }

    [Fact]
    public void Log_gammas_equal_scalar_Marsaglia_and_Tsang_at_every_length()
    {
        double[] cycle = [0.3, 1, 2.5, 1e-3, 40, 0.999, 1.2];
        var random = new RandomSource(9);
        var scalar = new ScalarStream(9);
        for (int length = 0; length <= 300; length++)
        {
            double[] shapes = [.. Enumerable.Range(length, length).Select(i => cycle[i % cycle.Length])];
            double[] expected = scalar.LogGammas(shapes);
            Guarded gammas = new(1, length, (_, i) => shapes[i]);
            Variates.LogGamma(ref random, gammas.Span.Row(0), gammas.Span.Row(0));
            gammas.Matches((_, i) => expected[i]);
        }

        Assert.True(scalar.Rejections > 100, "The path that draws again was hardly taken.");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7.5)]
    public void Single_gammas_have_the_right_distribution(double shape)
    {
        var random = new RandomSource(8);
        IEnumerable<double> draws = Enumerable
            .Range(0, 100_000)
            .Select(_ => LogGammaSampler.NextGamma(ref random, shape));
        Expect.Distributed(draws, x => Gamma.CDF(shape, 1, x));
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
        double[] sample = new double[draws];
        for (int i = 0; i < draws; i++)
        {
            Guarded root = scale.Copy();
            Variates.InverseWishartRoot(ref random, freedom, root.Span, scale.Copy().Span);
            sample[i] = Project(scale) / Project(root);
        }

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

    /// <summary>Far to the left the variate may underflow, and the first term of the series is exact enough.</summary>
    private static double LogGammaCdf(double shape, double log) =>
        log < -30
            ? Math.Exp((shape * log) - SpecialFunctions.GammaLn(shape + 1))
            : SpecialFunctions.GammaLowerRegularized(shape, Math.Exp(log));
}
