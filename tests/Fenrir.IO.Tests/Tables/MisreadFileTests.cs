namespace Fenrir.IO.Tests.Tables;

/// <summary>Small files of kinds that were once misread or wrongly refused. All values are invented.</summary>
public sealed class MisreadFileTests : TableTest
{
    private const string Birds = "time=date category=species count=count";
    private const string Listed = "time=week category=variant count=cases";
    private const string Scenarios = "time=date category=candidate count=pct total=n";
    private const string Stations = "time=date series=station category=taxon count=count";

    [Theory]
    [InlineData("booleans.parquet", "time=time covariates=treated", 24, 973, "")]
    [InlineData("zoned-months.csv", "time=time timeAs=month", 3, 67, "2024-01 2024-02 2024-03")]
    [InlineData("zoned-months.parquet", "time=time timeAs=month", 4, 126, "2024-01 2024-02 2024-03 2024-04")]
    [InlineData("zoned-months.parquet", "time=time", 4, 126, "2023-12-31T23:00:00Z")]
    [InlineData("pandas-periods.parquet", "time=time", 4, 126, "2024-01 2024-02 2024-03 2024-04")]
    [InlineData("pandas-periods.parquet", "time=time timeAs=month", 4, 126, "2024-01 2024-02 2024-03 2024-04")]
    [InlineData("week-of-episode.csv", "time=week_of_episode", 4, 32, "2014-W51 2014-W52 2015-W01 2015-W02")]
    [InlineData("series-na.csv", Stations + " accept=missing-series", 5, 25, "")]
    [InlineData("masked-day.tsv", "time=date category=clade timeAs=month", 3, 6, "2023-04 2023-05 2023-06")]
    [InlineData("masked-day.tsv", "time=date category=clade timeAs=isoweek", 2, 2, "2023-W15 2023-W18")]
    [InlineData("pandas-index.parquet", "time=time", 4, 161, "1 2 4 7")]
    [InlineData("fluview-seasons.csv", "series=REGION", 3, 405, "1 2 3")]
    [InlineData("fluview-seasons.csv", "series=REGION time=SEASON_DESCRIPTION", 3, 405, "2015 2016 2017")]
    [InlineData("listed-only.csv", Listed + " outOf=sample_size", 3, 750, "")]
    [InlineData("vintages-wide.csv", "time=date where=as_of=2024-10-23", 2, 33, "2024-10-01 2024-10-08")]
    [InlineData("booleans-irregular.parquet", "time=time covariates=treated", 4, 36, "")]
    [InlineData("float16.parquet", "time=time", 4, 136, "")]
    [InlineData("pandas-range-index.parquet", "time=time", 4, 126, "1 2 3 4")]
    [InlineData("short-rows.csv", Birds, 2, 10, "")]
    [InlineData("present-x.csv", Birds + " missingAsUnasked", 2, 19, "")]
    [InlineData("shares-no-size.csv", "time=date total=1000", 2, 2000, "")]
    [InlineData("nanoseconds.csv", "time=Timestamp category=Topic count=Frequency", 6, 48, "2023-01-01T03:23:54.95")]
    [InlineData("visit-labels.csv", "time=visit", 3, 38, "0 6 11")]
    [InlineData("one-poll-over.csv", "time=date total=n skipBadRows", 4, 4000, "2024-03-01 2024-03-08 2024-03-22")]
    [InlineData("poll-scenarios.csv", Scenarios + " where=scenario=", 1, 1000, "2024-03-01")]
    [InlineData("zero-ids.tsv", "time=day samples=zero-ids-sheet.csv", 3, 24, "0 7 14")]
    [InlineData("polls-once.csv", "time=date total=n", 25, 25_000, "")]
    [InlineData("age-bp.csv", "time=age_cal_BP timeAs=age", 30, 12_000, "-2900 -2800")]
    [InlineData("follow-up.csv", "time=t", 15, 75_000, "")]
    [InlineData("follow-up-series.csv", "time=t series=s", 48, 240_000, "")]
    public void These_are_read(string file, string options, int samples, long total, string firstTimes)
    {
        CountTable table = ReadCase(file, options);
        Assert.Equal((samples, total), (table.Rows.Length, table.Rows.Sum(row => row.Total)));
        Assert.StartsWith(firstTimes, Times(table));
    }

