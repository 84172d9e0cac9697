using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

public class CurveTestTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.9)]
    [InlineData(0.999)]
    public void The_tail_over_all_times_keeps_its_rate_however_they_are_correlated(double correlation)
    {
        const int Curves = 10_000;
        const double Level = 0.05;
        var random = new Random(1);
        double rate = Enumerable.Range(0, Curves).ShareWhere(_ => TailOfNullCurve() <= Level);

        // It is a bound, but one that gives away less than half, where Bonferroni's would give away nearly all.
        Assert.InRange(rate, Level / 2, Level + (3 * Math.Sqrt(Level / Curves)));

        double TailOfNullCurve()
        {
            double z = Normal.Sample(random, 0, 1);
            var test = new CurveTest(2 * Normal.CDF(0, 1, -Math.Abs(z)));
            for (int time = 0; time < 20; time++)
            {
                z = (correlation * z) + Normal.Sample(random, 0, Math.Sqrt(1 - (correlation * correlation)));
                test.Add(
                    2 * Normal.CDF(0, 1, -Math.Abs(z)),
                    Math.Sign(z),
                    Math.Pow(correlation, time + 1),
                    correlation
                );
            }

            return test.Tail;
        }
    }

    [Fact]
    public void A_stretch_bridges_doubtful_times_and_ends_at_a_null_or_a_change_of_sign()
    {
        var test = new CurveTest(1);
        (double Tail, int Sign)[] times = [(0.02, 1), (1e-6, 1), (0.02, 1), (1e-6, 1), (0.3, 1), (1e-6, 1), (1e-6, -1)];
        Array.ForEach(times, time => test.Add(time.Tail, time.Sign, 0, 0));
        Assert.Equal([(1, 3), (5, 5), (6, 6)], test.Stretches(0.05));
    }
}
