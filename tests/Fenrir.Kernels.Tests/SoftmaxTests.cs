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
}
