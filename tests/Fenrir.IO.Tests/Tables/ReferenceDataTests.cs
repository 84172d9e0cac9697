namespace Fenrir.IO.Tests.Tables;

public sealed class ReferenceDataTests : TableTest
{
    [SkippableTheory]
    [InlineData("min_sparse_otu_table.biom")]
    [InlineData("min_sparse_otu_table_hdf5.biom")]
    [InlineData("rich_sparse_otu_table.biom")]
    [InlineData("rich_sparse_otu_table_hdf5.biom")]
    [InlineData("rich_dense_otu_table.biom")]
    public void The_examples_of_biom_format_have_their_totals(string name) =>
        Assert.Equal((6, 5, 27), Size(CountFile.Read(Repository.Shared("data/formats/" + name))));

    [SkippableFact]
    public void The_moving_pictures_artifact_joins_its_metadata()
    {
        var options = new TableOptions
        {
            Samples = Repository.Shared("data/formats/sample-metadata.tsv"),
            Series = ["Subject", "BodySite"],
        };
        CountTable table = CountFile.Read(
            Repository.Shared("data/formats/table.qza"),
            "DaysSinceExperimentStart",
            options: options
        );
        Assert.Equal((34, 759, 157_298), Size(table));
        Assert.Equal(8, table.Series.Length);
        Assert.Equal(
            [0, 84, 112, 140],
            table.Rows.Where(row => row.Occasion.Series == "subject-1/gut").Select(row => row.Occasion.Time.Value)
        );
    }

    [SkippableFact]
    public void The_long_variant_table_keeps_every_count()
    {
        string path = Repository.Shared("data/variants/us-states-long.csv");
        CountTable table = CountFile.Read(
            path,
            "date",
            "location",
            new() { Category = "clade_nextstrain", Count = "count" }
        );
        Assert.Equal(47, table.Series.Length);
        Assert.Equal(
            File.ReadLines(path)
                .Skip(1)
                .Sum(line => long.Parse(line.Split(',')[^1], System.Globalization.CultureInfo.InvariantCulture)),
            Size(table).Total
        );
    }

    [SkippableFact]
    public void The_gut_tables_id_is_set_aside_and_its_batch_warned_of()
    {
        string path = Repository.Shared("data/artificial-gut/counts-with-replicates.csv");
        CountTable asItIs = CountFile.Read(path, "time", "vessel");
        AssertNote(asItIs, "Set aside", "'sample'");
        AssertNote(asItIs, "Check 'batch'");

        CountTable table = CountFile.Read(path, "time", "vessel", new() { Ignore = ["sample", "batch"] });
        Assert.Equal((612, 10), (table.Rows.Length, table.Categories.Length));
        Assert.Single(table.Notes);
    }

    [SkippableFact]
    public void Rare_taxa_draw_no_warning() =>
        Assert.DoesNotContain(
            CountFile.Read(Repository.Shared("data/stool/counts.csv"), "day", "subject").Notes,
            note => note.StartsWith("Check", StringComparison.Ordinal)
        );

    private static (int Samples, int Categories, long Total) Size(CountTable table) =>
        (table.Rows.Length, table.Categories.Length, table.Rows.Sum(row => row.Total));
}
