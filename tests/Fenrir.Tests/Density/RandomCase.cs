namespace Fenrir.Tests;

/// <summary>Up to three series with gaps and replicates, under matrices that are constant or vary by step.</summary>
internal sealed class RandomCase
{
    private const int Steps = 40;

    private readonly StepMatrices[][] matrices;
    private readonly (double[,] Mean, double[,] Variance)[] starts;
    private readonly CovariancePrior prior;
    private readonly int categories;

    public RandomCase(uint seed, int? categories = null)
    {
        Random = new Random((int)seed);
        this.categories = categories ?? Random.Next(2, 22);
        int states = Random.Next(1, 5);
        int series = Random.Next(1, 4);
        int ratios = this.categories - 1;
        matrices = [.. Enumerable.Range(0, series).Select(_ => AnySteps(states))];
        starts = [.. matrices.Select(_ => (AnyMatrix(states, ratios), AnyVariance(states, rank: states, ridge: 0.1)))];
        prior = AnyPrior(ratios);
        for (int k = 0; k < series; k++)
        {
            AddRows(k);
        }

        Eta = AnyMatrix(Rows.Count, ratios);
    }

    public Random Random { get; }

    public List<(int Series, int Time, long[] Counts)> Rows { get; } = [];

    public double[,] Eta { get; }

    /// <summary>Whether the initial states have the mean 0.</summary>
    public bool Centred { get; init; }

    public Model Model(bool reversed = false)
    {
        Model model = Fenrir.Model.FromSteps(matrices[0]).WithCovariancePrior(prior);
        foreach ((int series, StepMatrices[] steps) in matrices.Index())
        {
            string name = Name(series, reversed);
            double[,] mean = Centred ? new double[steps[0].F.Length, categories - 1] : starts[series].Mean;
            model = model.WithSteps(name, steps).WithInitialState(mean, starts[series].Variance, name);
        }

        return model;
    }

    /// <param name="padded">Adds an empty row at every step of every series.</param>
    /// <param name="reversed">Names the series so that they sort backwards.</param>
    public CountTable Counts(bool padded = false, bool reversed = false)
    {
        var rows = padded ? Rows.Concat(EmptyRows()) : Rows;
        IEnumerable<CountRow> named = rows.Select(row => CountRow.Of(row.Time, row.Counts, Name(row.Series, reversed)));
        return CountTable.FromRows(Data.Names(categories), named);
    }

    private static string Name(int series, bool reversed) => $"{(reversed ? 9 - series : series)}";

    private IEnumerable<(int Series, int Time, long[] Counts)> EmptyRows() =>
        from series in Enumerable.Range(0, matrices.Length)
        from time in Enumerable.Range(1, Steps)
        select (series, time, new long[categories]);

    private void AddRows(int series)
    {
        int samples = Random.Next(1, 11);
        int time = 1;
        for (int i = 0; i < samples; i++)
        {
            // The first count keeps the sample from being empty.
            long[] counts = new long[categories];
            counts[0] = 1;
            for (int d = 1; d < categories; d++)
            {
                counts[d] = Random.Next(2) * Random.Next(60);
            }

            Rows.Add((series, time, counts));
            time += Random.Next(5);
        }
    }

    private StepMatrices[] AnySteps(int states)
    {
        bool isConstant = Random.Next(2) == 0;
        return [.. Enumerable.Range(0, isConstant ? 1 : Steps).Select(_ => AnyStep(states))];
    }

    private StepMatrices AnyStep(int states)
    {
        double[] design = AnyMatrix(1, states).Flat();
        double[,] transition = Data.Matrix(states, states, (i, j) => (i == j ? 0.8 : 0) + ZeroOrSmall());
        int rank = Random.Next(1, states + 1);
        double[,] stateVariance = AnyVariance(states, rank, ridge: 0);
        double noiseVariance = 0.5 + Random.NextDouble();
        return new StepMatrices(design, transition, stateVariance, noiseVariance);

        double ZeroOrSmall() => Random.Next(2) * (Random.NextDouble() - 0.5) / states;
    }

    private CovariancePrior AnyPrior(int ratios)
    {
        bool isExchangeable = Random.Next(2) == 0;
        CovariancePrior shape = isExchangeable
            ? CovariancePrior.Exchangeable(1.3)
            : CovariancePrior.FromMatrix(AnyVariance(ratios, rank: ratios, ridge: 0.5));
        return shape.WithDegreesOfFreedom(ratios + (5 * Random.NextDouble()));
    }

    private double[,] AnyMatrix(int rows, int columns) =>
        Data.Matrix(rows, columns, (_, _) => (2 * Random.NextDouble()) - 1);

    private double[,] AnyVariance(int size, int rank, double ridge)
    {
        double[,] root = AnyMatrix(size, rank);
        return Data.Matrix(size, size, (i, j) => RowProduct(i, j) + (i == j ? ridge : 0));

        double RowProduct(int i, int j) => Enumerable.Range(0, rank).Sum(k => root[i, k] * root[j, k]);
    }
}
