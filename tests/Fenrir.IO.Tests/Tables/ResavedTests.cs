namespace Fenrir.IO.Tests.Tables;

/// <summary>The files of other programs, as a spreadsheet or a script saves them again.</summary>
public sealed class ResavedTests : TableTest
{
    private static readonly TableOptions BySheet = new() { Time = "day", Samples = Case("sheet.csv") };

    [Fact]
    public void A_mothur_summary_nests_whatever_the_order_of_its_columns()
    {
        string moved = Rewritten(Case("mothur.tax.summary"), cells => [.. cells[2..], cells[1], cells[0]]);
        Assert.Equal(
            Csv(CountFile.Read(Case("mothur.tax.summary"), options: BySheet)),
            Csv(CountFile.Read(moved, options: BySheet))
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_directives_of_QIIME_hold_when_they_are_quoted_or_moved(bool areQuoted)
    {
        string Read(string sheet) =>
            Csv(
                CountFile.Read(Case("q2-counts.tsv"), "day", "subject", new() { Samples = sheet, Covariates = ["ph"] })
            );
        string sheet = Case("q2-insdc-time.tsv");
        Assert.Equal(
            Read(sheet),
            Read(Rewritten(sheet, cells => areQuoted ? cells.Select(cell => $"\"{cell}\"") : cells.Reverse()))
        );
    }

    [Fact]
    public void The_ids_of_a_taxonomy_may_be_last_and_have_no_name()
    {
        TableOptions options = BySheet with { Rank = "genus", Taxonomy = Save("Genus,\nA,v1\nA,v2\nB,v3\n") };
        CountTable table = CountFile.Read(Save(",v1,v2,v3\nS1,10,20,5\nS2,11,21,6\n"), options: options);
        Assert.Equal("series,time,g__A,g__B\n1,0,30,5\n1,7,32,6\n", Csv(table));
    }

    [Fact]
    public void Taxa_that_differ_only_in_case_are_told_of_after_pooling()
    {
        TableOptions options = BySheet with { Rank = "genus", Taxonomy = Save(",Genus\nv1,Dorea\nv2,DOREA\nv3,B\n") };
        AssertNote(CountFile.Read(Save(",v1,v2,v3\nS1,10,20,5\nS2,11,21,6\n"), options: options), "warning", "DOREA");
    }

    [Fact]
    public void The_error_of_a_formula_is_a_missing_value_and_no_label()
    {
        CountTable table = Read("t,ph,a,b\n1,7,3,4\n2,#DIV/0!,5,6\n", "t", options: new() { Covariates = ["ph"] });
        Assert.Equal("series,time,ph,a,b\n1,1,7,3,4\n1,2,,5,6\n", Csv(table));
    }

    [Fact]
    public void A_footnote_may_be_in_any_language() =>
        AssertNote(Read("t;a;b\n1;3;4\n2;5;6\nQuelle: Forsa;;\nStand Mai;;\n", "t"), "2 lines of footnotes");

    [Fact]
    public void A_stray_full_stop_does_not_make_a_second_series() =>
        AssertSuspected(
            Save("s,t,a,b\ncity,1,3,4\ncity.,2,5,6\n"),
            new() { Time = "t", Series = ["s"] },
            "lookalike-names"
        );

    private string Rewritten(string path, Func<string[], IEnumerable<string>> change) =>
        Save(string.Join('\n', File.ReadLines(path).Select(line => string.Join('\t', change(line.Split('\t'))))));
}
