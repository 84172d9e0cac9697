namespace Fenrir.IO.Tests.Tables;

public sealed class WideTableTests : TableTest
{
    private const string TwoSamples = "series,time,a,b,c\n1,1,100000,2,0\n1,2,3,4,5\n";

    private static readonly string Seatbelts = Repository.File("samples/data/seatbelts.csv");

    [Theory]
    [InlineData("\"a\" \"b\" \"c\"\n\"s 1\" 1e+05 2 0\n\"s 2\" 3 4 5\n")]
    [InlineData("a\tb\tc\n1\t1e+05\t2\t0\n2\t3\t4\t5\n")]
    [InlineData("\"\",\"a\",\"b\",\"c\"\n\"1\",1e+05,2,0\n\"2\",3,4,5\n")]
    [InlineData("\"\";\"a\";\"b\";\"c\"\n\"1\";1e+05;2,0;0\n\"2\";3;4;5\n")]
    [InlineData("        a  b  c\ns1 100000  2  0\ns2      3  4  5\n")]
    [InlineData(
        "# Constructed from biom file\n#OTU ID\ts1\ts2\ttaxonomy\n"
            + "a\t100000.0\t3.0\tk__A; p__B\nb\t2.0\t4.0\tk__A; p__C\nc\t0.0\t5.0\tNA\n"
    )]
    [InlineData("# Constructed from biom file\n#OTU ID\t7\t8\na\t100000.0\t3.0\nb\t2.0\t4.0\nc\t0.0\t5.0")]
    [InlineData("Pond survey 2024\n\n#OTU ID\ts1\ts2\na\t100000\t3\nb\t2\t4\nc\t0\t5\n")]
    [InlineData("taxonomy\ts1\ts2\t#OTU ID\nk\t100000\t3\ta\nk\t2\t4\tb\nk\t0\t5\tc\n")]
    [InlineData("label\tGroup\tnumOtus\ta\tb\tc\n0.03\t7\t3\t100000\t2\t0\t\n0.03\t8\t3\t3\t4\t5\t\n")]
    [InlineData("note,a,b,c\na \"big\" pipe,100000,2,0\n\"6\"\" pipe\",3,4,5\n")]
    public void Tables_of_R_biom_convert_and_mothur_read_alike(string text) =>
        Assert.Equal(TwoSamples, Csv(Read(text)));

    [Theory]
    [InlineData("day,1,2\na,100000,3\nb,2,4\nc,0,5\n")]
    [InlineData(",s1,s2\nday,2,1\na,3,100000\nb,4,2\nc,5,0\n")]
    [InlineData("name,s1,s2\na,100000,3\nb,2,4\nc,0,5\nday,1,2\n")]
    public void Times_may_run_along_a_row(string text) => Assert.Equal(TwoSamples, Csv(Read(text, "day")));

    [Fact]
    public void A_square_table_is_not_guessed()
    {
        const string Square = ",x,y\np,1,2\nq,3,4\n";
        AssertRefused(() => Read(Square), "square", "--samples-in");
        Assert.Equal(
            "series,time,p,q\n1,1,1,3\n1,2,2,4\n",
            Csv(Read(Square, options: new() { SamplesIn = "columns" }))
        );
    }

    [Fact]
    public void One_NA_does_not_turn_a_sample_into_taxonomy()
    {
        const string Text = "#OTU ID\ts1\ts2\na\t1.0\tNA\nb\t2.0\t4.0\n";
        AssertRefused(() => Read(Text), "line 2, column 's2'", "--missing-as-zero");
        CountTable table = Read(Text, options: new() { MissingAsZero = true });
        Assert.Equal("series,time,a,b\n1,1,1,2\n1,2,0,4\n", Csv(table));
        AssertNote(table, "1 missing count as 0");
    }

    [Fact]
    public void Several_mothur_labels_need_a_choice()
    {
        const string Text =
            "label\tGroup\tnumOtus\tO1\tO2\tO3\nunique\tA\t3\t1\t2\t3\nunique\tB\t3\t4\t5\t6\n"
            + "0.03\tA\t2\t3\t3\n0.03\tB\t2\t9\t6\n";
        AssertRefused(() => Read(Text), "'unique', '0.03'", "--label");
        Assert.Equal("series,time,O1,O2\n1,1,3,3\n1,2,9,6\n", Csv(Read(Text, options: new() { Label = "0.03" })));
    }

