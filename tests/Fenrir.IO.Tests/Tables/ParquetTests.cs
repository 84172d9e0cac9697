namespace Fenrir.IO.Tests.Tables;

/// <summary>Files of pyarrow, DuckDB and fastparquet, against the values that make_parquet.py gave them.</summary>
public sealed class ParquetTests : TableTest
{
    public static TheoryData<string> Files =>
        [.. Directory.GetFiles(Fixture("parquet"), "*.parquet").Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Files))]
    public void Every_cell_is_the_one_that_was_written(string file)
    {
        string[][] expected =
        [
            .. File.ReadLines(Fixture($"parquet/{file.Split('-')[0]}.tsv")).Select(line => line.Split('\t')),
        ];
        string[][] read = [.. RowsOf(file).Select(row => row.Texts())];

        // fastparquet cannot write the six columns of periods.
        int skipped = file.Contains("fastparquet") ? 6 : 0;
        Assert.Equal(
            expected.Select(row => string.Join('|', row[skipped..])),
            read.Select(row => string.Join('|', row))
        );
    }

    [Fact]
    public void Cells_keep_their_types()
    {
        Row[] rows = RowsOf("pandas-arrow.parquet", new() { TimeAs = "month" });
        Cell First(string column) => rows[1][rows[0].Find(column)];
        Assert.Equal(new Cell(0.25), First("share"));
        Assert.Equal(new Moment(new(2023, 12, 31), TimeKind.EpiWeek), First("us").Time);
        Assert.Equal(new Moment(new(2024, 1, 1), TimeKind.Utc, TimeSpan.FromHours(9)), First("zoned").Time);
    }

    private static Row[] RowsOf(string file, TableOptions options = null) =>
        [.. Page.Of(Content.Of(Fixture("parquet/" + file), "table"), new(options ?? new())).Single().Rows];
}
