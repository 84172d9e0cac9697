namespace Fenrir.Testing;

internal static class Expect
{
    /// <summary>Equal to within a tolerance that is relative, or absolute below 1. NaN fails.</summary>
    public static void Close(double expected, double actual, double tolerance, string what = "value") =>
        Assert.True(
            Math.Abs(expected - actual) <= tolerance * Math.Max(1, Math.Abs(expected)),
            $"{what}: expected {expected:R}, got {actual:R}"
        );

    public static void Close(
        IEnumerable<double> expected,
        IEnumerable<double> actual,
        double tolerance,
        string what = "value"
    )
    {
        double[] left = [.. expected];
        double[] right = [.. actual];
        Assert.Equal(left.Length, right.Length);
        for (int i = 0; i < left.Length; i++)
        {
            if (!(Math.Abs(left[i] - right[i]) <= tolerance))
            {
                Close(left[i], right[i], tolerance, $"{what}[{i}]");
            }
        }
    }

    public static void NoAllocation(Action action)
    {
        for (int warm = 0; warm < 3; warm++)
        {
            action();
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int run = 0; run < 5; run++)
        {
            action();
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    /// <summary>Kolmogorov–Smirnov against a distribution function, at a level of 1 in 10,000.</summary>
    public static void Distributed(IEnumerable<double> sample, Func<double, double> cdf)
    {
        double[] sorted = [.. sample.Order()];
        double distance = sorted.Select((x, i) => Math.Abs(cdf(x) - ((i + 0.5) / sorted.Length))).Aggregate(Math.Max);
        Assert.InRange(distance * Math.Sqrt(sorted.Length), 0, 2.23);
    }

    /// <summary>The sample's mean is within 4.5 standard errors of the expected one.</summary>
    public static void Mean(double expected, IEnumerable<double> sample, string what = "mean")
    {
        double[] values = [.. sample];
        double mean = values.Average();
        double error = Math.Sqrt(values.Sum(x => (x - mean) * (x - mean))) / values.Length;
        Assert.True(
            Math.Abs(mean - expected) <= (4.5 * error) + 1e-12,
            $"{what}: expected {expected}, got {mean} ± {error}"
        );
    }
}
