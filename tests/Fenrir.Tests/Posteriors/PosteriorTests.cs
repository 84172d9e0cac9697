using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

/// <summary>The draws of a fit against their definitions and closed forms.</summary>
public class PosteriorTests
{
    private static readonly CountTable Counts = Data.Small(series: 2);

    [Fact]
    public void Coordinates_agree_with_their_definitions()
    {
        const int Row = 5;
        const int Draw = 9;
        const double Tolerance = 1e-12;
        Posterior fit = Data.Known.Bootstrap(Counts, new BootstrapOptions { Draws = 13 });
        double[,] shares = fit.Proportions().Row(Row);
        double[] logs = [.. Enumerable.Range(0, 4).Select(d => Math.Log(shares[Draw, d]))];
        Coordinates againstFirst = Coordinates.AlrAgainst("c1");
        Expect.Close(logs.Select(log => log - logs.Average()), LevelIn(Coordinates.Clr), Tolerance);
        Expect.Close(logs[..3].Select(log => log - logs[3]), LevelIn(Coordinates.Alr), Tolerance);
        Expect.Close(logs[1..].Select(log => log - logs[0]), LevelIn(againstFirst), Tolerance);
        Expect.Close(Enumerable.Range(0, 3).Select(Balance), LevelIn(Coordinates.Ilr), Tolerance);
        Assert.Equal<string>(["c2", "c3", "c4"], fit.States("level", againstFirst).Columns);
        Refused.Saying("'c9'", () => fit.States("level", Coordinates.AlrAgainst("c9")));

        IEnumerable<double> LevelIn(Coordinates coordinates)
        {
            double[,] draws = fit.States("level", coordinates).Row(Row);
            int width = coordinates.NamesFor(fit.Categories).Length;
            return draws.Flat().Chunk(width).ElementAt(Draw);
        }

        // One category against those after it.
        double Balance(int d)
        {
            double[] later = logs[(d + 1)..];
            return Math.Sqrt(later.Length / (later.Length + 1.0)) * (logs[d] - later.Average());
        }
    }

    [Theory]
    [InlineData(4, 30, false)]
    [InlineData(30, 5, false)]
    [InlineData(30, 5, true)]
    public void The_covariance_has_the_right_mean_and_is_joint_with_the_states(int categories, int steps, bool subset)
    {
        // Counts this deep pin η, so the draws follow the closed forms given η.
        CountTable counts = Data.Small(categories, steps, depth: 1_000_000_000_000);
        Posterior fit = Data.Known.Bootstrap(counts, new BootstrapOptions { Draws = 6000, Plain = true });
        double[,] eta = Data.Matrix(steps, categories - 1, (t, d) => LogRatio(counts.Rows[t], d));
        StateMoments given = Data.Known.Density(counts).Smooth(eta);

        // The mean of an inverse Wishart is Ξ / (ν − P − 1).
        CovarianceDraws covariance = fit.Covariance(Coordinates.Alr, subset ? ["c1", "c2"] : null);
        double[,] firstRow = covariance.Entries.Row(0);
        double[,] secondRow = covariance.Entries.Row(1);
        double[] variances = firstRow.Column(0);
        double divisor = given.DegreesOfFreedom - categories;
        Expect.Mean(given.Scatter()[0, 0] / divisor, variances);
        Expect.Mean(given.Scatter()[0, 1] / divisor, firstRow.Column(1));

        const int Draw = 7;
        double correlation = firstRow[Draw, 1] / Math.Sqrt(firstRow[Draw, 0] * secondRow[Draw, 1]);
        Expect.Close(correlation, covariance.Correlations.Row(0)[Draw, 1], 1e-6);

        // Given the Σ of its own draw, a state is normal.
        double[] initial = fit.InitialStates("level", Coordinates.Alr).Row(0).Column(0);
        IEnumerable<double> initialScores = Standardised(
            initial,
            given.InitialMean("1"),
            given.InitialRowCovariance("1")
        );
        Expect.Distributed(initialScores, z => Normal.CDF(0, 1, z));

        double[] later = fit.States("level", Coordinates.Alr).Row(2).Column(0);
        IEnumerable<double> laterScores = Standardised(later, given.Mean(2), given.RowCovariance(2));
        Expect.Mean(1, laterScores.Select(z => z * z));

        // In centred log-ratios, a row of Σ adds up to 0.
        double[,] centred = fit.Covariance().Entries.Row(0);
        Expect.Close(0, Enumerable.Range(0, categories).Sum(d => centred[3, d]), 1e-5);

        IEnumerable<double> Standardised(double[] states, double[,] mean, double[,] rowCovariance) =>
            states.Zip(variances, (state, variance) =>
                (state - mean[0, 0]) / Math.Sqrt(variance * rowCovariance[0, 0])
            );

        static double LogRatio(CountRow row, int d) => Math.Log((double)row.Counts[d] / row.Counts[^1]);
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void With_defaults_the_order_of_categories_changes_only_Monte_Carlo_error(Family family)
    {
        CountTable counts = Data.Small(5, 40, depth: 40);
        IEnumerable<CountRow> reversedRows = counts.Rows.Select(row =>
            CountRow.Of(row.Occasion.Time, row.Counts.Reverse())
        );
        var reversed = CountTable.FromRows(counts.Categories.Reverse(), reversedRows);
        double[] z = [.. Estimates(counts).Zip(Estimates(reversed), GapInStandardErrors)];
        Assert.InRange(z.Max(Math.Abs), 0, 4.5);
        Assert.InRange(z.Average(value => value * value), 0.4, 2);

        Estimate[] Estimates(CountTable table)
        {
            Posterior fit = Model.Default.In(family).Sample(table, new SampleOptions { Draws = 4000 });
            IEnumerable<Estimate> levels = fit.States("level").Summarize().Estimates();
            IEnumerable<Estimate> parameters = fit.Parameters().Summarize().Estimates().Where(cell => cell.Sd != 0);
            return [.. levels.Concat(parameters).OrderBy(cell => (cell.Time, cell.Name))];
        }

        static double GapInStandardErrors(Estimate a, Estimate b) =>
            (a.Mean - b.Mean) / double.Hypot(a.MonteCarloError, b.MonteCarloError);
    }
}
