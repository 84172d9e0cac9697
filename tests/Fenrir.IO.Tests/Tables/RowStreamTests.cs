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
        Assert.Equal(["series '1' at 2024-01-05: 1, 2"], Results(Open("2024-01-05,1,2\n", Fit(["a", "b"], []))));
        Assert.Collection(
            Results(Open("2024-01-05,1,2\nx,2024-01-05,1,2\n")),
            result => Assert.Contains("line 1: The row has 3 cells", result),
            result => Assert.Equal("series 'x' at 2024-01-05: 1, 2", result)
        );
        RowStream named = Open("day,a,b\n3,1,2\n", Fit(["a", "b"], ["vessel"], "x"));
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
            Assert.StartsWith($"input, line {result.Line}", result.Error.ToString(), StringComparison.Ordinal)
        );
        Assert.Equal(7, results[^1].Line);
    }

    [Fact]
    public void Rows_under_a_refused_header_are_not_read_by_position() =>
        Assert.Collection(
            Results(Open("vessel,day,a,c\nx,1,1,2\nvessel,day,a,b\nx,2,1,2\n")),
            result => Assert.Contains("line 2: The header lacks 'b'", result, StringComparison.Ordinal),
            result => Assert.Equal("series 'x' at 2: 1, 2", result)
        );

    [Theory]
    [InlineData(true, 15, "Summed")]
    [InlineData(false, 3, "Set aside")]
    public void Unknown_counts_join_other_only_after_top(bool cutByTop, long other, string note)
    {
        FittedTable fit = Fit(["a", "other"], []);
        fit = fit with { Columns = new(fit.Columns.Options with { Top = cutByTop ? 2 : 0, Ignore = ["batch"] }) };
        StreamedRow result = Assert.Single(Open("time,note,batch,a,p,other,q\n1,fine,100,2,5,3,7\n", fit).Read());
        Assert.Equal([2, other], result.Row.Counts.ToArray());
        Assert.Contains(result.Notes, told => told.Code == "not-in-fit" && told.Text.Contains(note));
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

    [Theory]
    [InlineData("Tag,Ort,A1,B1\nx,1,1,2\n")]
    [InlineData("when,where,b,a\nx,1,1,2\n")]
    public void Nor_are_those_under_a_header_of_unknown_names(string text) =>
        Assert.DoesNotContain(true, Open(text).Read().Select(result => result.Error is null).DefaultIfEmpty(true));

    [Theory]
    [InlineData("Pond survey, 2024\nsep=;\nvessel;day;a;b\nx;07/02/2024;1;2\nx;14/02/2024;3;4\nTotal;Total;4;6\n")]
    [InlineData("\"vessel\" \"day\" \"a\" \"b\"\n\"1\" \"x\" 2024-02-07 1 2\n\"2\" \"x\" 2024-02-14 3 4\n")]
    [InlineData("name,s1,s2\nvessel,x,x\nday,2024-02-14,2024-02-07\nb,4,2\na,3,1\n")]
    [InlineData("vessel,day,a,b,note\nx,2024-02-07,1,2,\"one\n\ntwo\"\nx,2024-02-14,3,4,\"5\"\" pipe\"\n")]
    [InlineData("vessel,day,a,b\nx,2024-02-07,1,2\nx,NA,5,6\nx,2024-02-14,3,4\n")]
    public void What_a_fit_reads_is_read_alike_in_any_encoding(string text)
    {
        byte[][] files =
        [
            Encoding.UTF8.GetBytes(text),
            Encoding.Unicode.GetBytes("\uFEFF" + text),
            Encoding.UTF32.GetBytes("\uFEFF" + text),
            Gzip(Encoding.UTF8.GetBytes(text)),
        ];
        Assert.All(files, bytes =>
            Assert.Equal(
                ["series 'x' at 2024-02-07: 1, 2", "series 'x' at 2024-02-14: 3, 4"],
                Results(Open(bytes, Fit(["a", "b"], ["vessel"])))
            )
        );
    }

    [Fact]
    public void Long_rows_come_in_any_order() =>
        Assert.Equal(
            ["series '1' at 1: 2, 0", "series '1' at 2: 1, 3"],
            Results(Open("day,clade,n\n2,a,1\n1,a,2\n\n2,b,3\n", LongFit()))
        );

    [Fact]
    public void At_a_pause_long_rows_of_the_latest_time_wait()
    {
        using var pipe = new LivePipe();
        pipe.Send("day,clade,n\n1,a,2\n1,b,5\n2,a,1\n");
        using IEnumerator<string> results = Results(new RowStream(pipe, LongFit(), TimeSpan.Zero)).GetEnumerator();
        Assert.True(results.MoveNext());
        Assert.Equal("series '1' at 1: 2, 5", results.Current);

        pipe.Send("2,b,3\n");
        pipe.End();
        Assert.True(results.MoveNext());
        Assert.Equal("series '1' at 2: 1, 3", results.Current);
    }

    [Fact]
    public void A_line_past_the_limit_is_refused_alone() =>
        Assert.Collection(
            Results(Open(new string('1', TableLimits.LineLength + 9) + "\nx,3,1,2\n")),
            result => Assert.Contains("line 1: The line is longer", result),
            result => Assert.Equal("series 'x' at 3: 1, 2", result)
        );

    [Theory]
    [InlineData("CITY")]
    [InlineData("city.")]
    [InlineData("ｃｉｔｙ")]
    public void A_new_series_that_looks_like_one_of_the_fit_is_refused(string name)
    {
        FittedTable fit = Fit(["a", "b"], ["vessel"], "city");
        string rows = $"vessel,day,a,b\n{name},3,1,2\ntown,3,1,2\n";
        string[] results = [.. Results(Open(rows, fit))];
        Assert.Contains($"line 2: The series '{name}' and 'city' differ only", results[0]);
        Assert.Equal(["series 'town' at 3: 1, 2"], results[1..]);

        fit = fit with { Columns = new(fit.Columns.Options with { Accept = ["lookalike-names"] }) };
        Assert.Equal($"series '{name}' at 3: 1, 2", Results(Open(rows, fit)).First());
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

    private static FittedTable Fit(string[] categories, string[] seriesColumns, params string[] series) =>
        new(categories, series, TimeKind.Number, [], new(new TableOptions { Time = "day", Series = seriesColumns }));

    private static FittedTable LongFit()
    {
        FittedTable fit = Fit(["a", "b"], []);
        return fit with { Columns = new(fit.Columns.Options with { Category = "clade", Count = "n" }) };
    }

    private static RowStream Open(string text, FittedTable fit = null) =>
        Open(Encoding.UTF8.GetBytes(text), fit ?? Fit(["a", "b"], ["vessel"]));

    private static RowStream Open(byte[] bytes, FittedTable fit) =>
        new(new MemoryStream(bytes), fit, Timeout.InfiniteTimeSpan);

    private static IEnumerable<string> Results(RowStream stream) =>
        stream.Read().Select(result => result.Error?.ToString() ?? result.Row?.ToString()).OfType<string>();
}
