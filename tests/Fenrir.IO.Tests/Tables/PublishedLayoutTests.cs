namespace Fenrir.IO.Tests.Tables;

/// <summary>Layouts of public files, with invented numbers.</summary>
public sealed class PublishedLayoutTests : TableTest
{
    private const string Melted =
        "OTU,Sample,Abundance,day,Phylum,Genus\n"
        + "v1,S1,5,0,F,X\nv2,S1,6,0,F,NA\nv3,S1,7,0,F,X\nv4,S1,1,0,P,NA\nv3,S2,2,7,F,X\n";

    private const string Years = "Country,Code,Unit,2019,2021\nAa,A,n,10,11\nBb,B,n,20,25\n";

    [Fact]
    public void ILINet_is_read_by_age()
    {
        CountTable table = Read(
            "A title\nREGION TYPE,REGION,YEAR,WEEK,% WEIGHTED ILI,%UNWEIGHTED ILI,AGE 0-4,AGE 25-64,AGE 65,"
                + "ILITOTAL,NUM. OF PROVIDERS,TOTAL PATIENTS\n"
                + "National,X,2019,52,1.2,1.1,10,X,6,16,9,700\nNational,X,2020,1,1.3,1.2,11,X,7,18,8,710\n",
            "YEAR+WEEK"
        );
        Assert.Equal("series,time,AGE 0-4,AGE 65\n1,2019-EW52,10,6\n1,2020-EW01,11,7\n", Csv(table));
        AssertNoWarning(table);
    }

    [Fact]
    public void FluViews_types_are_no_totals() =>
        AssertNoWarning(Read("REGION,YEAR,WEEK,TOTAL SPECIMENS,TOTAL A,TOTAL B\nX,2015,40,90,4,2\n", "YEAR+WEEK"));

    [Fact]
    public void A_simple_mothur_summary_loses_its_root_and_totals() =>
        Assert.Equal(
            "series,time,B;F,B;P\n1,1,6,4\n1,2,12,8\n",
            Csv(Read("taxonomy\ttotal\tS1\tS2\nRoot\t30\t10\t20\nB;F\t18\t6\t12\nB;P\t12\t4\t8\n")).Replace("\"", "")
        );

    [Fact]
    public void Pooling_does_not_hide_a_column_that_is_no_taxon()
    {
        string path = Save("index,Unassigned;__,k__B;p__F,k__B;p__P,dose,day\nS1,1,30,40,20,0\nS2,0,31,45,50,7\n");
        CountTable table = AssertSuspected(path, new() { Time = "day", Rank = "phylum" }, "odd-category", "'dose'");
        Assert.DoesNotContain(table.Notes, note => note.Contains("by position", StringComparison.Ordinal));
    }

    [Fact]
    public void A_long_table_is_pooled_by_its_columns_of_ranks()
    {
        CountTable table = Read(
            Melted,
            "day",
            options: new()
            {
                Category = "OTU",
                Count = "Abundance",
                Rank = "genus",
            }
        );
        Assert.Equal(["p__F;g__X", "p__F;unassigned", "p__P;unassigned"], table.Categories.ToArray());
        Assert.EndsWith("\n1,0,12,6,1\n1,7,2,0,0\n", Csv(table), StringComparison.Ordinal);
        AssertNoWarning(table);
    }

    [Fact]
    public void A_category_with_two_lineages_is_refused() =>
        AssertRefused(
            () =>
                Read(
                    Melted,
                    "day",
                    options: new()
                    {
                        Category = "Genus",
                        Count = "Abundance",
                        Rank = "phylum",
                    }
                ),
            "line 5",
            "another lineage"
        );

    [Theory]
    [InlineData("H1,H3,A,B", "3,9,12,4", "5,8,13,1", "2,7,9,6")]
    [InlineData("B,A,H1,H3", "4,12,3,9", "1,13,5,8", "6,9,2,7")]
    public void A_subtotal_is_set_aside(string header, string first, string second, string third)
    {
        CountTable table = Read($"{header}\n{first}\n{second}\n{third}\n");
        Assert.Equal(["B", "H1", "H3"], table.Categories.Order());
        AssertNote(table, "Set aside 'A'", "sum of 'H1' to 'H3'");
        Assert.Equal(4, Read($"{header}\n{first}\n{second}\n{third}\n1,5,2,2\n").Categories.Length);
    }

