using FsCheck;

namespace Fenrir.Tests;

public class DensityProperties
{
    [SeededProperty(MaxTest = 150)]
    public void The_gradient_equals_finite_differences(DoNotSize<uint> seed)
    {
        var sample = new RandomCase(seed.Item);
        JointDensity density = sample.Model().Density(sample.Counts());
        double[] eta = sample.Eta.Flat();
        double[] gradient = new double[eta.Length];
        double[] unused = new double[eta.Length];
        density.Evaluate(eta, gradient);
        for (int trial = 0; trial < 6; trial++)
        {
            const double Step = 1e-5;
            int cell = sample.Random.Next(eta.Length);
            double At(double shift) =>
                density.Evaluate([.. eta.Select((value, i) => i == cell ? value + shift : value)], unused);
            Expect.Close((At(Step) - At(-Step)) / (2 * Step), gradient[cell], 1e-5);
        }
    }

    [SeededProperty]
    public void A_folded_gap_equals_padded_steps(DoNotSize<uint> seed)
    {
        // The density folds each gap; the smoother steps through every row of the padded table.
        var sample = new RandomCase(seed.Item);
        JointDensity folded = sample.Model().Density(sample.Counts());
        JointDensity padded = sample.Model().Density(sample.Counts(padded: true));
        StateMoments few = folded.Smooth(sample.Eta);
        StateMoments many = padded.Smooth(sample.Eta);
        Expect.Close(many.Scatter().Flat(), few.Scatter().Flat(), 1e-8);
        foreach ((int row, Occasion at) in few.Occasions.Index())
        {
            int same = many
                .Occasions.Index()
                .Single(other => other.Item.Series == at.Series && other.Item.Time == at.Time)
                .Index;
            Expect.Close(
                [.. many.Mean(same).Flat(), .. many.RowCovariance(same).Flat()],
                [.. few.Mean(row).Flat(), .. few.RowCovariance(row).Flat()],
                1e-7
            );
        }
    }

    [SeededProperty]
    public void The_order_of_series_does_not_matter(DoNotSize<uint> seed)
    {
        var sample = new RandomCase(seed.Item);
        int[] order = [.. Enumerable.Range(0, sample.Rows.Count).OrderByDescending(row => sample.Rows[row].Series)];
        double[,] Reordered(double[,] rows) =>
            Data.Matrix(order.Length, rows.GetLength(1), (i, j) => rows[order[i], j]);
        JointDensity forward = sample.Model().Density(sample.Counts());
        JointDensity backward = sample.Model(reversed: true).Density(sample.Counts(reversed: true));
        Expect.Close(forward.LogPrior(sample.Eta), backward.LogPrior(Reordered(sample.Eta)), 1e-10);
        Expect.Close(
            Reordered(forward.Gradient(sample.Eta)).Flat(),
            backward.Gradient(Reordered(sample.Eta)).Flat(),
            1e-8
        );
    }

    [SeededProperty]
    public void With_the_exchangeable_prior_the_reference_does_not_matter(DoNotSize<uint> seed)
    {
        var sample = new RandomCase(seed.Item) { Centred = true };
        Model model = sample.Model().WithCovariancePrior(CovariancePrior.Exchangeable(0.7));
        CountTable counts = sample.Counts();
        var rotated = CountTable.FromRows(
            counts.Categories,
            counts.Rows.Select(row =>
                CountRow.Of(row.Occasion.Time, [.. row.Counts[1..], row.Counts[0]], row.Occasion.Series)
            )
        );
        int ratios = sample.Eta.GetLength(1);
        double[] moved = Data.Matrix(sample.Rows.Count, ratios, (t, d) =>
                (d + 1 < ratios ? sample.Eta[t, d + 1] : 0) - sample.Eta[t, 0]
            )
            .Flat();
        double[] gradient = new double[moved.Length];
        Expect.Close(
            model.Density(counts).Evaluate(sample.Eta.Flat(), gradient),
            model.Density(rotated).Evaluate(moved, gradient),
            1e-10
        );
    }

