namespace Fenrir.IO.Tests.Tables;

public sealed class ProducerTests : TableTest
{
    [Fact]
    public void FluView_loses_its_totals_and_percentages()
    {
        Assert.Equal(["A (H1)", "A (H3)", "B"], CountFile.Read(Case("fluview.csv"), "YEAR+WEEK").Categories.ToArray());
        CountTable table = Read(
            "\"A title, with commas\"\nREGION TYPE,REGION,YEAR,WEEK,TOTAL SPECIMENS,PERCENT POSITIVE,A (H3),B\n"
                + "States,Ohio,2015,1,90,5.56,3,2\nStates,Utah,2015,1,X,X,X,X\n",
            "YEAR+WEEK",
            "REGION"
        );
        Assert.Equal("series,time,A (H3),B\nOhio,2015-EW01,3,2\nUtah,2015-EW01,0,0\n", Csv(table));
        AssertNote(table, "Set aside", "'TOTAL SPECIMENS', 'PERCENT POSITIVE'");
    }

    [Theory]
    [InlineData("count_table-compressed.txt", "1,1,120,400,101\n1,2,235,310,202\n")]
    [InlineData("count_table-ragged.txt", "1,1,4,0,2\n1,2,5,3,0\n")]
    public void A_compressed_count_table_is_expanded(string file, string rows) =>
        Assert.Equal("series,time,seq1,seq2,seq3\n" + rows, Csv(CountFile.Read(Case(file))));

    [Fact]
    public void A_full_count_table_loses_its_total_and_a_wrong_one_is_refused()
    {
        const string Header = "Representative_Sequence\ttotal\tS1\tS2\n";
        Assert.Equal("series,time,a,b\n1,1,4,0\n1,2,5,3\n", Csv(Read(Header + "a\t9\t4\t5\nb\t3\t0\t3\n")));
        AssertRefused(() => Read(Header + "a\t9\t1,4\t2,6\n"), "line 2", "add up to 10");
        AssertRefused(() => Read(Header + "a\t9\t3,9\n"), "line 2", "'3,9'");
    }

    [Fact]
    public void Brackens_columns_are_found_by_name_and_its_samples_by_their_files()
    {
        const string Text =
            "S1.bracken_FRAC,S1.bracken_NUM,Taxonomy_lvl,Taxonomy_id,Name\n0.25,1,G,7,a\n0.75,3,G,8,b\n";
        Assert.Equal(
            "series,time,a,b\n1,0,1,3\n",
            Csv(Read(Text, "day", options: new() { Samples = Case("sheet.csv") }))
        );
    }

    [Fact]
    public void Names_may_stand_after_the_samples()
    {
        CountTable joined = CountFile.Read(
            Case("taxon-last.tsv"),
            "day",
            options: new() { Samples = Case("sheet.csv") }
        );
        Assert.All([joined, CountFile.Read(Case("taxon-last.tsv"))], table =>
        {
            Assert.Equal(["Blautia", "Dorea", "Prevotella"], table.Categories.ToArray());
            Assert.Equal([143, 123, 114, 102], table.Rows.Select(row => row.Total));
        });
        AssertRefused(() => Read("S1,S2\n1,2\n3,4\n", "day", options: new() { Samples = Case("sheet.csv") }), "names");
    }

    [Theory]
    [InlineData("q2-insdc-series.tsv", 4, "no 'subject': 'id4', 'id5'")]
    [InlineData("q2-insdc-time.tsv", 5, "no time")]
    public void QIIME_missing_values_are_honoured(string sheet, int samples, string leftOut)
    {
        CountTable table = CountFile.Read(Case("q2-counts.tsv"), "day", "subject", new() { Samples = Case(sheet) });
        Assert.Equal(["A", "B"], table.Series.ToArray());
        Assert.Equal(samples, table.Rows.Length);
        AssertNote(table, "Left out", leftOut);
    }

    [Theory]
    [InlineData("rbiom-rows-object.biom")]
    [InlineData("no-matrix-type.biom")]
    public void BIOM_of_other_writers_is_read(string file) =>
        Assert.Equal("series,time,A,B\n1,1,3,4\n1,2,0,5\n", Csv(CountFile.Read(Case(file))));

    [Fact]
    public void BIOM_that_could_be_sparse_or_dense_is_refused()
    {
        const string Ids = """{"rows":[{"id":"a"},{"id":"b"}],"columns":[{"id":"1"},{"id":"2"},{"id":"3"}],"data":""";
        AssertRefused(() => Read(Ids + "[[0,1,5],[1,2,7]]}"), "sparse or dense");
        Assert.Equal([10, 3, 12], Read(Ids + "[[9,1,5],[1,2,7]]}").Rows.Select(row => row.Total));
    }
}
