using FsCheck;

namespace Fenrir.Kernels.Tests;

public class SoftmaxTests
{
    [SeededProperty(MaxTest = 5)]
    public void The_likelihood_equals_its_definition_at_every_length(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        for (int samples = 0; samples <= 256; samples++)
        {
            int categories = random.Next(1, 7);
            Guarded z = new(categories, samples, (_, _) => 30 * random.NextDouble());
            Guarded y = new(categories, samples, (_, _) => random.Next(20));
            Guarded result = z.Copy();
            double[] totals = [.. Enumerable.Range(0, samples).Select(t => Guarded.Sum(categories, d => y[d, t]))];
            double Share(int d, int t) => Math.Exp(z[d, t]) / Guarded.Sum(categories, k => Math.Exp(z[k, t]));

            Softmax.InPlace(result.Span, new double[2 * samples]);
            result.Matches(Share, tolerance: 1e-14);
            double value = Softmax.LogLikelihood(z.Span, y.Span, totals, result.Span, new double[2 * samples]);
            Expect.Close(
                Guarded.Sum(samples, t => Guarded.Sum(categories, d => y[d, t] * Math.Log(Share(d, t)))),
                value,
                1e-13
            );
            result.Matches((d, t) => y[d, t] - (totals[t] * Share(d, t)));
        }
    }

    [Fact]
    public void The_passes_by_row_equal_their_definitions_at_every_length()
    {
        var random = new Random(1);
        for (int length = 0; length <= 80; length += 8)
        {
            Guarded x = Guarded.Random(random, 4, length);
            Guarded before = Guarded.Random(random, 4, length);
            Guarded after = before.Copy();
            MatrixSpan given = x.Span;
            MatrixSpan results = after.Span;
            SoftmaxRows.Exponentiate(given.Row(0), given.Row(1), odds: results.Row(0), sums: results.Row(1));
            SoftmaxRows.Kick(
                results.Row(2),
                0.3,
                given.Row(0),
                given.Row(1),
                given.Row(2),
                -5,
                given.Row(3),
                results.Row(3)
            );
            after.Matches(
                (row, i) =>
                    row switch
                    {
                        0 => Math.Exp(x[0, i] - x[1, i]),
                        1 => before[1, i] + Math.Exp(x[0, i] - x[1, i]),
                        2 => before[2, i] + (0.3 * (x[0, i] - (x[1, i] * x[2, i]) - (5 * x[3, i]))),
                        _ => before[3, i] + x[3, i],
                    }
            );
        }
    }

    [Theory]
    [InlineData(590, true)]
    [InlineData(-1e9, true)]
    [InlineData(601, false)]
    [InlineData(1e9, false)]
    [InlineData(double.NaN, false)]
    public void The_passes_by_row_tell_a_log_ratio_that_they_cannot_take(double logRatio, bool inRange)
    {
        double[] sums = new double[8];
        SoftmaxRows.Exponentiate([0, 0, logRatio, 0, 0, 0, 0, 0], new double[8], new double[8], sums);
        Assert.Equal(inRange, SoftmaxRows.AreInRange(sums));
    }

    [Fact]
    public void Extreme_log_ratios_give_exact_proportions()
    {
        var z = new Guarded(3, 11, (d, _) => 1000 - (1000 * d));
        Softmax.InPlace(z.Span, new double[22]);
        z.Matches((d, _) => d == 0 ? 1 : 0, tolerance: 0);
    }
}
