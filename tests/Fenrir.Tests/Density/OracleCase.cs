using System.Text.Json;

namespace Fenrir.Tests;

/// <summary>A small case whose expected values come from dense algebra on the joint matrix-t, with no filter.</summary>
internal sealed class OracleCase
{
    private readonly JsonElement expected;

    public OracleCase(string name)
    {
        string json = File.ReadAllText(Repository.Fixture($"oracle/{name}.json"));
        JsonElement root = JsonSerializer.Deserialize<JsonElement>(json);
        Eta = Matrix(root, "eta");
        expected = root.GetProperty("expected");
        int categories = Eta.GetLength(1) + 1;
        var rows = new List<CountRow>();
        Model? model = null;
        foreach ((int k, JsonElement series) in root.GetProperty("series").EnumerateArray().Index())
        {
            string seriesName = $"{k}";
            JsonElement[] steps = [.. series.GetProperty("steps").EnumerateArray()];
            StepMatrices[] matrices = Array.ConvertAll(steps, MatricesOf);
            model ??= Model.FromSteps(matrices);
            model = model.WithSteps(seriesName, matrices);
            model = model.WithInitialState(Matrix(series, "M0"), Matrix(series, "C0"), seriesName);
            foreach ((int t, JsonElement step) in steps.Index())
            {
                long[] counts = step.GetProperty("counts").Deserialize<long[]>() ?? new long[categories];
                rows.Add(CountRow.Of(t + 1, counts, seriesName));
            }
        }

        double freedom = root.GetProperty("nu").GetDouble();
        CovariancePrior prior = CovariancePrior.FromMatrix(Matrix(root, "Xi")).WithDegreesOfFreedom(freedom);
        Model = model!.WithCovariancePrior(prior);
        Counts = CountTable.FromRows(Enumerable.Range(1, categories).Select(d => $"c{d}"), rows);
    }

    public Model Model { get; }

    public CountTable Counts { get; }

    public double[,] Eta { get; }

    /// <summary>Every series' smoothed moments in turn, each from its initial state.</summary>
    public (double[,] Mean, double[,] RowCovariance)[] Smoothed =>
        [
            .. from series in expected.GetProperty("smoothed").EnumerateArray()
            from point in series.EnumerateArray()
            select (Matrix(point, "mean"), Matrix(point, "rowCovariance")),
        ];

    public double ExpectedNumber(string key) => expected.GetProperty(key).GetDouble();

    public double[,] ExpectedMatrix(string key) => Matrix(expected, key);

    private static double[,] Matrix(JsonElement parent, string key) =>
        Data.MatrixOfRows(parent.GetProperty(key).Deserialize<double[][]>()!);

    private static StepMatrices MatricesOf(JsonElement step) =>
        new(
            step.GetProperty("F").Deserialize<double[]>()!,
            Matrix(step, "G"),
            Matrix(step, "W"),
            step.GetProperty("gamma").GetDouble()
        );
}