    [Theory]
    [InlineData("H1,H3,A,B,alle\n3,9,12,4,16\n5,8,13,1,14\n2,7,9,6,15\n")]
    [InlineData("alle,H1,H3,B\n16,3,9,4\n14,5,8,1\n15,2,7,6\n")]
    public void So_is_a_total_whatever_its_name(string text) =>
        Assert.Equal([3, 9, 4, 5, 8, 1, 2, 7, 6], Cells(Read(text)));

    [Theory]
    [InlineData("a,b,c\n1,2,3\n2,3,5\n")]
    [InlineData("a,b,c\n10,20,30\n10,20,30\n10,20,30\n")]
    [InlineData("a,b,c,d\n10,20,30,5\n0,0,0,9\n0,0,0,7\n")]
    public void A_sum_that_may_be_chance_stays(string text) => Assert.Contains("c", Read(text).Categories);

    [Fact]
    public void A_margin_of_error_among_shares_is_suspected() =>
        AssertSuspected(
            Save("t,n,red,blue,moe\n1,900,40,60,3\n"),
            new() { Time = "t", Total = "n" },
            "odd-category",
            "'moe'"
        );

    [Fact]
    public void Polls_of_one_day_are_told_apart_by_their_ids()
    {
        CountTable table = Read(
            "poll_id,question_id,t,n,answer,pct\n1,1,5,200,x,40\n1,1,5,200,y,60\n1,2,5,50,x,50\n1,2,5,50,y,50\n",
            "t",
            options: new()
            {
                Category = "answer",
                Count = "pct",
                Total = "n",
            }
        );
        Assert.Equal("series,time,x,y\n1,5,80,120\n1,5,25,25\n", Csv(table));
    }

    [Theory]
    [InlineData("share")]
    [InlineData("OBS_VALUE")]
    public void Values_that_were_not_named_are_suspected_though_rows_repeat(string name) =>
        AssertSuspected(
            Save($"t,variant,{name}\n1,a,4\n1,a,5\n1,b,6\n"),
            new() { Time = "t", Category = "variant" },
            "unnamed-count",
            name
        );

    [Theory]
    [InlineData(":")]
    [InlineData("..")]
    [InlineData("–")]
    [InlineData("Not Available")]
    public void Published_marks_for_no_figure_are_missing(string mark)
    {
        string text = $"t,a,b\n1,4,{mark}\n2,5,6\n";
        AssertRefused(() => Read(text, "t"), "line 2", "--missing-as-zero");
        Assert.Equal(
            "series,time,a,b\n1,1,4,0\n1,2,5,6\n",
            Csv(Read(text, "t", options: new() { MissingAsZero = true }))
        );
        AssertNote(
            Read($"t,n,a,b\n1,{mark},40,60\n2,10,50,50\n", "t", options: new() { Total = "n" }),
            "total is missing"
        );
    }

    [Fact]
    public void Suppressed_counts_are_named()
    {
        AssertRefused(() => Read("t,a,b\n1,9,<5\n2,8,6\n", "t"), "line 2", "suppressed");
        AssertRefused(() => Read("t,a,b,c\n1,9,<5,7\n2,8,<5,6\n", "t"), "suppressed", "column 'b'", "--ignore");
    }

    [Fact]
    public void Years_in_the_header_are_not_taken_for_names_in_silence()
    {
        AssertSuspected(Save(Years), new(), "times-in-header", "--time 'Country'");
        AssertRefused(() => Read(Years, "year"), "no column 'year'", "--time 'Country'");
        Assert.Equal("series,time,Aa,Bb\n1,2019,10,20\n1,2021,11,25\n", Csv(Read(Years, "Country")));
        AssertNoWarning(Read("id,17,2019,2021\nS1,1,2,9\nS2,4,5,6\n"));
    }

