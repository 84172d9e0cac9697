using System.Text;

namespace Fenrir.IO.Tests.Tables;

public sealed class BiomTests : TableTest
{
    internal const string Sparse = $$"""
        {{{Ids}}, "matrix_type": "sparse", "shape": [3, 4],
        "data": [[0,0,5],[0,2,3e9],[1,0,1.0],[1,1,2],[1,3,4],[2,3,9]]}
        """;

    private const string Dense =
        $$"""{"data": [[5,0,3000000000,0],[1,2,0,4],[0,0,0,9]], "id": null, {{Ids}}, "matrix_type": "dense"}""";

    private const string Ids = """
        "rows": [{"id": "a", "metadata": {"taxonomy": ["k__A"]}}, {"metadata": null, "id": "b"}, {"id": "é"}],
        "columns": [{"id": "s1", "metadata": {"day": 3, "site": "gut"}},
                    {"id": "s2", "metadata": {"day": "1", "site": "gut"}},
                    {"id": "s3", "metadata": {"site": "gut", "day": 2}},
                    {"id": "s4", "metadata": {"day": 1, "site": "skin"}}]
        """;

    private const string Expected = "series,time,a,b,é\ngut,1,0,2,0\ngut,2,3000000000,0,0\ngut,3,5,1,0\nskin,1,0,4,9\n";

    [Fact]
    public void Every_container_gives_the_same_table()
    {
        byte[] hdf5 = File.ReadAllBytes(Fixture("counts.biom"));
        byte[][] files =
        [
            Encoding.UTF8.GetBytes(Sparse),
            Encoding.Unicode.GetBytes("\uFEFF" + Dense),
            Gzip(Encoding.UTF8.GetBytes(Dense)),
            hdf5,
            Gzip(hdf5),
            Artifact("FeatureTable[Frequency]"),
        ];
        string sheet = Save("id,t,s\ns4,1,skin\ns3,2,gut\ns2,1,gut\ns1,3,gut\n");
        Assert.All(files, bytes =>
        {
            Assert.Equal(Expected, Csv(CountFile.Read(Save(bytes), "day", "site")));
            Assert.Equal(Expected, Csv(CountFile.Read(Save(bytes), "t", "s", new() { Samples = sheet })));
        });
    }

    [Fact]
    public void Categories_and_samples_can_be_left_out() =>
        Assert.Equal(
            "series,time,a,b\n1,1,0,2\n1,3,5,1\n",
            Csv(Read(Sparse, "day", options: new() { Ignore = ["é", "s3"], Where = ["site=gut"] }))
        );

    [Fact]
    public void A_time_that_the_file_lacks_needs_a_sample_sheet() =>
        AssertRefused(() => Read(Sparse, "week"), "'week'", "--samples");

    [Theory]
    [InlineData("FeatureTable[RelativeFrequency]")]
    [InlineData("Phylogeny[Rooted]")]
    public void Only_frequency_artifacts_are_counts(string type) =>
        AssertRefused(() => CountFile.Read(Save(Artifact(type))), type, "FeatureTable[Frequency]");

    [Theory]
    [InlineData("[1,1,2]", "[1,1,0.5]", "observation 'b', sample 's2': 0.5 is not a count")]
    [InlineData("[1,1,2]", "[1,4,2]", "outside")]
    [InlineData("[1,1,2]", "[1,1]", "Entry 4")]
    [InlineData("[1,1,2]", "[1,1.5,2]", "outside")]
    [InlineData("[3, 4]", "[3, 4000000000]", "'shape'")]
    [InlineData("\"s2\"", "\"s1\"", "repeated")]
    [InlineData("\"data\"", "\"values\"", "no 'data'")]
    public void Wrong_json_is_refused(string right, string wrong, string cause) =>
        AssertRefused(() => Read(Sparse.Replace(right, wrong)), "table1", cause);
}
