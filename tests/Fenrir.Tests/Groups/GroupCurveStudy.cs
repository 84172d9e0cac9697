using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>What the curves of two groups say of fixed truths, over many simulated studies.</summary>
public class GroupCurveStudy(ITestOutputHelper output)
{
    private static readonly Model Comparing = Model.Default.Comparing("arm");

    /// <summary>One category differs for a while, and another more and more.</summary>
    private static readonly SimulatedStudy Differing = new()
    {
        Effect = (_, category, time) =>
            category switch
            {
                0 => 1.5 * Math.Exp(-Math.Pow((time - 3) / 1.5, 2)),
                1 => -0.15 * time,
                _ => 0,
            },
    };

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(0, 0.07)]
    public void Bands_cover_the_true_curves(double missed, double dropout)
    {
        SimulatedStudy study = Differing with { Missed = missed, Dropout = dropout };
        int tables = LongStudy.IsWanted ? 80 : 6;
        (double Differences, double Shares)[] covered = [.. SimulatedStudy.Seeds(tables).Select(Coverage)];
        double differences = covered.Average(table => table.Differences);
        double shares = covered.Average(table => table.Shares);
        output.WriteLine($"{tables} tables: bands cover {differences:P1} of differences and {shares:P1} of shares");

        // At worst all times of a category stand or fall together, and a few tables get three standard errors of that.
        double error = Math.Sqrt(0.95 * 0.05 / (tables * (study.Categories - 1)));
        (double least, double most) = LongStudy.IsWanted ? (0.90, 0.98) : (0.95 - (3 * error), 1);
        Assert.InRange(differences, least, most);
        Assert.InRange(shares, least, most);

        (double, double) Coverage(int seed)
        {
            (CountTable counts, Func<string, double, double[]> typical) = study.Run(seed);
            using Posterior fit = SimulatedStudy.Fit(Comparing, counts, seed);
            int PlaceOf(Estimate cell) => counts.Categories.IndexOf(cell.Name);
            return (
                Covered(fit.Comparison().Difference(SimulatedStudy.Drug), cell =>
                    study.Difference(SimulatedStudy.Drug, PlaceOf(cell), cell.Time.Value)
                ),
                Covered(fit.Comparison().Composition(), cell => typical(cell.Series, cell.Time.Value)[PlaceOf(cell)])
            );
        }
    }

    [Fact]
    public void Few_tables_list_a_change_where_there_is_none()
    {
        var study = new SimulatedStudy { Missed = 0.3 };
        int tables = LongStudy.IsWanted ? 150 : 8;
        int listing = SimulatedStudy.Seeds(tables).Count(ListsAny);
        output.WriteLine($"{listing} of {tables} tables list a change");

        // Among a few tables, more would come once in a hundred runs at the stated rate.
        int most = LongStudy.IsWanted
            ? (int)(0.07 * tables)
            : Enumerable.Range(0, tables).First(count => Binomial.CDF(0.05, tables, count) > 0.99);
        Assert.InRange(listing, 0, most);

        bool ListsAny(int seed)
        {
            using Posterior fit = SimulatedStudy.Fit(Comparing, study.Run(seed).Counts, seed);
            bool lists = !fit.Effect("arm.drug").Changes().IsEmpty;
            Assert.Equal(lists, fit.Comparison().OverallP() <= 0.05);
            return lists;
        }
    }

    private static double Covered(Draws draws, Func<Estimate, double> truth) =>
        draws.Summarize().Estimates().ShareWhere(cell => cell.Lower <= truth(cell) && truth(cell) <= cell.Upper);
}
