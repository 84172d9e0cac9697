namespace Fenrir.IO.Tests.Tables;

public sealed class ObservationTests : TableTest
{
    private static readonly TableOptions ByLineage = new() { Category = "lineage" };

    [Fact]
    public void Each_row_counts_one()
    {
        CountTable table = CountFile.Read(Case("line-list.csv"), "date", options: ByLineage);
        Assert.Equal("series,time,JN.1,XBB\n1,2024-01-05,2,1\n1,2024-01-12,1,1\n", Csv(table));
        AssertNoWarning(table);
    }

    [Fact]
    public void Rows_with_no_category_or_time_are_left_out_with_a_note()
    {
        CountTable table = Read("id,t,lineage\np,1,a\nq,1,\nr,1,NA\ns,,a\nu,1,b\nu,1,b\n", "t", options: ByLineage);
        Assert.Equal("series,time,a,b\n1,1,1,2\n", Csv(table));
        AssertNote(table, "Left out 2 rows", "line 3", "no category");
        AssertNote(table, "Left out 1 row", "line 5", "no time");
    }

    [Fact]
    public void Days_are_pooled_into_weeks_and_covariates_part_samples()
    {
        const string Text = "t,x,lineage\n2024-01-01,0,a\n2024-01-07,0,b\n2024-01-03,1,a\n2024-01-08,0,a\n";
        CountTable table = Read(
            Text,
            "t",
            options: new()
            {
                Category = "lineage",
                TimeAs = "isoweek",
                Covariates = ["x"],
            }
        );
        Assert.Equal("series,time,x,a,b\n1,2024-W01,0,1,1\n1,2024-W01,1,1,0\n1,2024-W02,0,1,0\n", Csv(table));
    }

    [Fact]
    public void Counts_that_were_not_named_are_suspected() =>
        AssertSuspected(
            Save("t,lineage,seen\n1,a,30\n1,b,12\n"),
            ByLineage with
            {
                Time = "t",
            },
            "unnamed-count",
            "--count",
            "'seen'"
        );

    [Fact]
    public void A_long_list_does_not_hold_the_ids_of_its_rows()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 3000)
            .Select(i => $"p{i},{i % 3},lab{i % 7},{(i % 5 == 0 ? "a" : "b")}\n");
        string path = Save("id,t,lab,lineage\n" + string.Concat(rows));
        var reading = new Reading(ByLineage with { Time = "t" });
        Assert.Equal(["t", "lineage"], TableFile.Read(Content.Of(path, "table"), reading).Grid.Names);
        CountTable table = CountFile.Read(path, "t", options: ByLineage with { Ignore = ["id"] });
        Assert.Equal([200, 800, 200, 800, 200, 800], Cells(table));
        AssertNote(table, "not used", "'lab'");
    }
}