    [Theory]
    [InlineData("1,0,0\n2,1,2\n3,3,4\n", 0)]
    [InlineData("1,1,2\n2,NA,NA\n3,3,4\n", 1)]
    [InlineData("1,1,2\n2,3,4\n3,0,0\n", 2)]
    public void A_sample_with_no_counts_is_missing(string rows, int empty)
    {
        CountTable table = Read("t,a,b\n" + rows, "t");
        Assert.Equal(0, table.Rows[empty].Total);
        AssertNote(table, "treated as missing");
    }

    [Fact]
    public void Zero_and_identical_categories_and_replicates_are_kept()
    {
        CountTable table = Read("t,a,b,c\n1,1,1,0\n2,5,5,0\n2,3,3,0\n3,4,4,0\n", "t");
        Assert.Equal("series,time,a,b,c\n1,1,1,1,0\n1,2,5,5,0\n1,2,3,3,0\n1,3,4,4,0\n", Csv(table));
        AssertNote(table, "Zero in every sample", "'c'");
    }

    [Fact]
    public void Large_counts_are_exact() =>
        Assert.Equal(
            [4_294_967_297, 12, 9_000_000_000_000_001],
            Read("a,b,c\n4294967297,12.0,9000000000000001\n").Rows[0].Counts.ToArray()
        );

