namespace Fenrir.IO.Tests.Tables;

public sealed class ShareTests : TableTest
{
    private static readonly TableOptions ByN = new() { Total = "n" };

    [Theory]
    [InlineData("poll-percent.csv")]
    [InlineData("poll-percent-n.csv")]
    public void Percentages_taken_as_counts_draw_a_warning(string file) =>
        AssertNote(CountFile.Read(Case(file), "date"), "Check", "100", "--total");

    [Fact]
    public void A_total_turns_them_into_counts()
    {
        CountTable table = CountFile.Read(Case("poll-percent-n.csv"), "date", options: new() { Total = "sample_size" });
        Assert.Equal([1510, 2044, 1002, 1733, 2190], table.Rows.Select(row => row.Total));
        Assert.Equal([491, 940, 184, 429], table.Rows[1].Counts.ToArray());
        AssertNoWarning(table);
    }

    [Theory]
    [InlineData("t,n,a,b\n1,2000,0.125,0.875\n")]
    [InlineData("t,n,a,b\n1,\"2,000\",12.5%,87.5%\n")]
    [InlineData("t;n;a;b\n1;2000;12,500;87,500\n")]
    [InlineData("name,s1\nt,1\nn,2000\na,12.5\nb,87.5\n")]
    public void Shares_are_read_in_any_spelling(string text) =>
        Assert.Equal("series,time,a,b\n1,1,250,1750\n", Csv(Read(text, "t", options: ByN)));

    [Fact]
    public void A_long_table_has_one_total_for_a_sample()
    {
        var options = new TableOptions
        {
            Category = "c",
            Count = "p",
            Total = "n",
        };
        Assert.Equal(
            "series,time,a,b\n1,1,10,30\n",
            Csv(Read("t,c,p,n\n1,a,25,40\n1,b,75,40\n", "t", options: options))
        );
        AssertRefused(
            () => Read("t,c,p,n\n1,a,25,40\n1,b,75,41\n", "t", options: options),
            "line 3, column 'n'",
            "differs"
        );
    }

    [Fact]
    public void Shares_that_are_not_a_whole_are_told_of()
    {
        CountTable partial = Read("t,n,a,b\n1,200,40,30\n2,NA,40,60\n", "t", options: ByN);
        Assert.Equal("series,time,a,b\n1,1,80,60\n1,2,0,0\n", Csv(partial));
        AssertNote(partial, "Check", "add up to 70");
        AssertNote(partial, "Check", "line 3, column 'n'", "missing");
        AssertRefused(() => Read("t,n,a,b\n1,500,400,100\n", "t", options: ByN), "add up to 500", "--total");
        AssertRefused(() => Read("t,n,a,b\n1,many,40,60\n", "t", options: ByN), "line 2, column 'n'", "not a total");
        AssertRefused(() => Read("t,a,b\n1,0.4,0.6\n", "t"), "'0.4'", "--total");
    }
}
