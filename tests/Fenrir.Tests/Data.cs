using Fenrir.IO;

namespace Fenrir.Tests;

/// <summary>Tables and models that several tests use.</summary>
internal static class Data
{
    public static Model Known { get; } =
        Model.Of(Component.Level(0.2)).WithInitialVariance(5).WithCovariancePrior(CovariancePrior.Exchangeable(0.5));

    public static CountTable Seatbelts =>
        CountFile.Read(
            Repository.File("samples/data/seatbelts.csv"),
            "month",
            options: new TableOptions { Covariates = ["law", "petrol_price"] }
        );

    public static CountTable Gut =>
        CountFile.Read(Repository.Shared("data/artificial-gut/counts.csv"), "time", "vessel");

    public static CountTable FourStates =>
        CountFile.Read(Repository.Shared("data/variants/four-states.csv"), "date", "state");

    public static Model SharedModel(string name) => ModelFile.Read(Repository.Shared($"models/{name}.json"));

    public static CountTable Small(int categories = 4, int steps = 30, int series = 1, long depth = 500) =>
        Known
            .Simulate(
                new SimulationOptions
                {
                    Categories = categories,
                    Steps = steps,
                    Series = series,
                    Depth = depth,
                }
            )
            .Counts;

    /// <summary>One series with a count function of the row and category.</summary>
    public static CountTable Table(
        IEnumerable<TimePoint> times,
        int categories,
        Func<int, int, long> count,
        Func<int, Covariates>? covariates = null
    ) =>
        CountTable.FromRows(
            Enumerable.Range(0, categories).Select(d => $"{(char)('A' + d)}"),
            times.Select(
                (time, row) =>
                    CountRow.Of(
                        time,
                        Enumerable.Range(0, categories).Select(d => count(row, d)),
                        null,
                        covariates?.Invoke(row)
                    )
            )
        );

    public static IEnumerable<TimePoint> Steps(int count) => Enumerable.Range(1, count).Select(step => (TimePoint)step);

    public static double[,] Matrix(int rows, int columns, Func<int, int, double> value)
    {
        double[,] matrix = new double[rows, columns];
        for (int i = 0; i < matrix.Length; i++)
        {
            matrix[i / columns, i % columns] = value(i / columns, i % columns);
        }

        return matrix;
    }

    public static double[] Flat(this double[,] matrix) => [.. matrix.Cast<double>()];

    public static double[] Column(this double[,] matrix, int column) =>
        [.. Enumerable.Range(0, matrix.GetLength(0)).Select(row => matrix[row, column])];

    public static double[] All(this Draws draws) =>
        [.. Enumerable.Range(0, draws.RowCount).SelectMany(row => draws.Row(row).Cast<double>())];

    public static double Median(this IEnumerable<double> values) =>
        values.Order().ToArray() is var sorted ? sorted[sorted.Length / 2] : 0;
}
