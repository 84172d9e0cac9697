namespace Fenrir.IO.Tests.Tables;

public sealed class RevisedFileTests : TableTest
{
    private const string Header = "date,place,clade,n\n";
    private const string Older = Header + "13/1/24,x,a,5\n13/1/24,x,b,7\n1/2/24,x,a,3\n1/2/24,x,b,9\n";
    private static readonly TableOptions Long = new()
    {
        Time = "date",
        Series = ["place"],
        Category = "clade",
        Count = "n",
    };

    [Fact]
    public void A_revision_is_read_as_its_table_was()
    {
        // Alone, these dates could be of January.
        string revised = Save(Header + "1/2/24,x,a,4\n1/2/24,x,b,11\n2/2/24,x,c,80\n");
        CountTable table = Read(Older, options: Long with { Revised = revised });
        Assert.Equal("series,time,a,c,b\nx,2024-01-13,5,0,7\nx,2024-02-01,4,0,11\nx,2024-02-02,0,80,0\n", Csv(table));
        AssertNote(table, "[revised]", "in place of 1 sample", "'c'");

        CountTable top = Read(Older, options: Long with { Revised = revised, Top = 2 });
        Assert.Equal<string>(["c", "other"], top.Categories);
        Assert.Equal([0, 12, 0, 15, 80, 0], Cells(top));
    }

    [Fact]
    public void A_revision_that_lists_only_what_changed_is_suspected()
    {
        TableOptions options = Long with { Revised = Save(Header + "1/2/24,x,a,4\n") };
        Assert.Equal([5, 7, 4, 0], Cells(AssertSuspected(Save(Older), options, "partial-revision", "'b'")));
    }

    [Fact]
    public void The_columns_of_a_wide_revision_match_in_any_case_and_a_new_one_is_checked()
    {
        string older = Save("day,a,b\n1,5,70\n2,9,40\n");
        var options = new TableOptions { Time = "day", Revised = Save("Day,B,A\n2,44,11\n") };
        Assert.Equal([5, 70, 11, 44], Cells(CountFile.Read(older, options: options)));
        AssertSuspected(older, options with { Revised = Save("day,a,b,total\n2,11,44,55\n") }, "odd-category");
        TableOptions fraction = options with { Revised = Save("day,a,b,c\n2,11,44,5.5\n") };
        AssertRefused(() => CountFile.Read(older, options: fraction), "column 'c'", "[bad-row]");
    }

    [Fact]
    public void What_cannot_be_matched_is_refused()
    {
        AssertSuspected(Save(Older), Long with { Revised = Save(Header + "2/2/24,X,a,4\n") }, "lookalike-names");
        AssertRefused(() => Read(Older, options: Long with { Revised = Folder["none"] }), "no such file");
        string wide = Save("a,b\n1,20\n3,14\n");
        AssertRefused(() => CountFile.Read(wide, options: new() { Revised = wide }), "Without times");
    }
}
