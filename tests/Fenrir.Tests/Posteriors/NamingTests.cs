namespace Fenrir.Tests;

/// <summary>A result says which series and which row it is of.</summary>
public class NamingTests
{
    private static readonly Posterior Fit = Data.Known.Bootstrap(
        Data.Small(series: 2),
        new BootstrapOptions { Draws = 50 }
    );

    [Fact]
    public void The_last_time_of_any_series_can_be_asked_for()
    {
        Draws shares = Fit.Proportions();
        foreach (string series in Fit.Counts.Series)
        {
            TimePoint end = Fit.Occasions.Last(at => at.Series == series).Time;
            Estimate last = shares.Summarize().Last("c1", series);
            Assert.Equal(shares.At("c1", end, series), shares.Last("c1", series));
            Assert.Equal(series, last.Series);
            Assert.Equal(end, last.Time);
            Assert.Contains(series, last.ToString(), StringComparison.Ordinal);
        }

        ArgumentException refusal = Assert.ThrowsAny<ArgumentException>(() => shares.Last("c1", "nowhere"));
        Assert.Contains("nowhere", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_correlation_names_both_of_its_categories()
    {
        Estimate[] cells = [.. Fit.Covariance().Correlations.Summarize().Estimates()];
        int namedPairs = cells.DistinctBy(cell => (cell.RowName, cell.Name)).Count();
        Assert.Equal(4 * 4, namedPairs);

        // Only a category's correlation with itself is 1.
        Assert.All(cells, cell => Assert.Equal(cell.RowName == cell.Name, cell.Mean > 0.9999));
    }
}
