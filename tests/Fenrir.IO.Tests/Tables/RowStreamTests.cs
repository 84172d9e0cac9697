using System.Text;

namespace Fenrir.IO.Tests.Tables;

public sealed class RowStreamTests : TableTest
{
    [Theory]
    [InlineData("day,b,vessel,a\n3,2,x,1\n")]
    [InlineData("\uFEFFseries,time,a,b\r\n\r\n# a comment\r\nx,3,1,2\r\nseries,time,a,b\r\n")]
    [InlineData("x,3,1,2")]
    [InlineData("x\t3\t1.0\t2\n")]
    public void Columns_are_taken_by_name_or_position(string text) =>
        Assert.Equal(["series 'x' at 3: 1, 2"], Results(Open(text)));

    [Fact]
    public void A_row_with_no_series_is_of_the_default_one()
    {
        Assert.Equal(["series '1' at 2024-01-05: 1, 2"], Results(Open("2024-01-05,1,2\n")));
        RowStream named = Open("day,a,b\n3,1,2\n", Fit(["a", "b"], ["vessel"]) with { Series = ["x"] });
        Assert.Equal(["series 'x' at 3: 1, 2"], Results(named));
    }

    [Fact]
    public void A_bad_line_is_named_and_the_stream_goes_on()
    {
        StreamedRow[] results =
        [
            .. Open("7,1,1,2\n7,2,0.5,2\n7,3,1\n7,soon,1,2\n7,\"4,1,2\n7,5,NA,2\n7,6,3,4\n").Read(),
        ];
        Assert.Equal([true, false, false, false, false, false, true], results.Select(result => result.Row is not null));
        Assert.All(results[1..^1], result =>
            Assert.StartsWith($"input, line {result.Line}", result.Error, StringComparison.Ordinal)
        );
        Assert.Equal(7, results[^1].Line);
    }

    [Fact]
    public void Rows_under_a_refused_header_are_not_read_by_position() =>
        Assert.Collection(
            Results(Open("vessel,day,a,c\nx,1,1,2\nvessel,day,a,b\nx,2,1,2\n")),
            result => Assert.Contains("line 1: the header lacks 'b'", result, StringComparison.Ordinal),
            result => Assert.Contains("line 2: the header on line 1", result, StringComparison.Ordinal),
            result => Assert.Equal("series 'x' at 2: 1, 2", result)
        );

    [Theory]
    [InlineData(true, 15, "summed")]
    [InlineData(false, 3, "Set aside")]
    public void Unknown_counts_join_other_only_after_top(bool cutByTop, long other, string note)
    {
        FittedTable fit = Fit(["a", "other"], []);
        fit = fit with { Columns = fit.Columns with { PooledOther = cutByTop, Ignore = ["batch"] } };
        StreamedRow result = Assert.Single(Open("time,note,batch,a,p,other,q\n1,fine,100,2,5,3,7\n", fit).Read());
        Assert.Equal([2, other], result.Row.Counts.ToArray());
        Assert.Contains(note, Assert.Single(result.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void Counts_of_unknown_categories_are_reported_as_dropped()
    {
        const string Text = "id,day,a,b,new,acidity,note,replicate\n7,1,10,20,30,6.5,fine,2\n8,2,10,20,0,6.5,,2\n";
        StreamedRow[] rows = [.. Open(Text, Fit(["a", "b"], [])).Read()];
        Assert.Equal([("new", 30)], rows[0].Dropped);
        Assert.Equal([0.5, 0], rows.Select(row => row.DroppedShare));
    }

    [Theory]
    [InlineData("who,site,day,dose,22,23\np,gut,1,0.50,1,2\n")]
    [InlineData("p,gut,1,0.5,1,2\n")]
    [InlineData("p/gut,1,0.5,1,2\n")]
    public void Series_columns_are_joined_and_covariates_kept(string text)
    {
        Occasion at = Assert
            .Single(Open(text, Fit(["22", "23"], ["who", "site"]) with { Covariates = ["dose"] }).Read())
            .Row.Occasion;
        Assert.Equal(("p/gut", "0.5"), (at.Series, at.Covariates["dose"]));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r")]
    public void A_row_is_given_before_more_input_is_asked_for(string end)
    {
        using var pipe = new LivePipe();
        pipe.Send($"series,time,a,b{end}x,1,1,2{end}");
        Assert.Equal(3, new RowStream(pipe, Fit(["a", "b"], [])).Read().First().Row.Total);
        Assert.Equal(1, pipe.Reads);
    }

    [Fact]
    public void Future_occasions_keep_the_files_order()
    {
        string path = Save("series,time,law\nb,1985-02,1\na,1985-01,NA\n");
        FittedTable fit = Fit(["a", "b"], ["road"]) with { Covariates = ["law"], Times = TimeKind.Month };
        Assert.Equal(
            ["series 'b' at 1985-02 law=1", "series 'a' at 1985-01 "],
            new OccasionFile(path, fit).Read(byTime: true, bySeries: true).Select(at => $"{at} {at.Covariates}")
        );
        Assert.Equal(
            ["series '1' at 1 law=0", "series '1' at 2 law=1"],
            new OccasionFile(Save("law\n0\n1\n"), fit)
                .Read(byTime: false, bySeries: false)
                .Select(at => $"{at} {at.Covariates}")
        );
        var lacking = new OccasionFile(path, fit with { Covariates = ["petrol"] });
        AssertRefused(() => lacking.Read(byTime: true, bySeries: false), "no column 'petrol'");
    }

    private static FittedTable Fit(string[] categories, string[] seriesColumns) =>
        new(categories, [], TimeKind.Number, [], new SourceColumns("day", seriesColumns, [], false, null, null));

    private static RowStream Open(string text, FittedTable fit = null) =>
        new(
            new MemoryStream(Encoding.UTF8.GetBytes(text)),
            fit ?? Fit(["a", "b"], ["vessel"]),
            Timeout.InfiniteTimeSpan
        );

    private static IEnumerable<string> Results(RowStream stream) =>
        stream.Read().Select(result => result.Error ?? result.Row.ToString());
}
