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
    public void Repeats_that_a_column_tells_apart_are_summed_only_on_request()
    {
        string path = Save("t,lab,clade,n\n1,x,a,2\n1,y,a,3\n1,x,b,1\n");
        AssertSuspected(
            path,
            Long with
            {
                Time = "t",
            },
            "repeated-samples",
            "line 3",
            "'lab'",
            "--where",
            "--ignore lab"
        );
        CountTable table = CountFile.Read(path, "t", options: Long with { Ignore = ["lab"] });
        Assert.Equal([5, 1], Cells(table));
        AssertNote(table, "Added up 1 count", "line 3");
    }

    [Fact]
    public void Rows_that_repeat_exactly_are_suspected_unless_their_counts_are_small()
    {
        AssertSuspected(
            Save("t,clade,n\n1,a,20\n1,b,31\n1,a,20\n"),
            Long with
            {
                Time = "t",
            },
            "repeated-rows",
            "lines 2 and 4"
        );
        Assert.Equal([4, 31], Cells(Read("t,clade,n\n1,a,2\n1,b,31\n1,a,2\n", "t", options: Long)));
        Assert.Equal([45, 31], Cells(Read("t,clade,n\n1,a,20\n1,b,31\n1,a,25\n", "t", options: Long)));
    }

    [Fact]
    public void Days_of_one_week_repeat_nothing() =>
        Assert.Equal(
            [40, 9],
            Cells(
                Read(
                    "t,day,clade,n\n2024-01-01,Mon,a,20\n2024-01-02,Tue,a,20\n2024-01-02,Tue,b,9\n",
                    "t",
                    options: Long with
                    {
                        TimeAs = "isoweek",
                    }
                )
            )
        );

    [Theory]
    [InlineData("1,a,5\n1,b,0\n2,a,4\n2,b,3\n2,c,2\n", "5,0,")]
    [InlineData("1,a,5\n1,b,2\n2,a,4\n2,b,3\n2,c,2\n", "5,2,")]
    [InlineData("1,a,5\n1,b,NA\n2,a,4\n2,b,3\n2,c,2\n", "5,,0")]
    public void A_category_with_no_row_is_unasked_unless_the_table_marks_gaps_and_omits_zeros(
        string rows,
        string first
    ) =>
        Assert.StartsWith(
            $"series,time,a,b,c\n1,1,{first}\n",
            Csv(Read("t,clade,n\n" + rows, "t", options: Long with { MissingAsUnasked = true }))
        );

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
        string path = Save(
            "t,clade,n\n" + string.Concat(Enumerable.Range(1, 10_000).Select(i => $"{i * 7919 % 10_007},c{i},{i}\n"))
        );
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
        // The only category of the last sample is taking over.
        Assert.Equal(["c1040", "c10000", "other"], table.Categories.ToArray());
        Assert.Equal(10_000 * 10_001 / 2, table.Rows.Sum(row => row.Total));
    }
}
