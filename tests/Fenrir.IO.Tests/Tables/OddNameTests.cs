namespace Fenrir.IO.Tests.Tables;

public sealed class OddNameTests : TableTest
{
    [Theory]
    [InlineData("qiime-level-2.csv", "day", "weight_g")]
    [InlineData("qiime-level-2.csv", "day", "host_id")]
    [InlineData("poll-percent-n.csv", "date", "sample_size")]
    public void Totals_and_ids_among_the_categories_draw_a_warning(string file, string time, string column) =>
        AssertNote(CountFile.Read(Case(file), time), $"Check '{column}'", "--ignore");

    [Fact]
    public void So_they_do_in_a_long_table() =>
        AssertNote(
            CountFile.Read(Case("long-total.csv"), "date", options: new() { Category = "party", Count = "votes" }),
            "Check 'Total'"
        );

    [Fact]
    public void So_does_any_name_among_lineages() =>
        AssertNote(Read("k__A;p__B,k__A;p__C,Unassigned,glucose\n5,7,1,90\n"), "Check 'glucose'", "taxa");

    [Fact]
    public void So_do_the_other_calendar_and_the_totals_of_FluNet()
    {
        CountTable table = Read("ISOYW,MMWR_WEEK,SPEC_PROCESSED_NB,AH1,AH3,INF_ALL\n202401,1,40,2,3,6\n", "ISOYW");
        Assert.Equal("2024-W01", Times(table));
        Assert.All(["MMWR_WEEK", "SPEC_PROCESSED_NB", "INF_ALL"], name => AssertNote(table, $"Check '{name}'"));
        AssertNoWarning(Read("taxon,Week 1,Week 2\na,1,2\nb,3,5\n"));
    }

    [Fact]
    public void Names_that_only_hold_such_a_word_draw_none() =>
        AssertNoWarning(Read("Candida,phage,summer,n,PH1\n5,7,1,9,3\n"));

    [Fact]
    public void Names_that_differ_in_case_or_spaces_draw_a_warning()
    {
        var options = new TableOptions { Category = "variant", Count = "count" };
        AssertNote(CountFile.Read(Case("long-lookalike.csv"), "day", options: options), "Check", "'Alpha' and 'alpha'");
        AssertNote(CountFile.Read(Case("nbsp-series.csv"), "day", "site", options), "Check the series 'North Bay'");
        AssertNote(
            CountFile.Read(Case("covariate-case.csv"), "day", options: new() { Covariates = ["diet"] }),
            "Check",
            "'low' and 'Low'"
        );
    }

    [Fact]
    public void Composed_and_decomposed_accents_are_one_name() =>
        Assert.Equal(
            "series,time,Vi\u1EC7t,b\nZ\u00FCrich,1,1,2\nZ\u00FCrich,2,3,0\n",
            Csv(
                Read(
                    "t,s,c,n\n1,Z\u00FCrich,Vi\u1EC7t,1\n1,Zu\u0308rich,b,2\n2,Zu\u0308rich,Vie\u0323\u0302t,3\n",
                    "t",
                    "s",
                    new() { Category = "c", Count = "n" }
                )
            )
        );
}
