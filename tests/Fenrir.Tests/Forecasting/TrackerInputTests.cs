namespace Fenrir.Tests;

/// <summary>A tracker takes a row for what it says it is, or refuses it and stays as it was.</summary>
public abstract class TrackerInputTests(Family family)
{
    private static readonly SampleOptions Short = new() { Draws = 200, Warmup = 100 };
    private static readonly CountTable Earlier = Steady(0, ["a", "b", "c", "d", "e"], 500, 300, 100, 60, 40);

    private Posterior Fit => field ??= Model.Default.In(family).Sample(Earlier, Short);

    [Fact]
    public void Categories_are_matched_by_name()
    {
        CountRow shuffled = Steady(20, ["e", "c", "a", "b", "d"], 40, 100, 500, 300, 60).Rows[0];
        Assert.Equal(Fit.Track().Observe(CountRow.Of(20, [500, 300, 100, 60, 40])), Fit.Track().Observe(shuffled));
    }

    [Fact]
    public void Tables_that_pooled_other_categories_are_pooled_as_the_fit_was()
    {
        Posterior ofTop = Model.Default.In(family).Sample(Earlier.Top(4), Short);
        CountTable later = Steady(20, ["a", "b", "c", "d", "e"], 500, 300, 50, 110, 40).Top(4);

        Assert.Equal(["a", "b", "d", "other"], later.Categories.ToArray());
        Assert.Equal(ofTop.Track().Observe(CountRow.Of(20, [500, 300, 50, 150])), ofTop.Track().Observe(later.Rows[0]));
    }

    [Fact]
    public void An_absent_category_is_zero_only_among_records()
    {
        (string Name, long Count)[] records = [("a", 5), ("c", 2)];
        CountTable ofRecords = CountTable.FromRecords(
            records,
            _ => new Occasion(20),
            cell => cell.Name,
            cell => cell.Count
        );

        Assert.Equal(Fit.Track().Observe(CountRow.Of(20, [5, 0, 2, 0, 0])), Fit.Track().Observe(ofRecords.Rows[0]));
        Refused.As(Codes.UnknownCategories, () => Fit.Track().Observe(Steady(20, ["a", "c"], 5, 2).Rows[0]));
    }

    [Fact]
    public void A_row_with_many_counts_in_a_new_category_is_refused() =>
        Refused.As(Codes.UnknownCategories, () =>
            Fit.Track().Observe(Steady(20, [.. Earlier.Categories, "f"], 5, 3, 1, 1, 0, 90).Rows[0])
        );

    [Fact]
    public void The_rows_of_another_series_are_refused()
    {
        CountTable counts = Data.Small(series: 3);
        Posterior fit = Model.Default.In(family).Sample(counts.UpTo(29), Short);
        Tracker second = fit.Track(counts.Series[1]);

        Refused.As(Codes.UnknownSeries, () => second.Observe(counts.Rows[29]));
        Assert.Equal(counts.Series[1], second.Observe(CountRow.Of(30, counts.Rows[59].Counts)).Occasion.Series);
        Refused.As(Codes.UnknownSeries, () => Data.Known.Sample(counts, Short).Track("misspelt"));
    }

    [Theory]
    [InlineData("2202-01-22")]
    [InlineData("2021-01-22")]
    public void A_mistyped_year_is_refused_and_changes_nothing(string mistyped)
    {
        Posterior fit = Model.Default.In(family).Sample(Data.Case("daily-2020", "t"), Short);
        long[] counts = [.. fit.Counts.Rows[^1].Counts];
        Tracker tracker = fit.Track();

        Refused.As(Codes.TimeLeap, () => tracker.Update(mistyped, counts));
        Assert.Equal(fit.Track().Update("2020-10-23", counts), tracker.Update("2020-10-23", counts));
        tracker.LongestGap = "200y";
        tracker.Update(mistyped, counts);
        Assert.Equal(mistyped, $"{tracker.Snapshot().LastTime}");
    }

    private static CountTable Steady(int firstTime, string[] categories, params long[] counts) =>
        CountTable.FromRows(
            categories,
            Enumerable
                .Range(0, 20)
                .Select(t => CountRow.Of(firstTime + t, counts.Select((y, d) => y + (t * (d + 1) % 7))))
        );

    public sealed class ByDefault() : TrackerInputTests(Family.Default);

    public sealed class InThePapersModel() : TrackerInputTests(Family.Papers);
}
