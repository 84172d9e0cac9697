namespace Fenrir.Kernels.Tests;

public class LaneTests
{
    [Fact]
    public void Exp_and_log_are_within_a_few_units_in_the_last_place()
    {
        var random = new Random(1);
        double[] x =
        [
            .. Enumerable.Range(0, 100_003).Select(i => (random.NextDouble() - 0.5) * (i % 2 == 0 ? 1400 : 2)),
        ];
        double[] exp = new double[x.Length];
        double[] log = new double[x.Length];
        Elementwise.Exp(0, x, exp);
        Elementwise.Log(exp, log);
        for (int i = 0; i < x.Length; i++)
        {
            Expect.Close(1, exp[i] / Math.Exp(x[i]), 1e-15);
            Expect.Close(1, log[i] / Math.Log(exp[i]), 1e-15);
        }
    }

    [Fact]
    public void Fused_passes_equal_their_definitions_at_every_length()
    {
        var random = new Random(2);
        for (int length = 0; length <= 256; length++)
        {
            Guarded x = Guarded.Random(random, 1, length);
            Guarded y = Guarded.Random(random, 1, length);
            Guarded z = y.Copy();
            Expect.Close(
                Guarded.Sum(length, i => x[0, i] * y[0, i]),
                Elementwise.Dot(x.Span.Row(0), y.Span.Row(0)),
                1e-13
            );
            Expect.Close(Guarded.Sum(length, i => x[0, i]), Elementwise.Sum(x.Span.Row(0)), 1e-13);
            Elementwise.AddProduct(z.Span.Row(0), 3, x.Span.Row(0), y.Span.Row(0));
            Elementwise.AddScaled(z.Span.Row(0), -2, x.Span.Row(0));
            z.Matches((_, i) => y[0, i] + (3 * x[0, i] * y[0, i]) - (2 * x[0, i]));
        }
    }

    [Fact]
    public void Moments_and_ranks_equal_their_definitions_at_every_length()
    {
        var random = new Random(3);
        for (int length = 2; length <= 200; length++)
        {
            // Few distinct values, so that there are ties, and ties with the limits.
            Guarded row = new(1, length, (_, _) => random.Next(-20, 20));
            double[] x = row.Span.Row(0).ToArray();
            double mean = x.Average();
            double sd = Math.Sqrt(x.Sum(value => (value - mean) * (value - mean)) / (length - 1));
            var moments = Moments.Of(row.Span.Row(0));
            Expect.Close([mean, sd, x.Min(), x.Max()], [moments.Mean, moments.Sd, moments.Least, moments.Most], 1e-12);
            Assert.Equal(x.Count(value => value < 3), Moments.CountBelow(row.Span.Row(0), 3));

            Guarded found = new(1, length, (_, i) => x[i]);
            int below = 100;
            int count = Moments.Between(found.Span.Row(0), -5, 7, found.Span.Row(0), ref below);
            Assert.Equal(x.Where(value => value is >= -5 and < 7), found.Span.Row(0)[..count].ToArray());
            Assert.Equal(100 + x.Count(value => value < -5), below);

            double[] sorted = [.. x.Order()];
            Assert.Equal((sorted[length / 3], sorted[^1]), Moments.Ranked(row.Span.Row(0), length / 3, length - 1));
        }
    }

    [Fact]
    public void Packed_ratios_come_back_to_single_precision_at_every_length()
    {
        var random = new Random(4);
        for (int columns = 1; columns <= 40; columns++)
        {
            Guarded logits = Guarded.Random(random, 3, columns + 1);
            Guarded centre = Guarded.Random(random, 3, columns);
            Guarded ratios = Guarded.Random(random, 3, columns);
            float[] packed = new float[3 * columns];
            Narrowing.PackRatios(logits.Span, centre.Span, packed);
            Narrowing.Unpack(packed, centre.Span, ratios.Span);
            ratios.Matches((i, j) => logits[i, j] - logits[i, columns], tolerance: 1e-7);
        }
    }
}