    [Theory]
    [InlineData("0.5", "uncertainty")]
    [InlineData("-1", "uncertainty")]
    [InlineData("1.234", "--decimal-mark")]
    [InlineData("9007199254740993", "2^53")]
    [InlineData("<5", "not a number")]
    [InlineData("Inf", "not a number")]
    public void A_cell_that_is_not_a_count_is_named(string cell, string why) =>
        AssertRefused(() => Read($"t,a,b\n1,2,{cell}\n2,3,4\n", "t"), "table1, line 2, column 'b'", $"'{cell}'", why);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("t,a,b\n", "no rows")]
    [InlineData("1,2,3\n4,5,6\n", "no header")]
    [InlineData("t,a,b\n1,2,3\n2,4\n", "line 3")]
    [InlineData("t,a,b\n1,2,3\n2,4,5,6\n", "line 3")]
    [InlineData("t,a,a\n1,2,3\n", "'a' is repeated")]
    [InlineData("t,a,b\n1,\"2,3\n2,4,5\n", "line 2: The quote")]
    [InlineData("t,note,a,b\n1,5\" pipe,2,3\n2,6\" pipe,4,5\n", "line 2: The quote")]
    [InlineData("tt,a,b\n1,2,3\n", "Did you mean 'tt'")]
    [InlineData("t,a\n1,2\n", "at least 2")]
    public void A_malformed_table_is_refused(string text, string cause) =>
        AssertRefused(() => Read(text, "t"), "table1", cause);

    [Fact]
    public void A_missing_file_or_a_folder_is_refused()
    {
        AssertRefused(() => CountFile.Read(Folder["absent.csv"]), "absent.csv", "no such file");
        AssertRefused(() => CountFile.Read(Folder.Root), "folder");
        AssertRefused(() => CountFile.Read(""), "cannot be read");
    }

    [Fact]
    public void Seatbelt_columns_that_are_not_counts_are_refused()
    {
        AssertRefused(() => CountFile.Read(Seatbelts, "month"), "line 2, column 'petrol_price'", "--ignore");
        AssertSuspected(
            Seatbelts,
            new() { Time = "month", Ignore = ["petrol_price"] },
            "odd-category",
            "'law'",
            "--ignore"
        );
        CountTable table = CountFile.Read(Seatbelts, "month", options: new() { Ignore = ["law", "petrol_price"] });
        Assert.Equal("192 samples of 3 categories in 1 series, from 1969-01 to 1984-12", table.ToString());
        Assert.Single(table.Notes);
    }

    [Fact]
    public void Seatbelt_columns_can_be_covariates() =>
        Assert.StartsWith(
            "series,time,law,petrol_price,drivers,front,rear\n1,1969-01,0,0.10297,1687,867,269\n",
            Csv(CountFile.Read(Seatbelts, "month", options: new() { Covariates = ["law", "petrol_price"] })),
            StringComparison.Ordinal
        );

    [Fact]
    public void Covariates_are_normalised_or_left_unset() =>
        Assert.Equal(
            ["x=1.5", "", "x=wet", "x=100000"],
            Read("x;a;b\n1,50;1;2\nNA;1;2\nwet;1;2\n1e+05;1;2\n", options: new() { Covariates = ["x"] })
                .Rows.Select(row => row.Occasion.Covariates.ToString())
        );

    [Fact]
    public void Totals_are_not_counted_unseen()
    {
        CountTable table = Read("t,a,b,all\n1,1,2,3\n2,5,4,9\nTotal,6,6,12\n", "t");
        Assert.Equal(2, table.Rows.Length);
        AssertNote(table, "line 4", "totals");
        AssertNote(table, "Set aside 'all'", "sum of the others");
        Assert.Equal([1, 2, 5, 4], Cells(table));
    }

    [Fact]
    public void Bad_rows_are_left_out_and_listed_on_request()
    {
        const string Text = "t,a,b\n1,5,6\n2,x,6\nsoon,5,6\n4,5\n5,7,NA\n6,8,9\n7,3,2\n8,9,1\n";
        TableOptions options = new() { SkipBadRows = true };
        AssertRefused(() => Read(Text, "t"), "line 5", "--skip-bad-rows");
        CountTable table = Read(Text, "t", options: options);
        Assert.Equal("1 6 7 8", Times(table));
        Assert.All([3, 4, 5, 6], line => AssertNote(table, "warning", $"line {line}", "[rows-skipped]"));
        AssertRefused(() => Read("t,a,b\n1,0.5,6\n2,0.2,6\n3,1,6\n", "t", options: options), "none was skipped");

        // Without one of its counts, the others of a long table's sample would have the wrong shares.
        options = options with { Category = "c", Count = "n" };
        Assert.Equal([3, 4], Cells(Read("t,c,n\n1,a,5\n1,b,x\n2,a,3\n2,b,4\n", "t", options: options)));
    }

    [Fact]
    public void Top_keeps_a_category_that_is_taking_over_as_the_table_in_memory_does()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 40)
            .Select(t => $"{t},{500 + (t % 7)},{300 + (t % 5)},{100 + (t % 3)},{(t < 39 ? 0 : 200)},{t % 2}\n");
        string path = Save("t,a,b,c,new,rare\n" + string.Concat(rows));
        CountTable cut = CountFile.Read(path, "t", options: new() { Top = 4 });
        Assert.Equal(["a", "b", "new", "other"], cut.Categories.ToArray());
        Assert.Equal(Csv(cut), Csv(CountFile.Read(path, "t").Top(4)));
    }

    [Fact]
    public void Joined_series_names_cannot_collide() =>
        Assert.Equal(
            ["a/b\\/c", "a\\/b/c"],
            Read("p,q,x,y\na/b,c,1,2\na,b/c,3,4\n", options: new() { Series = ["p", "q"] }).Series.ToArray()
        );

    [Fact]
    public void Where_takes_any_value_of_a_column_and_all_columns()
    {
        const string Text = "s,k,a,b\nx,1,1,2\ny,1.0,3,4\nz,1,5,6\nx,2,7,8\n";
        Assert.Equal(
            "series,time,a,b\nx,1,1,2\ny,1,3,4\n",
            Csv(Read(Text, series: "s", options: new() { Where = ["s=x", "s=y", "k=1"] }))
        );
        AssertRefused(() => Read(Text, options: new() { Where = ["s=X"] }), "Did you mean 'x'", "--where");
        AssertRefused(() => Read(Text, options: new() { Where = ["s=z", "k=2"] }), "No sample meets");
    }

    [Theory]
    [InlineData(2, "series,time,c,other\n1,1,9,58\n")]
    [InlineData(3, "series,time,a,c,other\n1,1,7,9,51\n")]
    [InlineData(9, "series,time,a,b,c,other\n1,1,7,1,9,50\n")]
    public void Top_merges_with_an_existing_other(int top, string expected) =>
        Assert.Equal(expected, Csv(Read("a,other,b,c\n7,50,1,9\n", options: new() { Top = top })));

    [Fact]
    public void Wrong_options_are_named()
    {
        const string Text = "a,b\n1,2\n";
        AssertRefused(() => Read(Text, options: new() { Top = 1 }), "--top");
        AssertRefused(() => Read(Text, options: new() { Count = "a" }), "--category");
        AssertRefused(() => Read(Text, options: new() { Accept = ["anything"] }), "'running-totals'");
        AssertRefused(() => Read(Text, options: new() { Where = ["a"] }), "COLUMN=VALUE");
        AssertRefused(() => Read(Text, options: new() { Ignore = ["bb"] }), "--ignore", "'b'");
        AssertRefused(() => Read(Text, options: new() { DateOrder = "us" }), "'mdy'");
        AssertRefused(() => Read(Text, options: new() { Encoding = "martian" }), "--encoding");
    }
}
