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

    private static double ShannonDiversity(CountRow row)
    {
        // A zero adds nothing, whatever log stands in for its own.
        double[] counts = AsDoubles(row);
        double[] logs = new double[counts.Length];
        TensorPrimitives.Max(counts, 1, logs);
        TensorPrimitives.Divide(logs, row.Total, logs);
        Elementwise.Log(logs, logs);
        return Math.Abs(Elementwise.Dot(counts, logs)) / row.Total;
    }

    private static double[] AsDoubles(CountRow row)
    {
        double[] counts = new double[row.Counts.Length];
        TensorPrimitives.ConvertTruncating<long, double>(row.Counts.AsSpan(), counts);
        return counts;
    }

    private static IEnumerable<double> DistancesFromPrevious(double[][] samples) =>
        samples.Zip(samples.Skip(1), Distance);

    private static IEnumerable<double> DistancesFromCentre(double[][] samples)
    {
        double[] centre = new double[samples[0].Length];
        Array.ForEach(samples, sample => Elementwise.AddScaled(centre, 1.0 / samples.Length, sample));
        return samples.Select(sample => Distance(sample, centre));
    }

    private static double Distance(double[] a, double[] b) => TensorPrimitives.Distance<double>(a, b);

    /// <summary>Centred log-ratios, with half a count added so that zeros have them too.</summary>
    private static double[] Clr(CountRow row)
    {
        double[] logs = AsDoubles(row);
        Elementwise.Shift(0.5, logs, logs);
        Elementwise.Log(logs, logs);
        Elementwise.Shift(-Elementwise.Sum(logs) / logs.Length, logs, logs);
        return logs;
    }
}
