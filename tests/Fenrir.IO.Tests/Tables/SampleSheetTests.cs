namespace Fenrir.IO.Tests.Tables;

public sealed class SampleSheetTests : TableTest
{
    private const string InColumns = ",s1,s2\na,1,3\nb,2,4\n";
    private const string Expected = "series,time,a,b\nx,5,3,4\nx,9,1,2\n";

    [Theory]
    [InlineData("#SampleID\tday\twho\n#q2:types\tnumeric\tcategorical\ns2\t5\tx\n# moved\ns1\t9\tx\n")]
    [InlineData("# A study, of ponds\r\nsample-id\tday\twho\tnote\r\ns1\t9\tx\r\n#s3\t1\tx\ty\r\ns2\t5\tx\tlate\r\n")]
    [InlineData("#Sample ID\twho\tday\rs2\tx\t5\r\rs1\tx\t9\r")]
    [InlineData("\"day\" \"who\"\n\"s1\" 9 \"x\"\n\"s2\" 5 \"x\"\n")]
    [InlineData("\"\",\"sample\",\"day\",\"who\"\n\"1\",\"s1\",9,\"x\"\n\"2\",\"s2\",5,\"x\"\n")]
    public void Sheets_of_QIIME_and_R_read_alike(string sheet) => Assert.Equal(Expected, Csv(Join(InColumns, sheet)));

    [Theory]
    [InlineData(InColumns)]
    [InlineData(",a,b\ns1,1,2\ns2,3,4\n")]
    [InlineData("a,b,run,day\n1,2,s1,9\n3,4,s2,5\n")]
    public void The_ids_decide_which_way_round(string counts) =>
        Assert.Equal(Expected, Csv(Join(counts, "id,day,who\ns1,9,x\ns2,5,x\n")));

    [Fact]
    public void Ids_on_both_sides_or_neither_are_refused()
    {
        AssertRefused(() => Join(",1,2\n1,5,6\n2,7,8\n", "id,day,who\n1,9,x\n2,5,x\n"), "--samples-in");
        AssertRefused(() => Join(InColumns, "id,day,who\nt1,9,x\n"), "none of the sample ids", "'t1'");
    }

    [Fact]
    public void Ids_that_R_repaired_still_join()
    {
        CountTable table = Join(",X1.a,b.2\na,1,3\nb,2,4\n", "id,day,who\n1-a,9,x\nb 2,5,x\n");
        Assert.Equal(Expected, Csv(table));
        AssertNote(table, "2 sample ids", "'X1.a' to '1-a'");
        AssertRefused(() => Join(",X1.a\na,1\nb,2\n", "id,day,who\n1-a,9,x\n1+a,5,x\n"), "'X1.a'", "several ids");
    }

    [Fact]
    public void Samples_on_one_side_or_with_no_time_are_noted()
    {
        const string Sheet = "id,day,who\ns1,9,x\ns2,5,x\nblank,,\n";
        CountTable table = Join(",s1,s2,extra,blank\na,1,3,0,1\nb,2,4,1,1\n", Sheet);
        Assert.Equal(Expected, Csv(table));
        AssertNote(table, "no row", "'extra'");
        AssertNote(table, "line 4", "no time");
        AssertNote(Join(InColumns, Sheet), "no counts", "'blank'");
    }

    [Fact]
    public void Ids_that_differ_in_case_join_and_those_left_on_both_sides_are_suspected()
    {
        Assert.Equal(Expected, Csv(Join(InColumns, "id,day,who\nS1,9,x\ns2,5,x\n")));
        AssertSuspected(
            Save(InColumns),
            new() { Time = "day", Samples = Save("id,day\ns1,9\nt2,5\n") },
            "unmatched-ids",
            "'s2'",
            "'t2'"
        );
        AssertRefused(() => Join("#OTU ID,01,001\na,1,3\nb,2,4\n", "id,day,who\n1,9,x\n"), "several ids");
    }

    [Fact]
    public void A_sample_with_a_time_and_no_series_may_be_a_merged_cell() =>
        AssertSuspected(
            Save(InColumns),
            new()
            {
                Time = "day",
                Series = ["who"],
                Samples = Save("id,day,who\ns1,9,x\ns2,5,\n"),
            },
            "missing-series",
            "line 3"
        );

    [Fact]
    public void A_table_with_no_sample_left_is_refused() =>
        AssertRefused(
            () =>
                Read(
                    InColumns,
                    "day",
                    "who",
                    new() { Samples = Save("id,day,who\ns1,9,\ns2,5,\n"), Accept = ["missing-series"] }
                ),
            "No sample"
        );

    [Fact]
    public void Repeated_ids_are_refused()
    {
        AssertRefused(() => Join(InColumns, "id,day,who\ns1,9,x\ns1,5,x\n"), "line 3", "repeated");
        AssertRefused(() => Join(",s1,s1\na,1,3\nb,2,4\n", "id,day,who\ns1,9,x\n"), "line 1", "repeated");
    }

    [Fact]
    public void Where_and_covariates_read_the_sheet()
    {
        var options = new TableOptions
        {
            Samples = Save("id,day,site,dose\ns1,9,gut,1\ns2,5,skin,.50\n"),
            Where = ["site=skin"],
            Covariates = ["dose"],
        };
        Assert.Equal("series,time,dose,a,b\n1,5,0.5,3,4\n", Csv(Read(InColumns, "day", options: options)));
    }

    private CountTable Join(string counts, string sheet) => Read(counts, "day", "who", new() { Samples = Save(sheet) });
}
