using System.IO.Compression;
using PureHDF;

namespace Fenrir.IO.Tests.Tables;

/// <summary>Real files, cell by cell against a reading that shares no code with the table readers.</summary>
public sealed class ReferenceDataTests : TableTest
{
    // The examples of biom-format, copied from their "data". The dense one differs in the last two samples of OTU 3.
    private const string Header = "series,time,GG_OTU_1,GG_OTU_2,GG_OTU_3,GG_OTU_4,GG_OTU_5\n";
    private const string FirstFour = "1,1,0,5,0,2,0\n1,2,0,1,0,1,1\n1,3,1,0,1,1,1\n1,4,0,2,4,0,0\n";
    private const string Sparse = Header + FirstFour + "1,5,0,3,0,0,0\n1,6,0,1,2,1,0\n";
    private const string Dense = Header + FirstFour + "1,5,0,3,2,0,0\n1,6,0,1,0,1,0\n";

    [SkippableTheory]
    [InlineData("min_sparse_otu_table.biom", Sparse)]
    [InlineData("min_sparse_otu_table_hdf5.biom", Sparse)]
    [InlineData("rich_sparse_otu_table.biom", Sparse)]
    [InlineData("rich_sparse_otu_table_hdf5.biom", Sparse)]
    [InlineData("rich_dense_otu_table.biom", Dense)]
    public void The_examples_of_biom_format_have_their_cells(string name, string expected) =>
        Assert.Equal(expected, Csv(CountFile.Read(Repository.Shared("data/formats/" + name))));

    [SkippableFact]
    public void The_moving_pictures_artifact_joins_its_metadata()
    {
        string artifact = Repository.Shared("data/formats/table.qza");
        string sheet = Repository.Shared("data/formats/sample-metadata.tsv");
        var options = new TableOptions { Samples = sheet, Series = ["Subject", "BodySite"] };
        CountTable table = CountFile.Read(artifact, "DaysSinceExperimentStart", options: options);
        Assert.Equal((34, 759), (table.Rows.Length, table.Categories.Length));
        Assert.Equal(157_298, table.Rows.Sum(row => row.Total));

        Dictionary<string, string> occasions = Records(sheet, '\t')
            .ToDictionary(
                row => row["#SampleID"],
                row => $"{row["Subject"]}/{row["BodySite"]},{row["DaysSinceExperimentStart"]}"
            );
        AssertCells(CellsBySample(artifact, occasions), table);
    }

    [SkippableFact]
    public void The_long_variant_table_keeps_every_count_in_its_place()
    {
        string path = Repository.Shared("data/variants/us-states-long.csv");
        var options = new TableOptions { Category = "clade_nextstrain", Count = "count" };
        CountTable table = CountFile.Read(path, "date", "location", options);
        Assert.Equal(47, table.Series.Length);

        var byCell = Records(path, ',')
            .ToLookup(row => $"{row["location"]},{row["date"]},{row["clade_nextstrain"]}", row => row["count"]);
        AssertCells(byCell.Select(cell => $"{cell.Key},{cell.Sum(long.Parse)}"), table);
    }

    [SkippableTheory]
    [InlineData("artificial-gut/counts-with-replicates.csv", "time", "vessel", "sample", "batch")]
    [InlineData("stool/counts.csv", "day", "subject")]
    [InlineData("variants/four-states.csv", "date", "state")]
    public void Wide_tables_keep_every_cell_and_draw_no_warning(
        string file,
        string time,
        string series,
        params string[] ignored
    )
    {
        string path = Repository.Shared("data/" + file);
        CountTable table = CountFile.Read(path, time, series, new() { Ignore = ignored });
        AssertNoWarning(table);

        string[] categories = [.. File.ReadLines(path).First().Split(',').Except([time, series, .. ignored])];
        Assert.Equal(categories, table.Categories.ToArray());

        // Whole rows are compared, so that replicates cannot trade cells.
        IEnumerable<string> expected = Records(path, ',')
            .Select(row => $"{row[series]},{row[time]},{string.Join(',', categories.Select(name => row[name]))}");
        IEnumerable<string> read = table.Rows.Select(row => $"{Label(row)},{string.Join(',', row.Counts)}");
        Assert.Equal(expected.Order(), read.Order());
    }

    [SkippableFact]
    public void The_gut_tables_id_is_set_aside_and_its_batch_suspected()
    {
        string path = Repository.Shared("data/artificial-gut/counts-with-replicates.csv");
        CountTable table = AssertSuspected(
            path,
            new() { Time = "time", Series = ["vessel"] },
            "odd-category",
            "'batch'"
        );
        AssertNote(table, "Set aside", "'sample'");

        Assert.Equal(3, table.Notes.Length);
    }

