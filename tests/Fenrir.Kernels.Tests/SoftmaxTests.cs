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
    public void Extreme_log_ratios_give_exact_proportions()
    {
        var z = new Guarded(3, 11, (d, _) => 1000 - (1000 * d));
        Softmax.InPlace(z.Span, new double[22]);
        z.Matches((d, _) => d == 0 ? 1 : 0, tolerance: 0);
    }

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
        Assert.InRange(x.Select((value, i) => Math.Abs((exp[i] / Math.Exp(value)) - 1)).Max(), 0, 1e-15);
        Assert.InRange(exp.Select((value, i) => Math.Abs((log[i] / Math.Log(value)) - 1)).Max(), 0, 1e-15);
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
}