    [Theory]
    [InlineData("packed-lists.tsv", "time=day samples=sheet.csv total=reads", "[packed-cells]", "Freyja")]
    [InlineData("packed-lists.tsv", "time=day samples=sheet.csv", "[packed-cells]")]
    [InlineData("series-na.csv", Stations, "[missing-series]", "line 5", "'NA'")]
    [InlineData("listed-only.csv", Listed, "[short-of-total]", "--out-of sample_size")]
    [InlineData("listed-only.csv", Listed + " total=sample_size", "--out-of")]
    [InlineData("poll-twice.csv", "time=date total=n", "[repeated-rows]", "lines 2 and 3")]
    [InlineData("polls-thrice.csv", "time=date total=n", "[repeated-rows]", "lines 2 and 3", "50 such repeats")]
    [InlineData("vintages-wide.csv", "time=date", "[repeated-samples]", "'as_of'", "--where")]
    [InlineData("delta.csv.xz", "time=time", "as xz", "Unpack it first")]
    [InlineData("long-window.csv.zst", "time=time", "as zstd", "Unpack it first")]
    [InlineData("lzma.zip", "time=time", "as zip", "Unpack it first")]
    [InlineData("present-x.csv", Birds, "eBird", "--missing-as-unasked")]
    [InlineData("one-poll-over.csv", "time=date total=n", "line 4", "--skip-bad-rows")]
    [InlineData("poll-scenarios.csv", Scenarios, "'scenario'", "--where")]
    [InlineData("quoted-rows.csv", "time=time", "quoted each row")]
    [InlineData("mistyped-year.csv", "time=date", "[mistyped-year]", "line 7")]
    [InlineData("typo-fit.csv", "time=t", "[mistyped-year]", "line 12")]
    [InlineData("age-bp.csv", "time=age_cal_BP", "--time-as age", "--time-as number")]
    public void These_are_refused_and_none_is_called_damaged(string file, string options, params string[] parts)
    {
        AssertRefused(() => ReadCase(file, options), parts);
        Assert.DoesNotContain("damaged", Record.Exception(() => ReadCase(file, options)).Message);
    }

    [Fact]
    public void Booleans_are_read()
    {
        string Treated(string file) =>
            string.Concat(
                ReadCase(file, "covariates=treated ignore=time")
                    .Rows.Select(row => row.Occasion.Covariates["treated"][0])
            );
        Assert.Equal(new string('F', 12) + new string('T', 12), Treated("booleans.parquet"));
        Assert.Equal("TFTT", Treated("booleans-irregular.parquet"));
    }

    [Fact]
    public void Krakens_domains_are_known_in_either_coding_and_kingdoms_do_not_stand_for_them()
    {
        CountTable domains = ReadCase("kraken-2025.txt", "rank=domain");
        Assert.Equal(
            ["unclassified", "root|unassigned", "root|d__Bacteria", "root|d__Eukaryota", "root|d__Viruses"],
            domains.Categories.ToArray()
        );
        Assert.Equal([75, 15, 1605, 297, 93], domains.CategoryTotals());
        Assert.Equal(Csv(ReadCase("kraken-2024.txt", "rank=domain")), Csv(domains));
        CountTable kingdoms = ReadCase("kraken-2024.txt", "rank=kingdom");
        Assert.Equal(300, kingdoms.CategoryTotals()[kingdoms.Categories.IndexOf("root|d__Bacteria|unassigned")]);
    }

