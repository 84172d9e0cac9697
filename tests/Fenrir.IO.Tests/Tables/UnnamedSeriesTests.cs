namespace Fenrir.IO.Tests.Tables;

public sealed class UnnamedSeriesTests : TableTest
{
    private const string Code = "unnamed-series";

    [Theory]
    [InlineData("subject,t,a,b\ns1,1,5,9\ns2,1,7,3\ns1,2,2,8\ns2,2,6,1\n", "subject")]
    [InlineData("t,a,b,tank\n1,5,9,x\n1,7,3,y\n2,2,8,x\n2,6,1,y\n", "tank")]
    [InlineData("id,t,a,b\n1,1,5,9\n2,1,7,3\n1,2,2,8\n2,2,6,1\n", "id")]
    [InlineData("t,Patient ID,a,b\n1,x,5,9\n2,y,7,3\n3,x,2,8\n4,y,6,1\n", "Patient ID")]
    [InlineData(",s1,s2,s3,s4\nt,1,1,2,2\ntank,x,y,x,y\na,5,7,2,6\nb,9,3,8,1\n", "tank")]
    [InlineData("arm,who,t,a,b\nc,x,1,5,9\nd,y,1,7,3\nd,z,1,4,4\nc,x,2,2,8\nd,y,2,6,1\nd,z,2,1,7\n", "who")]
    public void An_unused_column_that_names_series_is_suspected_until_it_has_a_role(string text, string column)
    {
        AssertSuspected(Save(text), new() { Time = "t" }, Code, $"'{column}'", "--series");
        AssertNoWarning(Read(text, "t", column));
        AssertNoWarning(
            Read(text, "t", options: new() { Ignore = [column, .. column == "who" ? ["arm"] : Array.Empty<string>()] })
        );
    }

    [Fact]
    public void Subjects_within_a_named_series_are_suspected()
    {
        const string Text = "arm,who,t,a,b\nd,y,1,7,3\nd,z,1,4,4\nd,y,2,6,1\nd,z,2,1,7\nc,x,1,5,9\n";
        AssertRefused(() => Read(Text, "t", "arm"), "'who'", Code);
    }

    [Fact]
    public void Sheets_long_tables_and_biom_are_checked_too()
    {
        string sheet = Save("id,t,tank\ns1,1,1\ns2,1,2\ns3,2,1\ns4,2,2\n");
        var joined = new TableOptions { Samples = sheet };
        AssertRefused(
            () => Read(",s1,s2,s3,s4\na,5,7,2,6\nb,9,3,8,1\n", "t", options: joined),
            "'tank'",
            Code,
            Path.GetFileName(sheet)
        );

        const string Long = "sample,t,tank,c,n\np,1,x,a,5\np,1,x,b,9\nq,1,y,a,7\nr,2,x,b,8\ns,2,y,a,6\n";
        AssertRefused(() => Read(Long, "t", options: new() { Category = "c", Count = "n" }), "'tank'", Code);

        const string Biom = """
            {"rows": [{"id": "a"}, {"id": "b"}], "matrix_type": "dense", "data": [[5, 7, 2, 6], [9, 3, 8, 1]],
             "columns": [{"id": "p", "metadata": {"t": 1, "tank": "x"}},
                         {"id": "q", "metadata": {"t": 1, "tank": "y"}},
                         {"id": "r", "metadata": {"t": 2, "tank": "x"}},
                         {"id": "s", "metadata": {"t": 2, "tank": "y"}}]}
            """;
        AssertRefused(() => Read(Biom, "t"), "'tank'", Code);
    }

    [Theory]
    [InlineData("sample,t,a,b\np,1,5,9\nq,1,7,3\nr,2,2,8\ns,2,6,1\n")]
    [InlineData("subject,t,a,b\nx,1,5,9\nx,1,7,3\nx,2,2,8\nx,2,6,1\n")]
    [InlineData("sample,t,a,b\np,1,5,9\np,1,7,3\nq,2,2,8\nq,2,6,1\n")]
    [InlineData("t,rep,a,b\n1,x,5,9\n1,y,7,3\n2,x,2,8\n2,y,6,1\n")]
    [InlineData("t,pollster,a,b\n1,x,5,9\n1,y,7,3\n2,x,2,8\n2,y,6,1\n")]
    [InlineData("weekday,t,a,b\nMon,1,5,9\nThu,4,7,3\nMon,8,2,8\nThu,11,6,1\n")]
    [InlineData("t,remark,a,b\n1,,5,9\n1,redone,7,3\n2,,2,8\n2,redone,6,1\n")]
    [InlineData("t,1,2,taxonomy\na,5,9,k__A\nb,7,3,k__A\nc,2,8,k__B\nd,6,1,k__B\n")]
    public void Ids_constants_replicates_phases_and_taxonomy_raise_no_alarm(string text) =>
        AssertNoWarning(Read(text, "t"));

    [Fact]
    public void The_taxonomy_of_a_long_table_raises_no_alarm()
    {
        const string Text = "sample,t,phylum,c,n\np,1,A,a,5\np,1,B,b,9\nq,1,B,b,7\nr,2,A,a,8\ns,2,B,b,6\n";
        AssertNoWarning(Read(Text, "t", options: new() { Category = "c", Count = "n" }));
    }
}