    [Theory]
    [InlineData("isoweek", "2021-W01,1,0\n1,2021-W02,0,1\n", "2 rows")]
    [InlineData("month", "2021-01,1,1\n1,2021-03,1,0\n", "1 row")]
    public void Dates_too_coarse_for_the_period_are_left_out(string period, string rows, string leftOut)
    {
        CountTable table = Read(
            "date,lineage\n2021-01-04,a\n2021-03,a\n2021,b\n2021-01-12,b\n",
            "date",
            options: new() { Category = "lineage", TimeAs = period }
        );
        Assert.Equal("series,time,a,b\n1," + rows, Csv(table));
        AssertNote(table, "Left out " + leftOut, "too little of a date");
    }

    [Fact]
    public void Weeks_that_start_again_are_joined_to_their_years()
    {
        const string Text = "year,week,a,b\n2023,52,3,4\n2024,1,5,6\n";
        TableOptions noYears = new() { Ignore = ["year"] };
        Assert.Equal("series,time,a,b\n1,2023-W52,3,4\n1,2024-W01,5,6\n", Csv(Read(Text, "week")));
        Assert.Equal("2023-W52 2024-W01", Times(Read(Text, "week", options: noYears)));
        Assert.Equal("52 1", Times(Read(Text, "week", "year")));
        Assert.Equal(
            "1 52",
            Times(Read(Text.Replace("year", "birth_year"), "week", options: new() { Ignore = ["birth_year"] }))
        );
        AssertRefused(() => Read("year,week,a,b\n2023,1,3,4\n2023,2,5,6\n", "week"), "'year'", "[odd-category]");
        AssertNoWarning(Read("year,week,a,b\n2023,1,3,4\n2024,2,5,6\n", "week", options: noYears));
    }

    [Fact]
    public void Footnotes_are_skipped_and_a_row_cut_short_is_not()
    {
        const string Text = "year,a,b\n2019,3,4\n2020,5,6\n";
        CountTable table = Read(Text + "Total,8,10\n\nSource: an office,,\nProvisional\n", "year");
        Assert.Equal("2019 2020", Times(table));
        AssertNote(table, "2 lines of footnotes", "line 6");
        AssertRefused(() => Read(Text + "2021\nSource: an office\n", "year"), "line 4");
    }

    [Fact]
    public void DataBanks_years_are_times() =>
        Assert.Equal(
            "series,time,a,b\n1,2019,1,3\n1,2020,2,4\n",
            Csv(Read("Name,2019 [YR2019],2020 [YR2020]\na,1,2\nb,3,4\n,,\nData from database: X,,\n", "Name"))
        );

    [Fact]
    public void A_coarse_date_in_a_sheet_is_no_week()
    {
        TableOptions options = new() { Samples = Save("id,date\nS1,2021-03\nS2,2021-05-07\n"), TimeAs = "isoweek" };
        Assert.Equal("2021-W18", Times(Read("#OTU ID,S1,S2\na,3,4\nb,5,6\n", "date", options: options)));
    }

    [Theory]
    [InlineData("out/S2.kreport", "out/S1.kreport", "1,0,2,8\n1,7,1,9\n")]
    [InlineData("x.kreport", "y.kreport", "1,0,1,9\n1,7,2,8\n")]
    public void Krakens_numbered_samples_go_by_files_that_the_sheet_names(string first, string second, string rows)
    {
        string text =
            $"#S1\t{first}\n#S2\t{second}\n"
            + "#perc\ttot_all\ttot_lvl\t1_all\t1_lvl\t2_all\t2_lvl\tlvl_type\ttaxid\tname\n"
            + "15\t3\t3\t1\t1\t2\t2\tU\t0\tunclassified\n85\t17\t17\t9\t9\t8\t8\tR\t1\troot\n";
        CountTable table = Read(text, "day", options: new() { Samples = Save("id,day\nS1,0\nS2,7\n") });
        Assert.Equal("series,time,unclassified,root\n" + rows, Csv(table));
    }
}