    [SeededProperty(MaxTest = 40)]
    public void The_wide_form_equals_the_tall_one(DoNotSize<uint> seed)
    {
        var sample = new RandomCase(seed.Item, categories: 45);
        double ones = sample.Random.Next(2);
        JointDensity wide = sample
            .Model()
            .WithCovariancePrior(ones == 1 ? CovariancePrior.Exchangeable(0.7) : CovariancePrior.Identity(0.7))
            .Density(sample.Counts());
        JointDensity tall = sample
            .Model()
            .WithCovariancePrior(
                CovariancePrior.FromMatrix(Data.Matrix(44, 44, (i, j) => ones + (i == j ? 1 : 0)), 0.7)
            )
            .Density(sample.Counts());
        Expect.Close(tall.LogPrior(sample.Eta), wide.LogPrior(sample.Eta), 1e-10);
        Expect.Close(tall.Gradient(sample.Eta).Flat(), wide.Gradient(sample.Eta).Flat(), 1e-8);
    }

    /// <summary>
    /// Up to three series with gaps and replicates, under matrices that are constant or change at every step.
    /// </summary>
    private sealed class RandomCase
    {
        private const int Steps = 40;
        private readonly StepMatrices[][] matrices;
        private readonly (double[,] Mean, double[,] Variance)[] starts;
        private readonly CovariancePrior prior;
        private readonly int categories;

        public RandomCase(uint seed, int categories = 0)
        {
            Random = new Random((int)seed);
            this.categories = categories > 0 ? categories : Random.Next(2, 22);
            int states = Random.Next(1, 5);
            int series = Random.Next(1, 4);
            int ratios = this.categories - 1;
            matrices =
            [
                .. Enumerable
                    .Range(0, series)
                    .Select(_ =>
                        Enumerable
                            .Range(0, Random.Next(2) == 0 ? 1 : Steps)
                            .Select(_ => new StepMatrices(
                                Any(1, states).Flat(),
                                Data.Matrix(states, states, (i, j) =>
                                    (i == j ? 0.8 : 0) + (Random.Next(2) * (Random.NextDouble() - 0.5) / states)
                                ),
                                Variance(states, Random.Next(1, states + 1), 0),
                                0.5 + Random.NextDouble()
                            ))
                            .ToArray()
                    ),
            ];
            starts = [.. matrices.Select(_ => (Any(states, ratios), Variance(states, states, 0.1)))];
            prior = (
                Random.Next(2) == 0
                    ? CovariancePrior.Exchangeable(1.3)
                    : CovariancePrior.FromMatrix(Variance(ratios, ratios, 0.5))
            ).WithDegreesOfFreedom(ratios + (5 * Random.NextDouble()));
            for (int k = 0; k < series; k++)
            {
                for (int i = Random.Next(1, 11), time = 1; i > 0; i--, time += Random.Next(5))
                {
                    Rows.Add(
                        (
                            k,
                            time,
                            [
                                .. Enumerable
                                    .Range(0, this.categories)
                                    .Select(d => d == 0 ? 1L : Random.Next(2) * Random.Next(60)),
                            ]
                        )
                    );
                }
            }

            Eta = Any(Rows.Count, ratios);
        }

        public Random Random { get; }

        public List<(int Series, int Time, long[] Counts)> Rows { get; } = [];

        public double[,] Eta { get; }

        public bool Centred { get; init; }

        public Model Model(bool reversed = false) =>
            matrices
                .Index()
                .Aggregate(Fenrir.Model.FromSteps(matrices[0]).WithCovariancePrior(prior), (model, series) =>
                    model
                        .WithSteps(Name(series.Index, reversed), series.Item)
                        .WithInitialState(
                            Centred ? new double[series.Item[0].F.Length, categories - 1] : starts[series.Index].Mean,
                            starts[series.Index].Variance,
                            Name(series.Index, reversed)
                        )
                );

        public CountTable Counts(bool padded = false, bool reversed = false) =>
            CountTable.FromRows(
                Enumerable.Range(0, categories).Select(d => $"c{d}"),
                Rows.Concat(
                        Enumerable
                            .Range(0, padded ? Steps * matrices.Length : 0)
                            .Select(i => (Series: i / Steps, Time: 1 + (i % Steps), Counts: new long[categories]))
                    )
                    .Select(row => CountRow.Of(row.Time, row.Counts, Name(row.Series, reversed)))
            );

        private static string Name(int series, bool reversed) => $"{(reversed ? 9 - series : series)}";

        private double[,] Any(int rows, int columns) =>
            Data.Matrix(rows, columns, (_, _) => (2 * Random.NextDouble()) - 1);

        private double[,] Variance(int size, int rank, double ridge) =>
            Any(size, rank) is var root
                ? Data.Matrix(size, size, (i, j) =>
                    Enumerable.Range(0, rank).Sum(k => root[i, k] * root[j, k]) + (i == j ? ridge : 0)
                )
                : null!;
    }
}
