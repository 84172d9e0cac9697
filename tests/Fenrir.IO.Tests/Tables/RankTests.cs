namespace Fenrir.IO.Tests.Tables;

public sealed class RankTests : TableTest
{
    private const string Nested =
        "#Classification\ts1\ts2\nk__B\t100\t50\nk__B|p__F\t70\t50\nk__B|p__F|g__X\t60\t50\n"
        + "k__B|p__F|g__X|s__x\t60\t45\nk__E\t9\t9\nk__E|g__Homo\t9\t9\n";

    private const string Pooled = "series,time,\"k__B;p__F;g__X\",\"k__B;p__F;unassigned\"\n1,1,4,4\n1,2,2,5\n";

    [Theory]
    [InlineData("nested-ranks.tsv")]
    [InlineData("bracken.tsv")]
    [InlineData("mothur.tax.summary")]
    public void Each_read_is_counted_once(string file)
    {
        CountTable joined = CountFile.Read(Case(file), "day", options: new() { Samples = Case("sheet.csv") });
        Assert.Equal("0 7 14 21", Times(joined));
        Assert.All([joined, CountFile.Read(Case(file))], table =>
        {
            Assert.Equal([266, 112, 143, 248], table.Rows.Select(row => row.Total));
            AssertNoWarning(table);
        });
    }

    [Fact]
    public void What_a_rank_leaves_unassigned_stays_under_its_parent()
    {
        CountTable table = Read(Nested);
        Assert.Equal(
            [
                "k__B|unassigned",
                "k__B|p__F|unassigned",
                "k__B|p__F|g__X|unassigned",
                "k__B|p__F|g__X|s__x",
                "k__E|g__Homo",
            ],
            table.Categories.ToArray()
        );
        Assert.Equal([30, 10, 0, 60, 9, 0, 0, 5, 45, 9], Cells(table));
        Assert.Equal(Csv(table), Csv(Read(Csv(table))));
    }

    [Theory]
    [InlineData("genus", "k__B|unassigned k__B|p__F|unassigned k__B|p__F|g__X k__E|g__Homo")]
    [InlineData("phylum", "k__B|unassigned k__B|p__F k__E|unassigned")]
    [InlineData("domain", "k__B k__E")]
    public void Names_are_pooled_to_a_rank(string rank, string expected)
    {
        CountTable table = Read(Nested, options: new() { Rank = rank });
        Assert.Equal(expected, string.Join(' ', table.Categories));
        Assert.Equal([109, 59], table.Rows.Select(row => row.Total));
    }

    [Theory]
    [InlineData("k__E", 100, 50)]
    [InlineData("k__B|p__F|g__X", 49, 9)]
    public void An_ignored_taxon_takes_its_reads_with_it(string taxon, long first, long second) =>
        Assert.Equal([first, second], Read(Nested, options: new() { Ignore = [taxon] }).Rows.Select(row => row.Total));

    [Fact]
    public void Nested_names_whose_counts_do_not_nest_are_kept_with_a_warning()
    {
        CountTable table = Read("taxon,s1\nB;F,2\nB;F;X,30\n");
        Assert.Equal([2, 30], Cells(table));
        AssertNote(table, "warning", "fewer counts");
    }

    [Theory]
    [InlineData(
        "#OTU ID\ts1\ts2\ttaxonomy\no1\t1\t2\tk__B; p__F; g__X\n"
            + "o2\t3\t0\tk__B(100);p__F(99);g__X(80);s__x;\no3\t4\t5\tk__B; p__F; g__\n"
    )]
    [InlineData("ASV,Kingdom,Phylum,Genus,s1,s2\no1,B,F,X,1,2\no2,B,F,X,3,0\no3,B,F,NA,4,5\n")]
    [InlineData(
        """
            {"rows":[{"id":"1","metadata":{"taxonomy":["k__B","p__F","g__X"]}},
                     {"id":"2","metadata":{"taxonomy":"k__B;p__F"}}],
             "columns":[{"id":"s1"},{"id":"s2"}],"matrix_type":"dense","data":[[4,2],[4,5]]}
            """
    )]
    public void A_taxonomy_beside_the_ids_is_pooled(string text) =>
        Assert.Equal(Pooled, Csv(Read(text, options: new() { Rank = "genus" })));

    [Fact]
    public void Several_ranks_with_no_lineages_are_suspected()
    {
        AssertSuspected(Save("taxon,rank,s1\nF,family,9\nX,genus,7\n"), new(), "mixed-ranks", "'rank'");
        AssertSuspected(
            Save("t,taxon,rank,n\n1,F,family,9\n1,X,genus,7\n"),
            new()
            {
                Time = "t",
                Category = "taxon",
                Count = "n",
            },
            "mixed-ranks"
        );
    }

    [Fact]
    public void A_lineage_too_deep_for_the_usual_ranks_is_suspected() =>
        AssertSuspected(
            Save("taxon,s1\nA;B;C;D;E;F;G;H;I,9\nA;B;C;D;E;X;G;H;I,7\n"),
            new() { Rank = "genus" },
            "mixed-ranks",
            "g__"
        );

