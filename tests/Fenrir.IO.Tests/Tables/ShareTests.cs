namespace Fenrir.IO.Tests.Tables;

public sealed class ShareTests : TableTest
{
    private static readonly TableOptions ByN = new() { Total = "n" };

    [Fact]
    public void Percentages_taken_as_counts_are_suspected()
    {
        AssertSuspected(Case("poll-percent.csv"), new() { Time = "date" }, "percentages", "--total");
        AssertRefused(() => CountFile.Read(Case("poll-percent-n.csv"), "date"), "'sample_size'", "--total");
        AssertNoWarning(Read("series,time,a,b\nx,1,40,60\nx,2,45,55\n"));
    }

    [Theory]
    [InlineData("30%,20%", "", "300,200,500")]
    [InlineData("30.5,20", "", "305,200,495")]
    [InlineData("30,20", "percent", "300,200,500")]
    [InlineData("0.3%,0.6%", "", "3,6,991")]
    [InlineData("0.3,0.6", "percent", "3,6,991")]
    [InlineData("0.3,0.6", "proportion", "300,600,100")]
    [InlineData("48.1,48.2", "", "481,482,37")]
    [InlineData("33,66", "", "333,667")]
    public void What_shares_leave_of_their_total_is_other(string shares, string unit, string counts) =>
        Assert.EndsWith(
            $"\n1,1,{counts}\n",
            Csv(Read($"t,n,a,b\n1,1000,{shares}\n", "t", options: ByN with { SharesAs = unit == "" ? null : unit }))
        );

    [Theory]
    [InlineData("0.3,0.6")]
    [InlineData("30,20")]
    public void A_unit_that_nothing_shows_is_refused(string shares) =>
        AssertRefused(() => Read($"t,n,a,b\n1,1000,{shares}\n", "t", options: ByN), "--shares-as", "--out-of");

    [Fact]
    public void Counts_out_of_a_total_leave_the_rest_in_other()
    {
        TableOptions options = new() { OutOf = "n" };
        Assert.Equal([2, 198, 0, 50, 0, 0], Cells(Read("t,n,a\n1,200,2\n2,50,0\n3,70,NA\n", "t", options: options)));
        Assert.Equal("series,time,Other,a\n1,1,198,2\n", Csv(Read("t,n,Other,a\n1,200,8,2\n", "t", options: options)));
        AssertRefused(
            () => Read("t,n,a,b\n1,20,15,6\n2,20,1,1\n3,20,1,1\n", "t", options: options),
            "line 2",
            "more than 20"
        );
    }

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
        Assert.Equal("series,time,a,b,other\n1,1,80,60,60\n1,2,0,0,0\n", Csv(partial));
        AssertNote(partial, "warning", "line 3, column 'n'", "missing");
        AssertRefused(() => Read("t,n,a,b\n1,500,400,100\n", "t", options: ByN), "500", "--total");
        AssertRefused(() => Read("t,n,a,b\n1,many,40,60\n", "t", options: ByN), "line 2, column 'n'", "not a total");
        AssertRefused(() => Read("t,a,b\n1,0.4,0.6\n", "t"), "'0.4'", "--total");
    }
}
