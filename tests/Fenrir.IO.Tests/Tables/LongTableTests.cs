namespace Fenrir.IO.Tests.Tables;

public sealed class LongTableTests : TableTest
{
    private static readonly TableOptions Long = new() { Category = "clade", Count = "n" };

    [Fact]
    public void Rows_may_be_unsorted_with_zeros_left_out_and_names_stay_text()
    {
        CountTable table = Read(
            "place,t,host,clade,n\nB,2,man,other,4\nA,2,man,22E,1\nA,1,man,1e5,2\nA,1.0,man,22E,3\n",
            "t",
            "place",
            Long
        );
        Assert.Equal("series,time,1e5,22E,other\nA,1,2,3,0\nA,2,0,1,0\nB,2,0,0,4\n", Csv(table));
        AssertNote(table, "not used", "'host'");
    }

    [Fact]
    public void Repeated_keys_are_summed_with_a_warning()
    {
        CountTable table = Read("t,lab,clade,n\n1,x,a,2\n1,y,a,3\n1,x,b,1\n", "t", options: Long);
        Assert.Equal("series,time,a,b\n1,1,5,1\n", Csv(table));
        AssertNote(table, "Check", "summed 1 count", "'a'", "'lab'");
    }

    [Fact]
    public void Sample_ids_keep_replicates_apart() =>
        Assert.Equal(
            "series,time,a,b\n1,1,2,1\n1,1,3,0\n",
            Csv(Read("sample,t,clade,n\nx,1,a,2\ny,1,a,3\nx,1,b,1\n", "t", options: Long))
        );

    [Fact]
    public void A_sample_sheet_gives_the_times()
    {
        var options = new TableOptions
        {
            Category = "clade",
            Count = "n",
            Samples = Save("id,t\ny,4\nx,9\n"),
        };
        CountTable table = Read("clade,run,n\na,x,2\na,y,3\nb,x,1\nc,z,1\n", "t", options: options);
        Assert.Equal("series,time,a,b\n1,4,3,0\n1,9,2,1\n", Csv(table));
    }

    [Fact]
    public void A_category_can_be_ignored()
    {
        var options = new TableOptions
        {
            Category = "clade",
            Count = "n",
            Ignore = ["b"],
        };
        CountTable table = Read("t,clade,n\n1,a,2\n1,b,3\n1,c,4\n", "t", options: options);
        Assert.Equal("series,time,a,c\n1,1,2,4\n", Csv(table));
    }

    [Fact]
    public void A_covariate_has_one_value_in_a_sample()
    {
        const string Text = "t,x,clade,n\n1,5,a,2\n1,6,b,3\n";
        var options = new TableOptions
        {
            Category = "clade",
            Count = "n",
            Covariates = ["x"],
        };
        AssertRefused(() => Read(Text, "t", options: options), "line 3, column 'x'", "differs");
    }

    [Fact]
    public void A_table_too_large_to_be_dense_is_read_with_top()
    {
        string path = Save("t,clade,n\n" + string.Concat(Enumerable.Range(1, 10_000).Select(i => $"{i},c{i},{i}\n")));
        AssertRefused(() => CountFile.Read(path, "t", options: Long), "limit", "--top");

        var top = new TableOptions
        {
            Category = "clade",
            Count = "n",
            Top = 3,
        };
        long before = GC.GetAllocatedBytesForCurrentThread();
        CountTable table = CountFile.Read(path, "t", options: top);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 40_000_000);
        Assert.Equal(["c9999", "c10000", "other"], table.Categories.ToArray());
        Assert.Equal(10_000 * 10_001 / 2, table.Rows.Sum(row => row.Total));
    }
}