    [SkippableTheory]
    [InlineData("artificial-gut/counts.csv", "time", "vessel")]
    [InlineData("infants/genera.csv", "month", "subject")]
    [InlineData("mice/counts.csv", "day", "mouse", "load")]
    [InlineData("seatbelts/counts.csv", "month", "law", "petrol_price")]
    [InlineData("infants/small.csv")]
    [InlineData("simulated/d*.csv")]
    [InlineData("wide/*s.csv")]
    [InlineData("wide/pollen.csv")]
    [InlineData("nowcast/2022-*.csv", "date", "location")]
    public void No_sound_table_is_refused_or_warned_of(
        string files,
        string time = null,
        string series = null,
        params string[] ignored
    )
    {
        string[] paths = Directory.GetFiles(Repository.Shared("data/" + files.Split('/')[0]), files.Split('/')[1]);
        Assert.NotEmpty(paths);
        Assert.All(paths, path => AssertNoWarning(CountFile.Read(path, time, series, new() { Ignore = ignored })));
    }

    [SkippableFact]
    public void The_load_of_the_mice_is_suspected() =>
        AssertSuspected(
            Repository.Shared("data/mice/counts.csv"),
            new() { Time = "day", Series = ["mouse"] },
            "odd-category",
            "'load'"
        );

    [SkippableFact]
    public void The_infants_taxonomy_gives_their_genera()
    {
        string folder = Repository.Shared("data/infants");
        var options = new TableOptions
        {
            Samples = $"{folder}/sheet.tsv",
            Taxonomy = $"{folder}/taxonomy.qza",
            Rank = "genus",
        };
        CountTable table = CountFile.Read($"{folder}/table.qza", "month", "subject", options);
        CountTable pooled = CountFile.Read($"{folder}/genera.csv", "month", "subject");
        int place = table.Categories.IndexOf(
            table.Categories.Single(name => name.EndsWith("g__Bacteroides", StringComparison.Ordinal))
        );
        Assert.Equal(
            pooled.Rows.Select(row => (Label(row), row.Counts[0], row.Total)).Order(),
            table.Rows.Select(row => (Label(row), row.Counts[place], row.Total)).Order()
        );
    }

    private static string Label(CountRow row) => $"{row.Occasion.Series},{row.Occasion.Time}";

    /// <summary>The table's cells that are not zero are these, each as "series,time,category,count".</summary>
    private static void AssertCells(IEnumerable<string> expected, CountTable table)
    {
        IEnumerable<string> cells =
            from row in table.Rows
            from cell in table.Categories.Zip(row.Counts)
            where cell.Second > 0
            select $"{Label(row)},{cell.First},{cell.Second}";
        Assert.Equal(expected.Order(), cells.Order());
    }

    /// <summary>The rows of text that has no quotes, by column name.</summary>
    private static IEnumerable<Dictionary<string, string>> Records(string path, char separator)
    {
        string[] lines = File.ReadAllLines(path);
        string[] header = lines[0].Split(separator);
        return lines.Skip(1).Select(line => header.Zip(line.Split(separator)).ToDictionary());
    }

    /// <summary>BIOM 2 holds its matrix twice. The product reads the copy by observation, and this the other.</summary>
    private static List<string> CellsBySample(string artifact, Dictionary<string, string> occasions)
    {
        using ZipArchive zip = ZipFile.OpenRead(artifact);
        using Stream packed = zip.Entries.Single(entry => entry.Name == "feature-table.biom").Open();
        using var bytes = new MemoryStream();
        packed.CopyTo(bytes);
        bytes.Position = 0;

        using var file = H5File.Open(bytes);
        string[] features = file.Dataset("observation/ids").Read<string[]>();
        string[] samples = file.Dataset("sample/ids").Read<string[]>();
        int[] starts = file.Dataset("sample/matrix/indptr").Read<int[]>();
        int[] featureOf = file.Dataset("sample/matrix/indices").Read<int[]>();
        double[] counts = file.Dataset("sample/matrix/data").Read<double[]>();
        List<string> cells = [];
        for (int sample = 0; sample < samples.Length; sample++)
        {
            for (int i = starts[sample]; i < starts[sample + 1]; i++)
            {
                cells.Add($"{occasions[samples[sample]]},{features[featureOf[i]]},{(long)counts[i]}");
            }
        }

        return cells;
    }
}
