using Fenrir.IO;

namespace Fenrir.Tests;

/// <summary>Tables and models that several tests use.</summary>
internal static class Data
{
    /// <summary>A level model with no parameter to learn.</summary>
    public static Model Known { get; } =
        Model.Of(Component.Level(0.2)).WithInitialVariance(5).WithCovariancePrior(CovariancePrior.Exchangeable(0.5));

    public static CountTable Seatbelts =>
        CountFile.Read(
            Repository.File("samples/data/seatbelts.csv"),
            "month",
            options: new TableOptions { Covariates = ["law", "petrol_price"] }
        );

    private static CountTable Gut =>
        CountFile.Read(Repository.Shared("data/artificial-gut/counts.csv"), "time", "vessel");

    private static CountTable FourStates =>
        CountFile.Read(Repository.Shared("data/variants/four-states.csv"), "date", "state");

    /// <summary>One of the small tables that once went wrong.</summary>
    public static CountTable Case(string name, string time, string series = null, params string[] covariates) =>
        CountFile.Read(
            Repository.Fixture($"cases/{name}.csv"),
            time,
            series,
            new TableOptions { Covariates = covariates }
        );

    public static Model SharedModel(string name) => ModelFile.Read(Repository.Shared($"models/{name}.json"));

    /// <summary>The real data that a shared model is for.</summary>
    public static CountTable SharedCounts(string model) => model == "four-states" ? FourStates : Gut;

    /// <summary>Simulated from <see cref="Known"/>.</summary>
    public static CountTable Small(int categories = 4, int steps = 30, int series = 1, long depth = 500)
    {
        var shape = new SimulationOptions
        {
            Categories = categories,
            Steps = steps,
            Series = series,
            Depth = depth,
        };
        return Known.Simulate(shape).Counts;
    }

    /// <summary>One series with a count function of the row and category.</summary>
    public static CountTable Table(
        IEnumerable<TimePoint> times,
        int categories,
        Func<int, int, long> count,
        Func<int, Covariates>? covariates = null
    )
    {
        IEnumerable<string> letters = Enumerable.Range(0, categories).Select(d => $"{(char)('A' + d)}");
        return CountTable.FromRows(letters, times.Select(RowAt));

        CountRow RowAt(TimePoint time, int row)
        {
            IEnumerable<long> counts = Enumerable.Range(0, categories).Select(d => count(row, d));
            return CountRow.Of(time, counts, null, covariates?.Invoke(row));
        }
    }

    /// <summary>The category names c0, c1 and so on.</summary>
    public static IEnumerable<string> Names(int categories) => Enumerable.Range(0, categories).Select(d => $"c{d}");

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

    public static T[,] MatrixOfRows<T>(params T[][] rows)
    {
        var matrix = new T[rows.Length, rows[0].Length];
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < rows[i].Length; j++)
            {
                matrix[i, j] = rows[i][j];
            }
        }

        return matrix;
    }

    public static double[,] OneByOne(double value) => MatrixOfRows([value]);
}