    [Fact]
    public void Counts_have_their_right_values()
    {
        Assert.Equal(
            [96, 18],
            ReadCase("seqtab.csv", "time=day samples=sheet.csv rank=genus taxonomy=seqtab-taxa.csv").CategoryTotals()
        );
        Assert.Equal(
            [0.01, 0.08, 0.3],
            ReadCase("listed-only.csv", Listed + " outOf=sample_size")
                .Rows.Select(row => (double)row.Counts[0] / row.Total)
        );
        Assert.Contains("\n1,2024-04-01,,3,2\n", Csv(ReadCase("present-x.csv", Birds + " missingAsUnasked")));
        Assert.Equal(
            Csv(ReadCase("wide-not-asked.csv", "time=date total=n missingAsUnasked")),
            Csv(ReadCase("long-not-asked.csv", "time=date category=party count=pct total=n missingAsUnasked"))
        );
        Assert.Equal(
            ["old1", "old2", "new", "other"],
            ReadCase("top-hides-new.csv", "time=week top=4").Categories.ToArray()
        );
        AssertRefused(
            () => Read("list,species,count,date,note\nL1,robin,3,1\nL1,wren\n", options: Options(Birds)),
            "line 3"
        );
    }

    [Fact]
    public void A_slash_in_a_key_of_HDF5_is_restored() =>
        Assert.Equal(
            "0.5",
            CountFile.Read(Fixture("taxonomy.biom"), options: Options("covariates=mg/kg")).Rows[0].Occasion.Covariates[
                "mg/kg"
            ]
        );

    [Fact]
    public void A_quoted_line_break_in_a_stream_invents_no_series()
    {
        (CountTable table, SourceColumns columns) = TableReader.Read(
            PathOf("names-fit.csv"),
            new(Options("time=t series=s ignore=<em>arm</em>"))
        );
        using FileStream rows = File.OpenRead(PathOf("names-rows.csv"));
        var fit = new FittedTable(table.Categories, table.Series, TimeKind.Number, [], columns);
        Assert.Equal(
            table.Series.Order(),
            new RowStream(rows, fit).Read().Select(result => result.Row.Occasion.Series).Order()
        );
    }

    [Fact]
    public void A_tracker_matches_by_name_the_rows_of_another_file_that_was_cut_otherwise()
    {
        string Rows(int first, Func<int, string> counts) =>
            "t,a,b,c,d\n" + string.Concat(Enumerable.Range(first, 8).Select(t => $"{t},{counts(t % 3)}\n"));
        CountTable fitted = Read(Rows(1, i => $"{500 + i},{300 - i},{60 + i},40"), "t", options: new() { Top = 3 });
        string later = Rows(9, i => $"{500 - i},{60 + i},{300 + i},40");
        CountTable cut = Read(later, "t", options: new() { Top = 3 });
        Assert.NotEqual(fitted.Categories.ToArray(), cut.Categories.ToArray());

        using Posterior fit = Model.Default.Bootstrap(fitted, new() { Draws = 50 });
        Assert.Equal(fit.Track().Observe(CountRow.Of(9, [500, 60, 340])).Score, fit.Track().Observe(cut.Rows[0]).Score);
    }

    private static string PathOf(string file) => Fixture("cases-0.2.0/" + file);

    private static CountTable ReadCase(string file, string options) =>
        CountFile.Read(PathOf(file), options: Options(options));

    /// <summary>Options from words such as "time=date" and "skipBadRows".</summary>
    private static TableOptions Options(string words)
    {
        var options = new TableOptions();
        foreach (string[] word in words.Split(' ').Select(word => word.Split('=', 2)))
        {
            var option = typeof(TableOptions).GetProperty(char.ToUpperInvariant(word[0][0]) + word[0][1..]);
            object value = word switch
            {
                [_] => true,
                ["top", var count] => int.Parse(count, null),
                ["samples" or "taxonomy", var file] => PathOf(file),
                _ => option.PropertyType == typeof(string) ? word[1] : word[1..],
            };
            option.SetValue(options, value);
        }

        return options;
    }
}
