using System.Numerics.Tensors;

namespace Fenrir;

/// <summary>The features of a table that a <see cref="PredictiveCheck"/> compares.</summary>
internal static class TableFeatures
{
    public static ImmutableArray<string> Names { get; } = ["zeros", "diversity", "change", "spread"];

    /// <summary>A value for each of <see cref="Names"/>.</summary>
    public static double[] Measure(CountRow[] rows)
    {
        double[][][] series = [.. rows.GroupBy(row => row.Occasion.Series, (_, own) => own.Select(Clr).ToArray())];
        return
        [
            rows.Average(ShareOfZeros),
            rows.Average(ShannonDiversity),
            series.SelectMany(DistancesFromPrevious).DefaultIfEmpty().Average(),
            series.SelectMany(DistancesFromCentre).Average(),
        ];
    }

    private static double ShareOfZeros(CountRow row) =>
        (double)(row.Counts.AsSpan().Count(0) - row.Unasked.Length) / (row.Counts.Length - row.Unasked.Length);

    private static double ShannonDiversity(CountRow row) =>
        Diversity.Shannon([.. row.Counts.Select(count => (double)count / row.Total)]);

    private static IEnumerable<double> DistancesFromPrevious(double[][] samples) =>
        samples.Zip(samples.Skip(1), Distance);

    private static IEnumerable<double> DistancesFromCentre(double[][] samples)
    {
        double[] centre = [.. samples[0].Select((_, d) => samples.Average(sample => sample[d]))];
        return samples.Select(sample => Distance(sample, centre));
    }

    private static double Distance(double[] a, double[] b) => TensorPrimitives.Distance<double>(a, b);

    /// <summary>Centred log-ratios, with half a count added so that zeros have them too.</summary>
    private static double[] Clr(CountRow row)
    {
        double[] logs = [.. row.Counts.Select(count => Math.Log(count + 0.5))];
        Elementwise.Shift(-logs.Average(), logs, logs);
        return logs;
    }
}
