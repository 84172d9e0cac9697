using System.Text.Json;

namespace Fenrir.Tests;

/// <summary>A small case whose expected values come from dense algebra on the joint matrix-t, with no filter.</summary>
internal sealed class OracleCase
{
    public OracleCase(string name)
    {
        JsonElement root = JsonSerializer.Deserialize<JsonElement>(
            File.ReadAllText(Repository.Fixture($"oracle/{name}.json"))
        );
        Eta = Matrix(root, "eta");
        Expected = root.GetProperty("expected");
        int categories = Eta.GetLength(1) + 1;
        var rows = new List<CountRow>();
        Model? model = null;
        foreach ((int k, JsonElement series) in root.GetProperty("series").EnumerateArray().Index())
        {
            JsonElement[] steps = [.. series.GetProperty("steps").EnumerateArray()];
            StepMatrices[] matrices =
            [
                .. steps.Select(step => new StepMatrices(
                    step.GetProperty("F").Deserialize<double[]>()!,
                    Matrix(step, "G"),
                    Matrix(step, "W"),
                    step.GetProperty("gamma").GetDouble()
                )),
            ];
            model = (model ?? Model.FromSteps(matrices))
                .WithSteps($"{k}", matrices)
                .WithInitialState(Matrix(series, "M0"), Matrix(series, "C0"), $"{k}");
            rows.AddRange(
                steps.Select(
                    (step, t) =>
                        CountRow.Of(
                            t + 1,
                            step.GetProperty("counts").Deserialize<long[]>() ?? new long[categories],
                            $"{k}"
                        )
                )
            );
        }

        Model = model!.WithCovariancePrior(
            CovariancePrior.FromMatrix(Matrix(root, "Xi")).WithDegreesOfFreedom(root.GetProperty("nu").GetDouble())
        );
        Counts = CountTable.FromRows(Enumerable.Range(1, categories).Select(d => $"c{d}"), rows);
    }

    public Model Model { get; }

    public CountTable Counts { get; }

    public double[,] Eta { get; }

    public JsonElement Expected { get; }

    /// <summary>Every series' smoothed moments in turn, each from its initial state.</summary>
    public (double[,] Mean, double[,] RowCovariance)[] Smoothed =>
        [
            .. Expected
                .GetProperty("smoothed")
                .EnumerateArray()
                .SelectMany(series => series.EnumerateArray())
                .Select(point => (Matrix(point, "mean"), Matrix(point, "rowCovariance"))),
        ];

    public static double[,] Matrix(JsonElement parent, string key) =>
        parent.GetProperty(key).Deserialize<double[][]>() is { } rows
            ? Data.Matrix(rows.Length, rows[0].Length, (i, j) => rows[i][j])
            : null!;

    public double Number(string key) => Expected.GetProperty(key).GetDouble();
}
