namespace Fenrir.Tests;

/// <summary>Functions of a row with its occasion, and of a whole path.</summary>
public class MappingTests
{
    private static readonly Posterior Fit = Data.Known.Bootstrap(
        Data.Known.Simulate(
            new SimulationOptions
            {
                Categories = 3,
                Series = 2,
                Steps = 9,
            }
        ).Counts,
        new BootstrapOptions { Draws = 500, Threads = 1 }
    );
    private static readonly Draws Shares = Fit.Proportions();

    [Fact]
    public void A_function_of_a_row_is_given_its_series_and_time()
    {
        Draws mapped = Shares.MapAt("x", (at, shares) => at.Series == "2" ? at.Time.Value * shares[1] : 0);
        Assert.Equal(Shares.At("c2", 4, "2").Select(share => 4 * share), mapped.At("x", 4, "2"));
        Assert.All(mapped.At("x", 4, "1"), value => Assert.Equal(0, value));
        Refused.Saying("no series or times", () => Fit.Parameters().MapAt("x", (_, _) => 0));
        Refused.Saying("1 number for 2 names", () => Shares.MapAtMany(["x", "y"], (_, _) => [0]).Row(0));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(9 * 3 * 8 * 7L)]
    public void A_path_is_one_joint_draw_of_a_series_however_many_are_held_at_once(long? bytes)
    {
        Draws peaks = Shares.OfEachPath(["peak", "time"], Peak, bytes);
        Assert.Equal(["1", "2"], peaks.Occasions.Select(at => at.Series));
        double[][] byTime = [.. Enumerable.Range(1, 9).Select(time => Shares.At("c2", time, "2"))];
        IEnumerable<int> draws = Enumerable.Range(0, Shares.Count);
        Assert.Equal(draws.Select(draw => byTime.Max(row => row[draw])), peaks.Last("peak", "2"));
        Assert.Equal(
            draws.Select(draw => 1.0 + byTime.Index().MaxBy(row => row.Item[draw]).Index),
            peaks.Last("time", "2")
        );

        // It sorts what it is given, which must not reach the next draw.
        static void Peak(Occasion[] times, double[][] path, double[] results)
        {
            Array.Sort(path, times, Comparer<double[]>.Create((a, b) => a[1].CompareTo(b[1])));
            results[0] = path[^1][1];
            results[1] = times[^1].Time.Value;
        }
    }

    [Fact]
    public void A_path_is_in_order_of_time_whatever_the_order_of_a_prediction()
    {
        Draws shares = Fit.Predict([new(12, "1"), new(3, "1"), new(10, "1")]).Proportions();
        Draws change = shares.MapPath("change", (_, path) => path[^1][0] - path[0][0]);
        Expect.Close(shares.Change(3, 12).Last("c1"), change.Last("change"), 1e-15);
        Refused.Saying("draw 1", () => shares.MapPath("bad", (_, _) => double.NaN).Row(0));
    }

    [Fact]
    public void Mapping_allocates_for_each_row_and_not_for_each_draw()
    {
        foreach (Draws mapped in new[] { Shares.Shannon(), Shares.Sum("c1", "c2"), Shares.Balance(["c1"], ["c3"]) })
        {
            Matrix target = mapped.Read(0, mapped.NewTarget());
            long least = Enumerable.Range(0, 5).Min(_ => Allocated(() => mapped.Read(1, target)));
            Assert.InRange(least, 0, mapped.Count);
        }

        static long Allocated(Action action)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            action();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void Every_row_is_found_by_its_series_and_time_and_no_other_is()
    {
        Summary summary = Shares.Summarize();
        foreach ((int row, Occasion at) in summary.Occasions.Index())
        {
            Assert.Equal(summary[row, 2], summary.Find("c3", at.Time, at.Series));
        }

        Assert.All(new TimePoint[] { 0, 4.5, 10, "1970-01-01T00:00:01" }, time =>
            Assert.Null(summary.Find("c3", time, "1"))
        );
        Assert.Null(summary.Find("c3", 1, "3"));
        Refused.Saying("the nearest is at 9", () => summary.At("c3", 12, "2"));
    }
}
