namespace Fenrir.IO.Tests.Tables;

public sealed class CountedTwiceTests : TableTest
{
    private const int Weeks = 40;

    private static readonly TableOptions ByPlace = new() { Time = "t", Series = ["place"] };

    [Fact]
    public void Running_totals_are_suspected_in_any_order_and_despite_a_revision()
    {
        int[] first = RunningTotals(Noise(seed: 1));
        int[] second = RunningTotals(Noise(seed: 2));
        first[20] = first[19] - 1;
        IEnumerable<string> rows = Rows("north", first, second).Reverse();
        AssertSuspected(SavePlaces(rows), ByPlace, "running-totals", "--cumulative");
    }

    [Fact]
    public void Their_differences_are_the_new_counts()
    {
        IEnumerable<string> totals = Rows("north", RunningTotals(Noise(1)), RunningTotals(Noise(2)))
            .Concat(Rows("south", RunningTotals(Noise(3)), RunningTotals(Noise(4))));
        string[] counts = [.. Rows("north", Noise(1), Noise(2)), .. Rows("south", Noise(3), Noise(4))];
        TableOptions options = ByPlace with { Cumulative = true };
        Assert.Equal(Csv(ReadPlaces(counts)), Csv(CountFile.Read(SavePlaces(totals.Reverse()), options: options)));
        AssertRefused(() => CountFile.Read(SavePlaces(counts), options: options), "no running totals");
    }

    [Theory]
    [InlineData("t,a,b,c\n1,410,390,200\n2,400,380,210\n1,410,390,200\n", "lines 2 and 4")]
    [InlineData(",t,a,b,c\n1,1,410,390,200\n2,1,410,390,200\n", "lines 2 and 3")]
    [InlineData("t,a,b\n1,41,39\n1,41,39\n2,38,45\n2,38,45\n3,40,47\n3,40,47\n", "3 such")]
    public void Rows_that_are_entered_twice_are_suspected(string text, string part) =>
        AssertSuspected(Save(text), new() { Time = "t" }, "repeated-rows", part);

    [Theory]
    [InlineData("t,a,b,c\n1,2,1,0\n1,2,1,0\n2,3,1,1\n")]
    [InlineData("t,a,b\n1,41,39\n1,41,39\n2,38,42\n2,44,36\n")]
    [InlineData("t,a,b,c\n1,410,390,200\n2,410,390,200\n")]
    public void Small_counts_may_repeat_and_so_may_those_of_another_time(string text) =>
        AssertNoWarning(Read(text, "t"));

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
    public void A_series_that_adds_up_the_others_is_suspected(string name, int extra, bool warns)
    {
        int[] Whole(int seed) => [.. Noise(seed).Zip(Noise(seed + 2), (north, south) => north + south + extra)];
        string path = SavePlaces([
            .. Rows("north", Noise(seed: 1), Noise(seed: 2)),
            .. Rows("south", Noise(seed: 3), Noise(seed: 4)),
            .. Rows(name, Whole(seed: 1), Whole(seed: 2)),
        ]);
        if (warns)
        {
            AssertSuspected(path, ByPlace, "sum-of-series", $"'{name}'", "--where");
        }
        else
        {
            AssertNoWarning(CountFile.Read(path, options: ByPlace));
        }
    }

    [Fact]
    public void A_list_that_repeats_earlier_cases_or_other_places_is_suspected()
    {
        static string Cases(string place, int[] counts, string name) =>
            string.Concat(counts.SelectMany((count, week) => Enumerable.Repeat($"{place},{week},{name}\n", count)));
        static string Place(string place, int seed) =>
            Cases(place, Noise(seed), "a") + Cases(place, Noise(-seed - 9), "b");
        TableOptions options = ByPlace with { Category = "c" };
        string extracts = Cases("north", RunningTotals(Noise(1)), "a") + Cases("north", RunningTotals(Noise(2)), "b");
        AssertSuspected(Save("place,t,c\n" + extracts), options, "running-totals");
        Assert.Equal(
            Csv(ReadPlaces(Rows("north", Noise(1), Noise(2)))),
            Csv(CountFile.Read(Save("place,t,c\n" + extracts), options: options with { Cumulative = true }))
        );

        string parts = "place,t,c\n" + Place("north", 1) + Place("south", 2);
        AssertNoWarning(CountFile.Read(Save(parts), options: options));
        AssertSuspected(Save(parts + Place("Chile", 1) + Place("Chile", 2)), options, "sum-of-series", "'Chile'");
    }

    private static int[] Noise(int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Weeks).Select(_ => random.Next(10, 60))];
    }

    private static int[] RunningTotals(int[] counts) => [.. counts.Select((_, week) => counts[..(week + 1)].Sum())];

    private static IEnumerable<string> Rows(string place, int[] first, int[] second) =>
        first.Select((count, week) => $"{place},{week},{count},{second[week]}");

    private CountTable ReadPlaces(IEnumerable<string> rows) => CountFile.Read(SavePlaces(rows), options: ByPlace);

    private string SavePlaces(IEnumerable<string> rows) => Save(string.Join('\n', ["place,t,a,b", .. rows]));
}
