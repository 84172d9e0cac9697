namespace Fenrir.IO.Tests.Tables;

public sealed class OddNameTests : TableTest
{
    private static readonly TableOptions Long = new()
    {
        Time = "day",
        Category = "variant",
        Count = "count",
    };

    [Theory]
    [InlineData("qiime-level-2.csv", "day", "weight_g")]
    [InlineData("qiime-level-2.csv", "day", "host_id")]
    [InlineData("poll-percent-n.csv", "date", "sample_size")]
    public void Totals_and_ids_among_the_categories_are_suspected(string file, string time, string column) =>
        AssertSuspected(Case(file), new() { Time = time }, "odd-category", $"'{column}'", "--ignore");

    [Fact]
    public void The_total_of_a_long_table_is_set_aside_or_else_suspected()
    {
        CountTable table = CountFile.Read(
            Case("long-total.csv"),
            "date",
            options: new() { Category = "party", Count = "votes" }
        );
        Assert.DoesNotContain("Total", table.Categories);
        AssertSuspected(Save("day,variant,count\n1,a,5\n1,b,6\n1,Total,14\n"), Long, "odd-category", "'Total'");
        AssertNoWarning(Read("day,variant,count\n1,date palm,5\n1,lead plant,6\n1,oak,14\n", options: Long));
    }

    [Theory]
    [InlineData("k__A;p__B,k__A;p__C,Unassigned,glucose\n5,7,1,90\n", "'glucose'")]
    [InlineData("a,b,x\n5,7,1\n9,2,2\n4,4,3\n8,1,4\n3,9,5\n", "same step")]
    [InlineData("a,b,x\n5000,7000,90000000\n9000,2000,80000000\n4000,4000,95000000\n", "dwarfs")]
    [InlineData("MMWR_WEEK,SPEC_PROCESSED_NB,AH1,AH3,INF_ALL\n1,40,2,3,6\n", "'SPEC_PROCESSED_NB', 'INF_ALL'")]
    public void So_are_columns_that_are_unlike_the_others(string text, string part) =>
        AssertSuspected(Save(text), new(), "odd-category", part);

    [Theory]
    [InlineData("Candida,phage,summer,n,PH1\n5,7,1,9,3\n")]
    [InlineData("age_0_4,age_5_14,age_15\n5,7,1\n")]
    [InlineData("taxon,Week 1,Week 2\na,1,2\nb,3,5\n")]
    public void Names_that_only_hold_such_a_word_are_not(string text) => AssertNoWarning(Read(text));

    [Fact]
    public void A_column_of_totals_among_samples_is_suspected() =>
        AssertSuspected(Save("taxon,s1,s2,Total\na,1,2,3\nb,3,5,8\n"), new(), "odd-sample", "'Total'");

    [Fact]
    public void Series_and_labels_that_differ_in_case_or_spaces_are_suspected_and_categories_warned_of()
    {
        AssertNote(CountFile.Read(Case("long-lookalike.csv"), options: Long), "warning", "'Alpha' and 'alpha'");
        AssertSuspected(Case("nbsp-series.csv"), Long with { Series = ["site"] }, "lookalike-names", "'North Bay'");
        AssertSuspected(
            Case("covariate-case.csv"),
            new() { Time = "day", Covariates = ["diet"] },
            "lookalike-names",
            "'low' and 'Low'"
        );
    }

    [Fact]
    public void Composed_and_decomposed_accents_are_one_name()
    {
        const string Text =
            "t,s,c,n\n1,Z\u00FCrich,Vi\u1EC7t,1\n1,Zu\u0308rich,b,2\n2,Zu\u0308rich,Vie\u0323\u0302t,3\n";
        Assert.Equal(
            "series,time,Vi\u1EC7t,b\nZ\u00FCrich,1,1,2\nZ\u00FCrich,2,3,0\n",
            Csv(Read(Text, "t", "s", new() { Category = "c", Count = "n" }))
        );
    }
}