    [Theory]
    [InlineData(
        "Feature ID\tTaxon\tConfidence\n#q2:types\tcategorical\tnumeric\no3\tk__B; p__F\t0.9\no1\tk__B; p__F; "
            + "g__X\t0.8\no2\tk__B; p__F; g__X; s__x\t1\n"
    )]
    [InlineData(
        "\"\",\"Kingdom\",\"Phylum\",\"Genus\"\n\"o1\",\"B\",\"F\",\"X\"\n\"o2\",\"B\",\"F\",\"X\"\n"
            + "\"o3\",\"B\",\"F\",NA\n\"o4\",\"B\",\"P\",NA\n"
    )]
    [InlineData("Kingdom\tPhylum\tGenus\no1\tB\tF\tX\no2\tB\tF\tX\no3\tB\tF\tNA\n")]
    public void A_taxonomy_may_be_a_file_of_its_own(string taxonomy)
    {
        var options = new TableOptions { Rank = "genus", Taxonomy = Save(taxonomy) };
        Assert.Equal(Pooled, Csv(Read("#OTU ID,s1,s2\no1,1,2\no2,3,0\no3,4,5\n", options: options)));
        Assert.Equal(Pooled, Csv(Read("sample,o1,o2,o3\ns1,1,3,4\ns2,2,0,5\n", options: options)));
        AssertSuspected(Save("#OTU ID,s1\no1,1\no3,4\no9,4\n"), options, "unmatched-ids", "'o9'");
    }

    [Fact]
    public void A_taxonomy_may_be_an_artifact_and_is_not_taken_for_the_table()
    {
        string artifact = Save(
            Zip([
                ("1f/metadata.yaml", "uuid: 1f\ntype: FeatureData[Taxonomy]\n"u8.ToArray()),
                (
                    "1f/data/taxonomy.tsv",
                    "Feature ID\tTaxon\na\tk__B; p__F; g__X\nb\tk__B; p__F; g__X\né\tk__B; p__F\n"u8.ToArray()
                ),
            ])
        );
        string table = Save(Artifact("FeatureTable[Frequency]"));
        CountTable pooled = CountFile.Read(table, options: new() { Rank = "genus", Taxonomy = artifact });
        Assert.Equal([6, 0, 2, 0, 3_000_000_000, 0, 4, 9], Cells(pooled));
        AssertRefused(() => CountFile.Read(table, options: new() { Rank = "genus" }), "--taxonomy");
        AssertRefused(() => CountFile.Read(artifact), "--taxonomy");
        AssertRefused(() => CountFile.Read(table, options: new() { Taxonomy = artifact }), "--rank");
    }

    [Fact]
    public void The_taxonomy_of_HDF5_is_pooled() =>
        Assert.Equal(Pooled, Csv(CountFile.Read(Fixture("taxonomy.biom"), options: new() { Rank = "genus" })));

    [Fact]
    public void A_rank_that_the_table_lacks_is_refused()
    {
        AssertRefused(() => Read("a,b\n1,2\n", options: new() { Rank = "genus" }), "lineage", "--rank");
        AssertRefused(() => CountFile.Read(Case("mothur.tax.summary"), options: new() { Rank = "genus" }), "genus");
        AssertRefused(() => Read(Nested, options: new() { Rank = "tribe" }), "'species'");
    }

    [Theory]
    [InlineData(
        "#mpa_v30\nclade_name\tNCBI_tax_id\tS1_profile\nk__B\t2\t100.0\n"
            + "k__B|p__F\t2|1\t33.33333\nk__B|p__G\t2|7\t66.66666\n"
    )]
    [InlineData("ID\tS1\n#SampleID\tMetaphlan2_Analysis\nk__B\t100.0\nk__B|p__F\t33.33333\nk__B|p__G\t66.66667\n")]
    public void MetaPhlAn_percentages_become_counts(string text)
    {
        var options = new TableOptions { Samples = Save("id,day,reads\nS1,4,3000000\n"), Total = "reads" };
        CountTable table = Read(text, "day", options: options);
        Assert.Equal(["k__B|p__F", "k__B|p__G"], table.Categories.ToArray());
        Assert.Equal([1_000_000, 2_000_000], Cells(table));
    }

    [Fact]
    public void A_combined_Kraken_report_gets_its_tree_from_its_counts()
    {
        // Genus Y follows family F, but F's reads are used up, so it lies in no family.
        const string Report =
            "#Number of Samples: 2\n#x\tx.txt\n#y\ty.txt\n"
            + "#perc\ttot_all\ttot_lvl\t1_all\t1_lvl\t2_all\t2_lvl\tlvl_type\ttaxid\tname\n"
            + "10\t10\t10\t4\t4\t6\t6\tU\t0\tunclassified\n90\t90\t0\t40\t0\t50\t0\tR\t1\troot\n"
            + "90\t90\t5\t40\t5\t50\t0\tD\t2\t  B\n60\t60\t3\t25\t1\t35\t2\tD1\t3\t    group\n"
            + "57\t57\t0\t24\t0\t33\t0\tF\t4\t      F\n57\t57\t57\t24\t24\t33\t33\tG\t5\t        X\n"
            + "25\t25\t25\t10\t10\t15\t15\tG\t6\t    Y\n";
        CountTable table = Read(Report, "day", options: new() { Samples = Save("id,day\nx,1\ny,2\n") });
        Assert.Equal(
            ["unclassified", "root|d__B|unassigned", "root|d__B|f__F|g__X", "root|d__B|g__Y"],
            table.Categories.ToArray()
        );
        Assert.Equal([4, 6, 24, 10, 6, 2, 33, 15], Cells(table));
        AssertRefused(
            () => Read("10.0\t4\t4\tU\t0\tunclassified\n90.0\t36\t0\tR\t1\troot\n"),
            "Kraken report",
            "combine_kreports"
        );
    }
}
