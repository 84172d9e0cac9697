namespace Fenrir.IO.Tests.Tables;

public sealed class CountedTwiceTests : TableTest
{
    private const int Weeks = 40;

    [Fact]
    public void Running_totals_draw_a_warning_in_any_order_and_despite_a_revision()
    {
        int[] first = RunningTotals(Noise(seed: 1));
        int[] second = RunningTotals(Noise(seed: 2));
        first[20] = first[19] - 1;
        IEnumerable<string> rows = Rows("north", first, second).Reverse();
        AssertNote(ReadPlaces(rows), "Check", "running totals");
    }

    [Fact]
    public void A_short_outbreak_is_no_running_total()
    {
        int[] doubling = [1, 2, 4, 8, 16, 32, 64, 130];
        AssertNoWarning(ReadPlaces([.. Rows("north", doubling, doubling), .. Rows("south", doubling, doubling)]));
    }

    [Theory]
    [InlineData("Switzerland", 0, true)]
    [InlineData("Switzerland", 10, false)]
    [InlineData("World", 10, true)]
    public void A_series_that_adds_up_the_others_draws_a_warning(string name, int extra, bool warns)
    {
        int[] Whole(int seed) => [.. Noise(seed).Zip(Noise(seed + 2), (north, south) => north + south + extra)];
        CountTable table = ReadPlaces([
            .. Rows("north", Noise(seed: 1), Noise(seed: 2)),
            .. Rows("south", Noise(seed: 3), Noise(seed: 4)),
            .. Rows(name, Whole(seed: 1), Whole(seed: 2)),
        ]);
        if (warns)
        {
            AssertNote(table, $"Check the series '{name}'", "--where");
        }
        else
        {
            AssertNoWarning(table);
        }
    }

    private static int[] Noise(int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Weeks).Select(_ => random.Next(10, 60))];
    }

    private static int[] RunningTotals(int[] counts) => [.. counts.Select((_, week) => counts[..(week + 1)].Sum())];

    private static IEnumerable<string> Rows(string place, int[] first, int[] second) =>
        first.Select((count, week) => $"{place},{week},{count},{second[week]}");

    private CountTable ReadPlaces(IEnumerable<string> rows) =>
        Read(string.Join('\n', ["place,t,a,b", .. rows]), "t", "place");
}
