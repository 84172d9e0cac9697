namespace Fenrir.Tests;

/// <summary>Short ways to read tables, matrices and draws.</summary>
internal static class Extensions
{
    public static double[] Flat(this double[,] matrix) => [.. matrix.Cast<double>()];

    public static double[] Column(this double[,] matrix, int column) =>
        [.. Enumerable.Range(0, matrix.GetLength(0)).Select(row => matrix[row, column])];

    public static double[] All(this Draws draws) =>
        [.. Enumerable.Range(0, draws.RowCount).SelectMany(row => draws.Row(row).Cast<double>())];

    public static Model In(this Model model, Family family) =>
        family == Family.Papers ? model.WithFullCovariance() : model;

    public static CountTable UpTo(this CountTable counts, TimePoint time) =>
        counts.Where(row => row.Occasion.Time <= time);

    public static string[] Saying(this FitDiagnostics diagnostics, MessageKind kind) =>
        [.. diagnostics.Messages.Where(message => message.Code == kind.Code).Select(message => $"{message}")];

    /// <summary>Of an even number of values, the upper of the middle two.</summary>
    public static double Median(this IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    public static double ShareWhere<T>(this IEnumerable<T> items, Func<T, bool> holds) =>
        items.Average(item => holds(item) ? 1 : 0);
}
