using System.Reflection;
using System.Text;
using System.Text.Json;

namespace Fenrir.IO.Tests.Tables;

public sealed class SourceColumnsTests : TableTest
{
    [Fact]
    public void Every_option_is_saved()
    {
        var options = new TableOptions();
        foreach (PropertyInfo option in typeof(TableOptions).GetProperties())
        {
            Type type = option.PropertyType;
            option.SetValue(
                options,
                type == typeof(bool) ? true
                    : type == typeof(int) ? 7
                    : type == typeof(string) ? option.Name
                    : new[] { option.Name }
            );
        }

        var columns = new SourceColumns(options) { UnlistedIsUnasked = true, IsEarly = true };
        Assert.Equivalent(columns, Parse(Json(columns)), strict: true);
        Assert.Equivalent(new SourceColumns(new()), Parse(Json(new(new()))), strict: true);
    }

    [Fact]
    public void No_path_is_saved_and_what_was_settled_is()
    {
        var options = new TableOptions
        {
            Time = "date",
            Samples = Save("id,date\ns1,13/01/2024\ns2,02/03/2024\n"),
            Taxonomy = Save("id,Genus\na,X\nb,Y\ntotal,Z\n"),
            Rank = "genus",
        };
        (CountTable table, SourceColumns columns) = TableReader.Read(
            Save("id,a,b,total\ns1,1,2,3\ns2,3,4,7\n"),
            new(options)
        );
        Assert.DoesNotContain(Path.GetFileName(Folder.Root), Json(columns) + string.Concat(table.Messages));
        Assert.Equal(("dmy", "total"), (columns.Options.DateOrder, columns.Options.Ignore.Single()));
    }

    [Theory]
    [InlineData("", "a,b,total", "t,a,b,total\n20240101,1,2,3\n", "20240101: 1, 2, 3")]
    [InlineData(""","total":"n" """, "a,b", "t,n,a,b\n1,1000,30,20\n", "1: 300, 200")]
    [InlineData(
        ""","category":"c","count":"n","missingAsUnasked":true""",
        "a,b",
        "t,c,n,lab\n1,a,9,x\n1,a,9,y\n",
        "1: 18, 0"
    )]
    public void New_rows_of_an_early_fit_mean_what_its_own_did(
        string keys,
        string categories,
        string text,
        string expected
    )
    {
        SourceColumns columns = Parse($$"""{"time":"t","series":[],"ignore":[],"pooledOther":false{{keys}}}""");
        var fit = new FittedTable(categories.Split(','), ["1"], TimeKind.Number, [], columns);
        StreamedRow result = Assert.Single(new RowStream(new MemoryStream(Encoding.UTF8.GetBytes(text)), fit).Read());
        Assert.Equal($"series '1' at {expected}", result.Row.ToString());
        Assert.Empty(result.Dropped);
        Assert.Empty(result.Row.Unasked);
    }

    private static SourceColumns Parse(string json) =>
        SourceColumns.Read(new(JsonSerializer.Deserialize<JsonElement>(json), "fit"));

    private static string Json(SourceColumns columns)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            columns.Write(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }
}
